#include "solvers/holding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "indexed/chain_types.hpp"
#include "indexed/derived.hpp"
#include "indexed/solution.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "model/changes.hpp"
#include "model/user_finder.hpp"
#include "support/string_literal.hpp"

namespace jsrin {
namespace {

void require_valid_shares(const Instance& instance, const std::vector<Share>& shares) {
  if (instance.data().sharing == Sharing::local) {
    throw InputError("there are no shares to hold under local sharing; quotas fix a slice's room");
  }
  if (const Verdict verdict = check(instance, {.shares = shares}); !verdict.valid()) {
    const Violation& first = verdict.violations.front();
    throw InputError(fmt::format("the shares to hold: {}{}",
                                 first.place == "shares" ? "" : first.place + ": ", first.message));
  }
}

/// As a person would write it, and not as a solver has found it.
bool is_round(double share) {
  constexpr double kSteps = 1e6;
  return share == std::round(share * kSteps) / kSteps;
}

/// A plan's loads may pass its shares by rounding. Held to the last digit, those shares would turn
/// away a user of that same plan.
void allow_for_rounding(Problem& problem) {
  for (Capacity& row : problem.capacities) {
    row.size *= row.is_pooled() ? 1 : 1 + kSalvageMargin;
  }
}

void fix_shares(Problem& problem, const std::vector<Share>& given) {
  require_valid_shares(problem.instance, given);
  Solution held = empty_solution(problem);
  bool keeps_minimums = true;
  for (const auto& [id, share] : given) {
    const std::size_t slice = problem.instance.find_slice(id).value();
    held.shares[slice] = share;
    keeps_minimums = keeps_minimums && share >= problem.slices[slice].min_share;
  }
  // The checker's margin is for the plan's own rounding, so the shares must not use it up.
  const double sum = std::accumulate(held.shares.begin(), held.shares.end(), 0.0);
  if (!keeps_minimums || std::abs(sum - 1) > kTermNoise) {
    tidy(problem, held);
  }
  problem = with_fixed_shares(std::move(problem), held.shares);
  if (!std::ranges::all_of(held.shares, is_round)) {
    allow_for_rounding(problem);
  }
}

std::size_t node_to_hold(const Instance& instance, const std::string& id) {
  const std::optional<std::size_t> node = instance.find_node(id);
  if (!node) {
    throw InputError(
        fmt::format("the awake nodes to hold: there is no node {}", string_literal(id)));
  }
  return *node;
}

std::vector<bool> marked_nodes(const Instance& instance, const std::vector<std::string>& ids) {
  std::vector<bool> marks(instance.data().nodes.size());
  for (const std::string& id : ids) {
    marks[node_to_hold(instance, id)] = true;
  }
  return marks;
}

std::vector<std::string> ids_of_marked(const Instance& instance, const std::vector<bool>& marks) {
  std::vector<std::string> ids;
  for (std::size_t node = 0; node < marks.size(); ++node) {
    if (marks[node]) {
      ids.push_back(instance.data().nodes[node].id);
    }
  }
  return ids;
}

}  // namespace

std::vector<std::string> awake_nodes(const Instance& instance, const Plan& plan) {
  std::vector<bool> awake;
  for (const Node& node : instance.data().nodes) {
    awake.push_back(node.always_on && node.capacity > 0);
  }
  UserFinder users(instance);
  for (const Assignment& assignment : plan.assignments) {
    for (const auto& [node, work] : work_done(instance, users.find(assignment.user), assignment)) {
      if (work > 0) {
        awake[node_to_hold(instance, node)] = true;
      }
    }
  }
  return ids_of_marked(instance, awake);
}

bool holds_anything(const SolveOptions& options) {
  return options.hold_shares || options.hold_awake;
}

Problem under_hold(Problem problem, const SolveOptions& options) {
  if (options.hold_shares) {
    fix_shares(problem, *options.hold_shares);
  }
  if (options.hold_awake) {
    const std::vector<bool> may_compute = marked_nodes(problem.instance, *options.hold_awake);
    problem = with_computing_only_on(std::move(problem), may_compute);
  }
  if (holds_anything(options) && problem.has_chains()) {
    // Their tables of least delays are tighter for less room.
    set_chains(problem, problem.chains->all);
    count_users(problem);
  }
  return problem;
}

void confine_claims(const Instance& instance, const SolveOptions& options, Plan& plan) {
  Held& held = plan.held.emplace(Held{.shares = options.hold_shares.has_value(),
                                      .status = std::exchange(plan.status, "feasible"),
                                      .bound = std::exchange(plan.bound, {}),
                                      .gap = std::exchange(plan.gap, {}),
                                      .max_accepted = std::exchange(plan.max_accepted, {}),
                                      .energy_gap = std::exchange(plan.energy_gap, {}),
                                      .max_weight = std::exchange(plan.max_weight, {}),
                                      .weight_gap = std::exchange(plan.weight_gap, {})});
  if (options.hold_awake) {
    held.awake = ids_of_marked(instance, marked_nodes(instance, *options.hold_awake));
  }
  // Some notes claim that no plan is better.
  for (std::string& note : plan.notes) {
    note.insert(0, "given what is held, ");
  }
}

}  // namespace jsrin

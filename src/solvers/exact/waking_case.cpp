#include "solvers/exact/waking_case.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "solvers/exact/solo_dive.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// Leaves are expanded if their peak is in this top part of the gap.
constexpr double kExpandedPartOfGap = 0.03;
/// A node whose unit cost has collected all its activation is still worth deciding.
constexpr double kLeastUnpaidPart = 0.05;
/// Until a case pays for its light nodes, their activation is in every leaf's excess, and few
/// routes can be ruled out. But in a gap of more than so many times that, paying gains little, and
/// the cases that it opens live long.
constexpr double kMostGapPerUnpaid = 1.6;
/// In typical users' energies. In a smaller gap the leaves soon come to plans of their own.
constexpr double kLeastGapToDive = 1;
constexpr int kRoundsBetweenSoloDives = 2;

/// Each new case copies what it knows of every node. Those that would pass this wait for a later
/// round.
constexpr std::ptrdiff_t kMostNodesInNewCases = 1'000'000;
/// A node that may need more servers keeps its unit cost, and the MILP has to close the gap.
constexpr int kMostServersToDecide = 64;

/// It is always on, so that its first server is free.
bool starts_for_free(const Capacity& row) {
  return row.fixed_cost == 0;
}

/// `load` is by wakeable capacity. Without weights, each route counts in full.
void add_loads(const Problem& problem, std::size_t group, const RoutePool& routes,
               std::span<const float> weights, std::vector<double>& load) {
  for (int item = 0; item < routes.size(); ++item) {
    const Problem::User& user = problem.users[problem.groups()[group].users[routes.member(item)]];
    for_each_use(problem, user, routes.route(item), [&](int capacity, double amount) {
      if (capacity < problem.wakeable_count) {
        load[capacity] += amount * (weights.empty() ? 1 : weights[item]);
      }
    });
  }
}

}  // namespace

WakingCase::WakingCase(const Problem& problem, double heavy_activation, Watch watch, bool counts)
    : problem_(&problem), watch_(std::move(watch)), counts_(counts) {
  for (int position = 0; position < problem.wakeable_count; ++position) {
    Capacity row = problem.capacities[position];
    const double demand = problem.most_loads[position];
    if (row.servers = row.servers_for(demand); row.servers > 1) {
      stances_.push_back(spread_servers(row));
      rows_.push_back(row);
      continue;
    }
    row.merge_servers();
    const double most_load = std::min(row.size, demand);
    const bool heavy =
        row.fixed_cost > heavy_activation && most_load > 0 && uses(Mechanism::heavy_nodes);
    row.unit_cost += heavy ? row.fixed_cost / most_load : 0;
    rows_.push_back(row);
    const Stance free = row.fixed_cost > 0 ? Stance::light : Stance::decided;
    stances_.push_back(heavy ? Stance::heavy : free);
  }
  for (int group = 0; group < problem.group_count(); ++group) {
    const Problem::Slice& limits = problem.groups()[group];
    const double least = problem.group_count() == 1 ? limits.max_share : limits.min_share;
    trees_.emplace_back(problem, group, least, limits.max_share, counts);
  }
}

void WakingCase::learn_from(const Solution& solution) {
  Restrictions restrictions;
  GroupLoads scratch(*problem_);
  for (int group = 0; group < problem_->group_count(); ++group) {
    restrictions.set(*problem_, group, nullptr, rows_, 0, 1);
    trees_[group].add_plan(to_group_plan(*problem_, restrictions, solution, scratch));
  }
}

WakingCase::Stance WakingCase::spread_servers(Capacity& row) {
  // A limit on the load of several groups would tie them together.
  const bool can_decide =
      problem_->group_count() == 1 && row.servers <= kMostServersToDecide &&
      std::ptrdiff_t{row.servers} * problem_->wakeable_count <= kMostNodesInNewCases;
  // Such a node needs no deciding until it fills its first server.
  if (can_decide && starts_for_free(row)) {
    return Stance::heavy;
  }
  row.unit_cost += row.server_cost / row.server_limit();
  paid_ -= std::max(0.0, row.server_cost - row.fixed_cost);
  if (!can_decide) {
    row.merge_servers();
  }
  return can_decide ? Stance::heavy : Stance::decided;
}

WakingCase::WakingCase(const WakingCase& parent, std::span<const Curve> inherited)
    : problem_(parent.problem_),
      watch_(parent.watch_),
      rows_(parent.rows_),
      stances_(parent.stances_),
      paid_(parent.paid_),
      bound_(parent.bound_) {
  for (int group = 0; group < problem_->group_count(); ++group) {
    trees_.push_back(parent.trees_[group].restart(
        *problem_, group,
        !inherited.empty() && uses(Mechanism::inherited_bounds) ? inherited[group] : Curve()));
  }
}

std::vector<Curve> WakingCase::group_bounds() const {
  std::vector<Curve> bounds;
  bounds.reserve(trees_.size());
  for (const GroupTree& tree : trees_) {
    bounds.push_back(tree.bound());
  }
  return bounds;
}

void WakingCase::survey(double best_objective, double cutoff, const Workers& workers) {
  if (bound_ <= cutoff) {
    return;
  }
  std::vector<Curve> bounds = group_bounds();
  std::size_t pieces = 0;
  for (const Curve& bound : bounds) {
    pieces += bound.size();
  }
  const Division division(std::move(bounds), kTotalShare, workers, watch_);
  // Each group's rest joins those before it to those after it.
  const std::size_t longest = division.rest_of_first().size();
  pairs_surveyed_ = longest * (pieces + trees_.size() * longest / 4);
  if (watch_.stopped()) {
    return;
  }
  bound_ = std::min(bound_, division.value() - paid_);
  if (bound_ <= cutoff) {
    return;
  }
  top_shares_ = division.shares();
  std::vector<Curve> rests = division.rests(watch_);
  if (watch_.stopped()) {
    return;
  }
  for (std::size_t group = 0; group < trees_.size(); ++group) {
    const double dropped =
        trees_[group].prune(std::move(rests[group]), best_objective + paid_, cutoff + paid_);
    dropped_ = std::max(dropped_, dropped - paid_);
    if (trees_[group].size() == 0) {
      bound_ = -kInfinity;
    }
  }
}

Division WakingCase::divide_for_plans() {
  std::vector<Curve> values;
  values.reserve(trees_.size());
  for (const GroupTree& tree : trees_) {
    values.push_back(tree.achieved());
  }
  return {std::move(values), kTotalShareOfPlans, one_thread(), watch_};
}

void WakingCase::pay_for(int capacity, std::span<const Curve> inherited, Cases& others) {
  stances_[capacity] = Stance::decided;
  others.push_back(std::unique_ptr<WakingCase>(new WakingCase(*this, inherited)));
  others.back()->rows_[capacity].size = 0;
  paid_ += problem_->capacities[capacity].fixed_cost;
}

bool WakingCase::decide_heavy(const std::vector<double>& load, Cases& others) {
  int chosen = kNone;
  double best_score = 0;
  for (int capacity = 0; capacity < problem_->wakeable_count; ++capacity) {
    if (stances_[capacity] == Stance::heavy && load[capacity] > 0) {
      // Waking costs what the unit cost has not collected, and sleeping costs by the load.
      const Capacity& given = problem_->capacities[capacity];
      const double unpaid = given.activation(given.servers_for(load[capacity])) -
                            (rows_[capacity].unit_cost - given.unit_cost) * load[capacity];
      const double score = std::max(unpaid, kLeastUnpaidPart * given.fixed_cost) * load[capacity];
      chosen = score > best_score ? capacity : chosen;
      best_score = std::max(best_score, score);
    }
  }
  if (chosen == kNone) {
    return false;
  }
  if (rows_[chosen].has_servers()) {
    decide_servers(chosen, others);
    return true;
  }
  pay_for(chosen, group_bounds(), others);
  // The trees' bounds, inherited ones too, include the higher unit cost, which is now gone.
  rows_[chosen].unit_cost = problem_->capacities[chosen].unit_cost;
  restart_trees();
  return true;
}

void WakingCase::restart_trees() {
  achieved_ = -kInfinity;
  for (int group = 0; group < problem_->group_count(); ++group) {
    trees_[group] = trees_[group].restart(*problem_, group);
  }
}

void WakingCase::keep_servers(int capacity, int servers) {
  const Capacity& given = problem_->capacities[capacity];
  Capacity& row = rows_[capacity];
  stances_[capacity] = Stance::decided;
  paid_ += given.activation(servers);
  row.unit_cost = given.unit_cost;
  row.size = servers > 0 ? row.size : 0;
  row.servers = std::max(1, servers);
}

void WakingCase::decide_servers(int capacity, Cases& others) {
  const int most = rows_[capacity].servers;
  for (int servers = rows_[capacity].fixed_cost > 0 ? 0 : 1; servers < most; ++servers) {
    others.push_back(std::unique_ptr<WakingCase>(new WakingCase(*this, {})));
    others.back()->keep_servers(capacity, servers);
  }
  keep_servers(capacity, most);
  restart_trees();
}

bool WakingCase::decide_early(double best_objective, Cases& others) {
  const bool is_long = expansions_ > rigour_.expansions_per_node_before_paying * stances_.size() &&
                       is_on(Mechanism::early_paying);
  if (std::ranges::none_of(stances_, [&](Stance stance) {
        return stance == Stance::heavy || (stance == Stance::light && is_long);
      })) {
    return false;
  }
  std::vector<double> load(problem_->wakeable_count);
  for (std::size_t group = 0; group < trees_.size(); ++group) {
    if (problem_->groups()[group].users.empty()) {
      continue;  // It never needs an LP.
    }
    const Leaf* top = trees_[group].top_at(top_shares_[group]).leaf;
    if (top == nullptr || !top->start || top->solved_at < 0 ||
        (top->is_fractional() && top->is_wide(rigour_.wide_part))) {
      return false;
    }
    add_loads(*problem_, group, top->start->routes, top->start->weights, load);
  }
  if (!decide_heavy(load, others) && is_long) {
    MechanismCall call(Mechanism::early_paying);
    double unpaid = 0;
    for (const int capacity : light_in_use(load)) {
      unpaid += problem_->capacities[capacity].fixed_cost;
    }
    if (call.gains(bound_ - best_objective < kMostGapPerUnpaid * unpaid)) {
      decide_light(load, others);
    }
  }
  return !others.empty();
}

void WakingCase::decide_for_plans(Cases& others) {
  std::vector<double> load(problem_->wakeable_count);
  const Division best = divide_for_plans();
  if (watch_.stopped()) {
    return;
  }
  for (std::size_t group = 0; group < trees_.size(); ++group) {
    add_loads(*problem_, group, trees_[group].plan_within(best.shares()[group]).routes, {}, load);
  }
  if (!decide_heavy(load, others)) {
    decide_light(load, others);
  }
}

std::vector<int> WakingCase::light_in_use(const std::vector<double>& load) const {
  std::vector<int> used;
  for (int capacity = 0; capacity < problem_->wakeable_count; ++capacity) {
    if (stances_[capacity] == Stance::light && load[capacity] > 0) {
      used.push_back(capacity);
    }
  }
  return used;
}

void WakingCase::decide_light(const std::vector<double>& load, Cases& others) {
  std::vector<int> used = light_in_use(load);
  // Later cases have more paid for, so the nodes whose sleep is least likely to pay go first.
  std::ranges::stable_sort(used, [&](int one, int other) { return load[one] > load[other]; });
  const std::vector<Curve> inherited = group_bounds();
  for (const int capacity : used) {
    if (watch_.stops_after(problem_->wakeable_count + problem_->group_count()) ||
        std::ssize(others) * problem_->wakeable_count > kMostNodesInNewCases) {
      return;
    }
    pay_for(capacity, inherited, others);
    bound_ -= problem_->capacities[capacity].fixed_cost;
  }
}

std::optional<Expansion> WakingCase::take_dive(const Surroundings& surroundings,
                                               const Workers& workers) {
  const bool is_due = expansions_ - expansions_at_last_dive_ >= rigour_.expansions_between_dives &&
                      bound_ + paid_ - surroundings.floor >= kLeastGapToDive;
  if ((!is_due && !dive_.is_under_way()) || !is_on(Mechanism::proof_dives)) {
    return std::nullopt;
  }
  expansions_at_last_dive_ = expansions_;
  return dive_.take_turn(trees_, surroundings, workers, watch_);
}

std::vector<Expansion> WakingCase::take_solo_dives(Surroundings surroundings) {
  std::vector<Expansion> dives;
  if (counts_ && ++rounds_ % kRoundsBetweenSoloDives == 0 && uses(Mechanism::solo_dives)) {
    for (int group = 0; group < problem_->group_count(); ++group) {
      surroundings.group = group;
      if (std::optional<Expansion> dive =
              solo_dive(trees_[group], top_shares_[group], surroundings)) {
        dives.push_back(std::move(*dive));
      }
    }
  }
  return dives;
}

std::vector<Expansion> WakingCase::take_steps(double best_objective, double cutoff,
                                              const Workers& workers) {
  Surroundings surroundings{.wakeable = rows_, .floor = best_objective + paid_, .rigour = rigour_};
  // They start from leaves that are about to be moved out.
  std::vector<Expansion> dives = take_solo_dives(surroundings);
  if (std::optional<Expansion> dive = take_dive(surroundings, workers)) {
    dives.push_back(std::move(*dive));
  }
  std::vector<Expansion> steps;
  const double level =
      bound_ - kExpandedPartOfGap * (bound_ - std::max(best_objective, achieved_ - paid_)) + paid_;
  const double tolerance = (cutoff - best_objective) / (2 * problem_->group_count());
  for (int group = 0; group < problem_->group_count(); ++group) {
    GroupTree& tree = trees_[group];
    surroundings.group = group;
    surroundings.rest = &tree.rest();
    tree.take_leaves(surroundings, top_shares_[group], level, tolerance, steps);
  }
  if (!steps.empty()) {
    std::ranges::move(dives, std::back_inserter(steps));
  }
  return steps;
}

void WakingCase::absorb(Expansion& expansion) {
  GroupTree& tree = trees_[expansion.surroundings.group];
  ++expansions_;
  idle_rounds_ = 0;
  tree.add_leaves(expansion.leaves);
  for (GroupPlan& plan : expansion.plans) {
    new_plans_ = tree.add_plan(std::move(plan)) || new_plans_;
  }
}

std::optional<Solution> WakingCase::combine_plans(double objective) {
  if (!std::exchange(new_plans_, false)) {
    return std::nullopt;
  }
  const Division division = divide_for_plans();
  const double before = std::exchange(achieved_, division.value());
  if (watch_.stopped() || achieved_ <= before || achieved_ - paid_ <= objective + kLeastGain) {
    return std::nullopt;
  }
  Solution solution = empty_solution(*problem_);
  for (int group = 0; group < problem_->group_count(); ++group) {
    const GroupPlan& plan = trees_[group].plan_within(division.shares()[group]);
    solution.shares[group] = problem_->shares_locally() ? solution.shares[group] : plan.share;
    for (int item = 0; item < plan.routes.size(); ++item) {
      const std::span<const Hop> route = plan.routes.route(item);
      solution.routes[problem_->groups()[group].users[plan.routes.member(item)]].assign(
          route.begin(), route.end());
    }
  }
  return solution;
}

std::size_t WakingCase::leaf_count() const {
  std::size_t count = 0;
  for (const GroupTree& tree : trees_) {
    count += tree.size();
  }
  return count;
}

GroupTree::Memory WakingCase::memory() const {
  GroupTree::Memory memory{.needed =
                               (sizeof(Capacity) + sizeof(Stance)) * rows_.size() + dive_.bytes()};
  for (const GroupTree& tree : trees_) {
    memory.add(tree.memory());
  }
  return memory;
}

void WakingCase::forget_starts_below(double objective) {
  for (GroupTree& tree : trees_) {
    tree.forget_starts_below(objective + paid_);
  }
}

}  // namespace jsrin

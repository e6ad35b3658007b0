#include "solvers/methods.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "jsrin/error.hpp"
#include "solvers/exact/decomposition.hpp"
#include "solvers/formulations/milp_methods.hpp"
#include "solvers/search/search.hpp"

namespace jsrin {
namespace {

/// Up to here the decomposition usually proves the optimum within seconds.
constexpr std::size_t kUsersInProvableSlice = 14;
/// Up to here it tightens a bound within a moment.
constexpr std::size_t kUsersInSmallSlice = 60;
constexpr int kUsersInSmallProblem = 400;
/// Past this its dense LPs are too slow to be of use.
constexpr std::size_t kUsersInLargeSlice = 400;
/// Without a time limit, a gap that is not reached gets this many rounds, each twice as long.
constexpr int kRoundsForGap = 3;
constexpr double kWorkOfAMoment = 1e8;

std::size_t largest_slice(const Problem& problem) {
  std::size_t largest = 0;
  for (const Problem::Slice& slice : problem.slices) {
    largest = std::max(largest, slice.users.size());
  }
  return largest;
}

/// The decomposition gains by taking slices apart, and enumerates the nodes that wake. The MILP
/// bounds waking well, so it wins where that is most of the problem.
bool suits_milp(const Run& run) {
  const Problem& problem = run.problem();
  std::vector<bool> awake(problem.nodes.size());
  for (const Route& route : run.best().routes) {
    for (const Hop& hop : route) {
      awake[hop.node] = awake[hop.node] || hop.work > 0;
    }
  }
  double activation = 0;
  for (int node = 0; node < problem.node_count(); ++node) {
    activation += awake[node] ? problem.nodes[node].activation : 0;
  }
  const auto busy_slices = std::ranges::count_if(
      problem.slices, [](const Problem::Slice& slice) { return !slice.users.empty(); });
  return busy_slices <= 1 && activation > 0.03 * run.score().energy;
}

bool is_small(const Problem& problem) {
  return largest_slice(problem) <= kUsersInSmallSlice &&
         problem.user_count() <= kUsersInSmallProblem;
}

/// A long proof pauses now and then for more search: a better plan prunes more, and it is what the
/// user gets if time runs out.
void decompose(Run& run, Search& search) {
  Decomposition decomposition(run);
  for (double work = 20 * kWorkOfAMoment; !run.finished() && !decomposition.exhausted();
       work *= 2) {
    decomposition.advance(Budget(run, 1), work);
    if (!decomposition.exhausted()) {
      search.anneal(work / 20, Budget(run, 0.5));
    }
  }
}

}  // namespace

void solve_by_search(Run& run) {
  Search search(run);
  search.tighten_bound();
  const bool timed = run.options().time_limit.has_value();
  const bool to_gap = run.options().gap.has_value();
  const bool small = is_small(run.problem());
  const double work = search.usual_work();
  if (to_gap) {
    search.anneal(work / 16, Budget(run, 0.1));
  }
  // With little time, one slow cooling beats two quick ones.
  if (small || run.seconds_left() > 5e-9 * work) {
    search.anneal(work, Budget(run, 0.25));
  }
  std::optional<Decomposition> decomposition;
  if (small && !run.finished()) {
    const bool proof_in_reach = largest_slice(run.problem()) <= kUsersInProvableSlice;
    decomposition.emplace(run).advance(Budget(run, proof_in_reach ? 0.8 : 0.3),
                                       timed ? kInfinity : work + 3 * kWorkOfAMoment);
  }
  for (int round = 1; to_gap && round <= kRoundsForGap && !run.finished(); ++round) {
    search.anneal(work * (1 << round), Budget(run, 0.3));
    if (decomposition) {
      decomposition->advance(Budget(run, 0.3), 3 * decomposition->work());
    }
  }
  if (timed) {
    // A small plan settles long before the time is up, and fresh heat finds other sleeping nodes.
    while (small && !run.finished() && run.seconds_left() > 1e-9 * work) {
      search.anneal(work / 3, Budget(run, 0.5));
    }
    search.anneal(kInfinity, Budget(run, 1));
  } else if (to_gap && !run.finished()) {
    run.note("the gap asked for was not reached; with a time limit the search goes on for longer");
  }
}

void solve_exactly(Run& run) {
  const Problem& problem = run.problem();
  const bool decomposable = largest_slice(problem) <= kUsersInLargeSlice;
  if (!decomposable && !route_model_fits(problem)) {
    if (!run.options().time_limit && !run.options().gap) {
      throw InputError(fmt::format(
          "{} users in one slice are too many to prove an optimum on this network (the limit is "
          "{}); use the method search, or give a time limit or a gap",
          largest_slice(problem), kUsersInLargeSlice));
    }
    run.note("the instance is too large for a proof, so the plan and bound are those of search");
    solve_by_search(run);
    return;
  }

  Search search(run);
  search.anneal(search.usual_work(), Budget(run, 0.3));
  if (!is_small(problem) || run.score().accepted < problem.user_count()) {
    search.tighten_bound();
  }
  if (decomposable && !run.finished()) {
    if (suits_milp(run) && route_model_fits(problem)) {
      Decomposition(run).advance(Budget(run, 0.2), kWorkOfAMoment);
    } else {
      decompose(run, search);
    }
  }
  if (!run.finished() && !run.optimal() && route_model_fits(problem)) {
    solve_route_model(run);
  }
}

}  // namespace jsrin

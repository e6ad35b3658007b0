#include "solvers/whole_routes/route_tree.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace jsrin {
namespace {

/// A node is worth a branching if this part of the energy hangs on it.
constexpr double kLeastStakeInNode = 0.004;
constexpr RouteRelaxation::Descent kBranchDescent{80, 0.07, 0.3};
/// The relaxation gains by mixing a slice's shares. Among more slices, or in a narrower range,
/// ruling that out for one gains next to nothing.
constexpr int kMostSlicesToBranchOn = 6;
constexpr double kNarrowestBranchedRange = 0.02;
/// A range is cut at its share, but no nearer to an end than this part of it.
constexpr double kLeastPartCutOff = 0.2;
constexpr std::size_t kMostBytesOfLeaves = 100'000'000;

/// kNone if none is worth it.
int node_to_branch_on(const Run& run, const RouteRelaxation& leaf) {
  int chosen = kNone;
  double most = kLeastStakeInNode * run.score().energy;
  for (int node = 0; node < run.problem().node_count(); ++node) {
    const double stake = std::min(leaf.awake(node), 1 - leaf.awake(node)) *
                         run.problem().capacities[node].fixed_cost;
    if (leaf.is_open(node) && stake > most) {
      chosen = node;
      most = stake;
    }
  }
  return chosen;
}

/// Narrows the leaf to one side of a branching, and returns the other.
std::optional<RouteRelaxation> split_leaf(const Run& run, RouteRelaxation& leaf) {
  RouteRelaxation other = leaf;
  if (const int node = node_to_branch_on(run, leaf); node != kNone) {
    leaf.decide(node, Waking::awake);
    other.decide(node, Waking::asleep);
    return other;
  }
  const std::vector<ShareRange>& ranges = leaf.duals().shares;
  const auto widest = std::ranges::max_element(
      ranges, {}, [](ShareRange range) { return range.most - range.least; });
  const auto slice = static_cast<int>(widest - ranges.begin());
  const auto [least, most] = *widest;
  if (std::ssize(ranges) > kMostSlicesToBranchOn || most - least < kNarrowestBranchedRange) {
    return std::nullopt;
  }
  const double margin = kLeastPartCutOff * (most - least);
  const double middle = std::clamp(leaf.shares()[slice], least + margin, most - margin);
  leaf.limit_share(slice, {least, middle});
  other.limit_share(slice, {middle, most});
  return other;
}

}  // namespace

void branch_for_bound(Run& run, const RouteRelaxation& root, double effort, Random& random,
                      const Budget& budget) {
  Pricers pricers(run);
  std::vector<RouteRelaxation> leaves{root};
  while (pricers.effort() < effort && !budget.spent() && !run.gap_closed() &&
         leaves.size() * leaves.back().bytes() < kMostBytesOfLeaves) {
    RouteRelaxation& highest = *std::ranges::max_element(leaves, {}, &RouteRelaxation::bound);
    std::optional<RouteRelaxation> other = split_leaf(run, highest);
    if (!other) {
      return;
    }
    for (RouteRelaxation* leaf : {&highest, &*other}) {
      leaf->descend(kBranchDescent, pricers, random, budget.part(1));
      leaf->prove(pricers, budget);
    }
    leaves.push_back(std::move(*other));
    const double bound = std::ranges::max_element(leaves, {}, &RouteRelaxation::bound)->bound();
    run.prove_discounted({root.duals().discount, bound});
  }
}

}  // namespace jsrin

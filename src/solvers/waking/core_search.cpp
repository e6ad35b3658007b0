#include "solvers/waking/core_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/bound/bound.hpp"

namespace jsrin {
namespace {

/// In awake nodes.
constexpr double kFirstSize = 16;
constexpr double kSmallestSize = 3;
/// A region grows by this factor after a search that finished, and shrinks after one that did not.
constexpr double kResizing = 1.15;
/// A region has parts, drawn between these multiples of its own size, so that a node can close in
/// one place and open in another.
constexpr double kSmallestPart = 0.3;
constexpr double kLargestPart = 1.5;
/// Of the tree.
constexpr int kStepsPerRegion = 10;
/// For a tree that has not yet ended its first plunge.
constexpr int kMostStepsPerRegion = 45;
/// The LP of a region is solved to this part of the energy.
constexpr double kRegionSlack = 2e-3;
/// A set that gains less of that slack may only seem better.
constexpr double kLeastGainPerSlack = 0.05;

/// Calls visit(capacity) for each row of the cohort's columns whose waking is not decided.
template <class Visit>
void for_each_open_row(const WakingLp& lp, int cohort, Visit visit) {
  for (const PathColumn& column : lp.columns.of(cohort)) {
    if (lp.is_open(column.node)) {
      visit(column.node);
    }
  }
  for (const SideLink& side : lp.columns.sides_of(cohort)) {
    if (lp.is_open(side.place.capacity)) {
      visit(side.place.capacity);
    }
  }
}

}  // namespace

std::optional<Relaxation> seek_better_set(WakingTree& tree, double objective, double least_gain,
                                          int steps, const Budget& budget) {
  std::optional<Relaxation> best;
  for (int step = 0;
       (step < steps || (!best && tree.is_plunging() && step < kMostStepsPerRegion)) &&
       !tree.exhausted() && !budget.spent();
       ++step) {
    std::optional<Relaxation> found = tree.step(objective + least_gain, budget);
    if (found && found->estimate() > objective) {
      objective = found->estimate();
      best = std::move(found);
    }
  }
  return best;
}

CoreSearch::CoreSearch(const Relaxation& root, Random random)
    : root_(&root), random_(random), clients_(root.lp().waking.size()), size_(kFirstSize) {
  const WakingLp& lp = root.lp();
  for (int cohort = 0; cohort < lp.cohorts->size(); ++cohort) {
    for_each_open_row(lp, cohort, [&](int capacity) { clients_[capacity].push_back(cohort); });
  }
}

// Nodes are near if they compete for the same cohorts. A region starts where the plan and the
// root's LP disagree, and so does each further part of it when one has run out of neighbours.
std::vector<char> CoreSearch::draw_region(const AwakeSet& awake) {
  const WakingLp& lp = root_->lp();
  std::vector<std::pair<double, int>> starts;
  for (int capacity = 0; capacity < std::ssize(clients_); ++capacity) {
    if (lp.is_open(capacity) && (awake.contains(capacity) || !clients_[capacity].empty())) {
      const double disagreement =
          std::abs(awake.servers(capacity) - lp.servers(capacity)) + kBarelyAwake;
      starts.emplace_back(-std::log(1 - random_.uniform()) / disagreement, capacity);
    }
  }
  std::ranges::sort(starts);
  std::vector<char> inside(clients_.size());
  std::vector<char> seen(lp.cohorts->size());
  const double part_size = size_ * random_.uniform(kSmallestPart, kLargestPart);
  double size = 0;
  for (const auto& [key, start] : starts) {
    const double part_end = std::min(size_, size + part_size);
    std::vector<int> queue{start};
    for (std::size_t next = 0; next < queue.size() && size < part_end; ++next) {
      const int capacity = queue[next];
      if (std::exchange(inside[capacity], 1) != 0) {
        continue;
      }
      size += awake.contains(capacity) ? 1 : 0;
      for (const int cohort : clients_[capacity]) {
        if (std::exchange(seen[cohort], 1) == 0) {
          for_each_open_row(lp, cohort, [&](int other) { queue.push_back(other); });
        }
      }
    }
    if (size >= size_) {
      break;
    }
  }
  // Nodes that the root has no use for cost nothing while they stay so.
  for (int capacity = 0; capacity < std::ssize(clients_); ++capacity) {
    if (!awake.contains(capacity) && clients_[capacity].empty()) {
      inside[capacity] = 1;
    }
  }
  return inside;
}

std::optional<Relaxation> CoreSearch::step(const AwakeSet& awake, double objective, double fill,
                                           const Budget& budget) {
  const std::vector<char> inside = draw_region(awake);
  Relaxation region = *root_;
  region.set_fill(fill);
  for (int capacity = 0; capacity < std::ssize(clients_); ++capacity) {
    if (region.lp().is_open(capacity) && inside[capacity] == 0) {
      region.limit_servers(capacity, awake.servers(capacity), awake.servers(capacity));
    }
  }
  converge(region, {kRegionSlack, root_->effort()}, one_thread(), budget,
           [&] { return region.bound() > objective; });
  effort_ += region.effort() - root_->effort();

  const double least_gain = kLeastGainPerSlack * kRegionSlack * root_->energy();
  WakingTree tree(std::move(region));
  std::optional<Relaxation> best =
      seek_better_set(tree, objective, least_gain, kStepsPerRegion, budget);
  effort_ += tree.effort();
  size_ = std::clamp(tree.exhausted() ? size_ * kResizing : size_ / kResizing, kSmallestSize,
                     kSmallestSize + static_cast<double>(clients_.size()));
  return best;
}

}  // namespace jsrin

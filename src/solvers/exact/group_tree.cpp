#include "solvers/exact/group_tree.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace jsrin {
namespace {

constexpr std::size_t kBytesPerAllocation = 48;
constexpr std::size_t kLeavesPerRound = 4;
/// A round expands one more leaf for each so many that are open, which keeps the cost of ranking
/// them in proportion.
constexpr std::size_t kOpenLeavesPerExtra = 6;

}  // namespace

GroupTree::GroupTree(const Problem& problem, int group, double low, double high, bool counts)
    : counts_(counts) {
  double worth = 0;
  for (const int user : problem.groups()[group].users) {
    worth += problem.users[user].worth;
  }
  leaves_.push_back({.bound = {{{low, worth, 0}, high}}});
  add_plan({.share = problem.groups()[group].min_share});
}

GroupTree GroupTree::restart(const Problem& problem, int group, Curve inherited) const {
  double low = kInfinity;
  double high = 0;
  const Leaf* best = &leaves_.front();
  for (const Leaf& leaf : leaves_) {
    low = std::min(low, leaf.low());
    high = std::max(high, leaf.high());
    best = leaf.peak.value > best->peak.value ? &leaf : best;
  }
  GroupTree tree(problem, group, low, high, counts_);
  tree.leaves_.front().start = best->start;
  tree.inherited_ = std::move(inherited);
  return tree;
}

Curve GroupTree::bound() const {
  std::vector<const Curve*> curves;
  curves.reserve(leaves_.size());
  for (const Leaf& leaf : leaves_) {
    curves.push_back(&leaf.bound);
  }
  Curve envelope = rising_envelope(curves, kCurveEnd);
  if (counts_) {
    envelope = whole_part(envelope, kRoomBelowAim);
  }
  if (inherited_.empty()) {
    return envelope;
  }
  return lower_of(envelope, inherited_);
}

const GroupPlan& GroupTree::plan_within(double share) const {
  return *(std::partition_point(plans_.begin() + 1, plans_.end(),
                                [&](const GroupPlan& plan) { return plan.share <= share; }) -
           1);
}

double GroupTree::least_share_for(double value) const {
  const auto plan = std::ranges::lower_bound(plans_, value, {}, &GroupPlan::value);
  return plan == plans_.end() ? kInfinity : plan->share;
}

double GroupTree::prune(Curve rest, double floor, double cutoff) {
  rest_ = std::move(rest);
  double dropped = -kInfinity;
  for (Leaf& leaf : leaves_) {
    leaf.peak = find_peak(leaf.bound, rest_, kTotalShare, floor);
    if (leaf.peak.value <= cutoff) {
      dropped = std::max(dropped, leaf.peak.value);
    } else {
      restrict_to(leaf.bound, leaf.peak.low, leaf.peak.high);
    }
  }
  std::erase_if(leaves_, [&](const Leaf& leaf) { return leaf.peak.value <= cutoff; });
  return dropped;
}

GroupTree::Top GroupTree::top_at(double share) const {
  Top top;
  double highest = -kInfinity;
  for (const Leaf& leaf : leaves_) {
    if (leaf.low() <= share + kTermNoise) {
      const double where = std::clamp(share, leaf.low(), leaf.high());
      if (const double value = value_at(leaf.bound, where); value > highest) {
        highest = value;
        top = {&leaf, where};
      }
    }
  }
  return top;
}

void GroupTree::take_leaves(const Surroundings& surroundings, double share, double level,
                            double tolerance, std::vector<Expansion>& expansions) {
  if (counts_) {
    tolerance = 1 - 2 * kRoomBelowAim;
  }
  const auto worth_expanding = [&](const Leaf& leaf, double where) {
    return (leaf.is_fractional() || leaf.setbacks < kMostSetbacks) &&
           value_at(leaf.bound, where) > value_at(achieved_, where + kShareNoise) + tolerance;
  };
  const auto take = [&](Leaf& leaf, double where) {
    expansions.push_back({surroundings, std::exchange(leaf, {}), where});
  };

  if (const Top top = top_at(share); top.leaf != nullptr && worth_expanding(*top.leaf, top.share)) {
    take(leaves_[top.leaf - leaves_.data()], top.share);
  }
  std::vector<Leaf*> chosen;
  for (Leaf& leaf : leaves_) {
    if (leaf.peak.value >= level && worth_expanding(leaf, leaf.peak.share)) {
      chosen.push_back(&leaf);
    }
  }
  const std::size_t most = kLeavesPerRound + leaves_.size() / kOpenLeavesPerExtra;
  if (chosen.size() > most) {
    std::nth_element(
        chosen.begin(), chosen.begin() + static_cast<std::ptrdiff_t>(most), chosen.end(),
        [](const Leaf* one, const Leaf* other) { return one->peak.value > other->peak.value; });
    chosen.resize(most);
  }
  for (Leaf* leaf : chosen) {
    take(*leaf, leaf->peak.share);
  }
  std::erase_if(leaves_, [](const Leaf& leaf) { return leaf.bound.empty(); });
}

void GroupTree::add_leaves(std::vector<Leaf>& leaves) {
  std::move(leaves.begin(), leaves.end(), std::back_inserter(leaves_));
}

bool GroupTree::add_plan(GroupPlan plan) {
  if (plan.share > 1 + kShareNoise || plan.value <= value_at(achieved_, plan.share)) {
    return false;
  }
  std::erase_if(plans_, [&](const GroupPlan& other) {
    return other.share >= plan.share && other.value <= plan.value;
  });
  const auto place =
      std::partition_point(plans_.begin(), plans_.end(),
                           [&](const GroupPlan& other) { return other.share < plan.share; });
  plans_.insert(place, std::move(plan));
  achieved_.clear();
  for (const GroupPlan& known : plans_) {
    if (!achieved_.empty()) {
      achieved_.back().end = known.share;
    }
    achieved_.push_back({{known.share, known.value, 0}, kCurveEnd});
  }
  return true;
}

GroupTree::Memory GroupTree::memory() const {
  Memory memory{.needed = sizeof(GroupTree) + sizeof(Piece) * (rest_.size() + inherited_.size())};
  for (const Leaf& leaf : leaves_) {
    // Each leaf stands for about two decisions: its own and one that it shares.
    memory.needed += sizeof(Leaf) + sizeof(Piece) * leaf.bound.capacity() + 2 * sizeof(Decisions) +
                     3 * kBytesPerAllocation;
    if (leaf.decisions && leaf.decisions->row) {
      memory.needed += 2 * (leaf.decisions->row->bytes() + 2 * kBytesPerAllocation);
    }
    memory.starts += leaf.start ? leaf.start->bytes() : 0;
  }
  for (const GroupPlan& plan : plans_) {
    memory.needed += sizeof(GroupPlan) + plan.routes.bytes();
  }
  return memory;
}

void GroupTree::forget_starts_below(double level) {
  for (Leaf& leaf : leaves_) {
    if (leaf.peak.value < level) {
      leaf.start.reset();
    }
  }
}

}  // namespace jsrin

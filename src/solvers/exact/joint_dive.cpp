#include "solvers/exact/joint_dive.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "solvers/exact/division.hpp"

namespace jsrin {
namespace {

/// A dive may end this part below or above the share where it starts. Whole users often need more
/// than the LP did, but on a wide range the cuts are weak. It keeps the leaf's decisions, also
/// those about thresholds that it then reaches past: without them it finds no more plans.
constexpr double kReachBelow = 0.01;
constexpr double kReachAbove = 0.03;

}  // namespace

std::optional<Expansion> JointDive::take_turn(std::span<const GroupTree> trees,
                                              Surroundings surroundings, const Workers& workers,
                                              Watch& watch) {
  const std::size_t group = (first_group_ + turn_) % trees.size();
  const std::size_t turns_left = trees.size() - turn_;
  std::vector<Curve> curves;
  curves.reserve(trees.size());
  for (std::size_t later = 0; later < trees.size(); ++later) {
    const GroupTree& tree = trees[(group + later) % trees.size()];
    curves.push_back(later < turns_left ? tree.bound() : tree.achieved());
  }
  const double most_value = value_at(curves.front(), kTotalShare);
  const Division division(std::move(curves), kTotalShare, workers, watch);
  const bool has_hope = !watch.stopped() && division.value() > surroundings.floor;
  const GroupTree::Top top =
      has_hope ? trees[group].top_at(division.shares().front()) : GroupTree::Top{};

  const bool is_last = turns_left == 1;
  ++turn_;
  if (is_last || top.leaf == nullptr) {
    turn_ = 0;
    ++first_group_;
  }
  if (top.leaf == nullptr) {
    return std::nullopt;
  }

  rest_ = division.rest_of_first();
  surroundings.group = static_cast<int>(group);
  surroundings.rest = &rest_;
  const double low = std::max(top.leaf->low(), (1 - kReachBelow) * top.share);
  const double high = is_last ? top.share : (1 + kReachAbove) * top.share;
  return Expansion{.surroundings = surroundings,
                   .leaf = {.decisions = top.leaf->decisions,
                            .bound = {{{low, most_value, 0}, high}},
                            .start = top.leaf->start},
                   .share = top.share,
                   .is_dive = true};
}

}  // namespace jsrin

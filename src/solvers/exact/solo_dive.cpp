#include "solvers/exact/solo_dive.hpp"

#include <algorithm>
#include <cmath>

namespace jsrin {
namespace {

/// Whole users may need this many times the share that the LP does.
constexpr double kSoloReach = 1.2;
/// A plan is sought only with this part of the known one's share.
constexpr double kPartOfKnownShare = 0.999;

}  // namespace

std::optional<Expansion> solo_dive(const GroupTree& tree, double share, Surroundings surroundings) {
  static const Curve no_rest{{{0, 0, 0}, kCurveEnd}};
  const GroupTree::Top top = tree.top_at(share);
  if (top.leaf == nullptr) {
    return std::nullopt;
  }
  const double count = std::floor(value_at(top.leaf->bound, top.share) + 2 * kRoomBelowAim);
  const double high =
      std::min({kSoloReach * top.share, kPartOfKnownShare * tree.least_share_for(count), 1.0});
  if (high <= top.share) {
    return std::nullopt;
  }
  surroundings.rest = &no_rest;
  surroundings.floor = count - kRoomBelowAim;
  return Expansion{.surroundings = surroundings,
                   .leaf = {.decisions = top.leaf->decisions,
                            .bound = {{{top.share, count, 0}, high}},
                            .start = top.leaf->start},
                   .share = top.share,
                   .is_dive = true};
}

}  // namespace jsrin

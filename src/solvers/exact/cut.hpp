#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "indexed/solution.hpp"

namespace jsrin {

/// Users come whole, so at most `most` of `members` can cross one link, or keep their whole route
/// inside one set of nodes. The LP alone would fill that capacity with a part of one more.
struct Cut {
  int link = kNone;
  std::vector<int> nodes;     ///< sorted; empty for a link
  std::vector<char> members;  ///< [member]: whether it is one of them
  int most = 0;
  double top_share = 0;  ///< it holds up to this share

  [[nodiscard]] bool counts(int member, std::span<const Hop> route) const {
    if (members[member] == 0) {
      return false;
    }
    if (link != kNone) {
      return std::ranges::find(route, link, &Hop::link) != route.end();
    }
    return std::ranges::all_of(
        route, [&](const Hop& hop) { return std::ranges::binary_search(nodes, hop.node); });
  }
};

using Cuts = std::vector<std::shared_ptr<const Cut>>;

/// In one LP. Pricing keeps a bit for each.
inline constexpr int kMostCuts = 64;

}  // namespace jsrin

#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "indexed/solution.hpp"

namespace jsrin {

/// Users come whole, so only so many of them can cross one link, or do all their work in one set of
/// nodes. The LP alone would fill that capacity with a part of one more.
///
/// A user of `members` counts 1 if it crosses the link, or keeps its whole route inside the nodes
/// (a cover cut). With a chain, each of its legs that crosses the link counts, or each of its
/// stages on one of the nodes.
///
/// Two kinds of decision have the same form: that a plan needs less share than a threshold, at
/// which one more user would fit, and how many users cross a link. If that demands at least so
/// many, each counts -1 and the limit is negative.
struct Cut {
  enum class Kind : char { valid, at_most, at_least, below_threshold };

  Kind kind = Kind::valid;  ///< the others are decisions, and hold only where they were given
  int link = kNone;
  std::vector<int> nodes;  ///< sorted; empty for a link
  /// [member]: a bit for each leg or stage that counts. A user without a chain has the first alone.
  std::vector<std::uint32_t> members;
  int most = 0;
  double top_share = 0;  ///< it holds up to this share

  [[nodiscard]] std::size_t bytes() const {
    return sizeof(Cut) + sizeof(int) * nodes.size() + sizeof(std::uint32_t) * members.size();
  }
};

using Cuts = std::vector<std::shared_ptr<const Cut>>;

/// In one LP. Pricing keeps a bit for each.
inline constexpr int kMostCuts = 64;

}  // namespace jsrin

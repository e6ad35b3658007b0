#pragma once

#include <memory>
#include <vector>

#include "indexed/solution.hpp"

namespace jsrin {

/// Users come whole, so only so many of them can cross one link, or do all their work in one set of
/// nodes. The LP alone would fill that capacity with a part of one more.
///
/// A user of `members` counts 1 if it crosses the link, or keeps its whole route inside the nodes
/// (a cover cut). A visitor counts by its work on each of the nodes: from 0 at its `free_work` up
/// to 1 at `ramp` more (a flow cover cut). No free work is negative, so dividing work counts no
/// more.
///
/// Two kinds of answer have the same form: that a plan needs less share than a threshold, at which
/// one more user would fit, and how many users cross a link. If that demands at least so many, each
/// counts -1 and the limit is negative.
struct Cut {
  enum class Kind : char { valid, at_most, at_least, below_threshold };

  Kind kind = Kind::valid;  ///< the others are answers, and hold only where they were given
  int link = kNone;
  std::vector<int> nodes;         ///< sorted; empty for a link
  std::vector<char> members;      ///< [member]: whether it is one of them
  std::vector<double> free_work;  ///< [member]: kInfinity if it is no visitor; empty if none is
  double ramp = 0;
  int most = 0;          ///< at the low share
  double slope = 0;      ///< of the limit, if one more user fits at some share up to the top
  double low_share = 0;  ///< it holds from this share
  double top_share = 0;  ///< up to this one

  [[nodiscard]] double limit_at(double share) const { return most + slope * (share - low_share); }

  [[nodiscard]] std::size_t bytes() const {
    return sizeof(Cut) + sizeof(int) * nodes.size() + members.size() +
           sizeof(double) * free_work.size();
  }

  [[nodiscard]] bool is_visitor(std::size_t member) const {
    return !free_work.empty() && free_work[member] < kInfinity;
  }

  /// What a visitor counts for this work on one of the nodes.
  [[nodiscard]] double count_visit(int member, double work) const {
    const double above = work - free_work[member];
    return above > kRounding * ramp ? above / ramp : 0;
  }
};

using Cuts = std::vector<std::shared_ptr<const Cut>>;

/// In one LP. Pricing keeps a bit for each.
inline constexpr int kMostCuts = 64;

}  // namespace jsrin

#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "solvers/exact/branching.hpp"
#include "solvers/exact/group_lp.hpp"

namespace jsrin {

/// Where one group's rising curves end.
inline constexpr double kCurveEnd = 1.001;

/// After this many LPs in a row that did not lower its bound, a leaf is left as it is.
inline constexpr int kMostSetbacks = 4;

/// A range of shares is wide, and divided before routes are branched on, from a part of the share
/// up that depends on the problem. Smaller shares count as this one.
inline constexpr double kLeastShareForWidth = 0.05;

/// A leaf of one group's search tree: the plans that fit its decisions and need a share in its
/// range.
struct Leaf {
  std::shared_ptr<const Decisions> decisions;
  /// Above the value of each of those plans that could beat the best one, at the share that it is
  /// given. It is concave and never falls. Empty once no plan is left that could beat the best one.
  Curve bound;
  std::shared_ptr<const WarmStart> start;
  /// It divides the last LP's solution, if that was fractional.
  std::optional<Branching> branching;
  double solved_at = -1;  ///< the last LP's share
  int setbacks = 0;       ///< LPs in a row at one share that did not lower the bound
  Peak peak;              ///< with the other groups' bounds added
  /// A decision may add a row: the last LP had room for one, and kept to those that it had.
  bool takes_row = false;
  bool is_probed = false;  ///< an LP has been solved at the share where its bound then peaked

  [[nodiscard]] bool is_fractional() const { return branching.has_value(); }
  [[nodiscard]] double low() const { return bound.front().share; }
  [[nodiscard]] double high() const { return bound.back().end; }
  /// Routes are priced as if the group had the top of the range, so a wide range has a loose bound.
  [[nodiscard]] bool is_wide(double wide_part) const {
    return high() - low() > wide_part * std::max(high(), kLeastShareForWidth);
  }
};

}  // namespace jsrin

#pragma once

#include <vector>

#include "solvers/bound/waking_lp.hpp"

namespace jsrin {

/// The duals of the relaxation in which each user takes one whole route (docs/search.md). None is
/// negative. A node earns the same from them whatever the shares are, so the slices come apart.
struct RouteDuals {
  /// Of the limit that a user computes on a node only if it is awake.
  struct Linking {
    int node;
    double dual;  ///< paid in full for any amount of work
    double use;   ///< how often recent routes have computed there
  };

  /// What the links earn, and the nodes beyond their activation.
  [[nodiscard]] double profit(const Problem& problem) const;

  /// [slice][capacity]: what the slice pays for filling its whole part, however large that is.
  std::vector<std::vector<double>> rooms;
  std::vector<std::vector<Linking>> linking;  ///< [user]
  double discount = 0;                        ///< see Run::DiscountedBound
  // The plans that they are about.
  std::vector<Waking> waking;      ///< [capacity]
  std::vector<ShareRange> shares;  ///< [slice]
};

}  // namespace jsrin

#pragma once

#include <vector>

#include "solvers/exact/curve.hpp"
#include "support/watch.hpp"

namespace jsrin {

/// The best way to divide a total share among groups, given a rising curve for each.
class Division {
 public:
  /// Once the watch has stopped, no result means anything.
  Division(std::vector<Curve> curves, double total, const Workers& workers, Watch& watch);

  /// Minus infinity if the curves cannot all be given their least share.
  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] const std::vector<double>& shares() const { return shares_; }

  /// For each group, the most that all the others give, by the share left to them. It ends a little
  /// past the most that the group can leave.
  [[nodiscard]] std::vector<Curve> rests(Watch& watch) const;
  /// The first of those, which takes no effort.
  [[nodiscard]] const Curve& rest_of_first() const { return later_.front(); }

 private:
  const Workers* workers_;
  std::vector<Curve> curves_;
  std::vector<Curve> later_;  ///< [group]: the groups after it together
  double value_ = -kInfinity;
  std::vector<double> shares_;
};

}  // namespace jsrin

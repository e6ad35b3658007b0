#pragma once

#include <cstddef>
#include <vector>

#include "periods/demand.hpp"

namespace jsrin {

/// Finds the stays that overlap a period. For periods in order, that takes time in proportion to
/// the stays found, and not to all.
class SweepLine {
 public:
  explicit SweepLine(std::vector<Stay> stays);

  /// By owner, and then by start.
  const std::vector<Stay>& overlapping(Interval period);

  [[nodiscard]] const std::vector<Stay>& stays() const { return stays_; }

 private:
  std::vector<Stay> stays_;  ///< by start
  std::vector<Stay> open_;
  std::size_t started_ = 0;
  Interval last_{-kForever, -kForever};
};

}  // namespace jsrin

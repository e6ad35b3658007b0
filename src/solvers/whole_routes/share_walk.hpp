#pragma once

#include <vector>

#include "solvers/whole_routes/slice_pricer.hpp"
#include "support/random.hpp"

namespace jsrin {

/// Shares that follow the duals. In each step every slice weighs its share against one rival, which
/// is far cheaper than finding the best, and proves nothing.
class ShareWalk {
 public:
  explicit ShareWalk(std::vector<double> shares);

  /// Returns each slice's choice.
  std::vector<SliceChoice> step(const RouteDuals& duals, Pricers& pricers, Random& random);
  /// The shares move toward this sum.
  void set_total(double total) { total_ = total; }

  [[nodiscard]] const std::vector<double>& shares() const { return shares_; }

 private:
  [[nodiscard]] double draw_rival(int slice, Random& random) const;
  void move_to(int slice, double share);

  std::vector<double> shares_;
  std::vector<std::vector<double>> former_shares_;  ///< [slice], the latest first
  double total_ = 1;
};

}  // namespace jsrin

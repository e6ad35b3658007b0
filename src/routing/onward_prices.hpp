#pragma once

#include <span>
#include <utility>
#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

/// The least rate per unit of work among a slice's users.
double least_rate_per_work(const Problem& problem, int slice);

/// For each node, the least that a unit of work costs there or anywhere beyond, links included.
/// It holds scratch space, so each thread needs its own.
class OnwardPrices {
 public:
  /// Prices are kInfinity for what cannot be used. A unit of work pays a link's price times
  /// `rate_per_work`; with the slice's least such ratio, the result bounds every user's cost.
  void compute(const Problem& problem, std::span<const double> node_price,
               std::span<const double> link_price, double rate_per_work,
               std::vector<double>& onward);

 private:
  std::vector<std::pair<double, int>> queue_;
};

}  // namespace jsrin

#pragma once

#include <algorithm>
#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

/// The duals of one slice's part of the capacities, per unit of load. None is negative.
struct SlicePrices {
  /// [capacity]. Until a later row is priced it has only the wakeable ones, which keeps a dense
  /// network cheap.
  std::vector<double> duals;

  [[nodiscard]] int listed() const { return static_cast<int>(duals.size()); }
  [[nodiscard]] double on(int capacity) const { return capacity < listed() ? duals[capacity] : 0; }
  /// Per unit of rate.
  [[nodiscard]] double on_link(const Problem& problem, int link) const {
    return problem.link_price(link, [&](int capacity) { return on(capacity); });
  }
  void set(const Problem& problem, int capacity, double dual) {
    duals.resize(capacity < listed() ? duals.size() : problem.capacities.size());
    duals[capacity] = dual;
  }
  /// What the slice's room on the rows from `first` on is worth, for each unit of global share.
  [[nodiscard]] double per_share(const Problem& problem, int first = 0) const {
    double worth = 0;
    for (int capacity = first; capacity < listed(); ++capacity) {
      const Capacity& row = problem.capacities[capacity];
      worth += row.is_pooled() ? 0 : duals[capacity] * row.size;
    }
    return worth;
  }
};

/// Any prices give a true bound (see lagrangian.hpp). Good ones also tell the search what is
/// scarce.
struct Prices {
  /// For any slice.
  [[nodiscard]] bool is_priced(int capacity) const {
    return std::ranges::any_of(slices,
                               [&](const SlicePrices& own) { return own.on(capacity) > 0; });
  }

  std::vector<double> shares;  ///< at which the prices balance
  std::vector<SlicePrices> slices;
};

/// The shares give the slices that ask most equal room for their work. The only duals are each
/// node's activation, which the slices that fill the nodes pay as they do.
Prices amortised_prices(const Problem& problem);

}  // namespace jsrin

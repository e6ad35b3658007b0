#pragma once

#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

/// Charges per unit of load on one slice's part of each node and link. None is negative.
struct SlicePrices {
  std::vector<double> node;
  std::vector<double> link;
};

/// Each node's activation, spread over the work that it could do. A node never collects more than
/// its activation, so paying tolls instead is a relaxation.
struct Tolls {
  std::vector<double> any;   ///< [node], per unit of work
  std::vector<double> home;  ///< [node], on top of that from users who are at the node
};

/// Any prices give a true bound (see lagrangian.hpp). Good ones also tell the search what is
/// scarce.
struct Prices {
  std::vector<double> shares;  ///< at which the prices balance
  std::vector<SlicePrices> slices;
  Tolls tolls;
};

/// No charges and no tolls.
Prices zero_prices(const Problem& problem);

/// What the charges bring in per unit of share if all capacity is used.
double income(const Problem& problem, const SlicePrices& prices);

}  // namespace jsrin

#pragma once

#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

/// Charges per unit of load on one slice's part of each node and link. None is negative.
struct SlicePrices {
  std::vector<double> node;
  std::vector<double> link;  ///< empty while none is charged, which keeps a dense network cheap

  [[nodiscard]] double on_link(int position) const { return link.empty() ? 0 : link[position]; }
};

/// Any prices give a true bound (see lagrangian.hpp). Good ones also tell the search what is
/// scarce.
struct Prices {
  std::vector<double> shares;  ///< at which the prices balance
  std::vector<SlicePrices> slices;
};

/// The shares give the slices that ask most equal room for their work. The only charges are each
/// node's activation, which the slices that fill the nodes pay as they do.
Prices amortised_prices(const Problem& problem);

/// The same, but a node that little work can reach spreads its activation over only that.
Prices prices_for_catchments(const Problem& problem);

}  // namespace jsrin

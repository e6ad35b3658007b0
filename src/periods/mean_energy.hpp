#pragma once

#include <span>
#include <vector>

#include "io/tables/timed_readers.hpp"
#include "periods/demand.hpp"

namespace jsrin {

/// The mean of a figure over a period, during parts of which rows replace it or multiply it.
struct MeanFigure {
  double times_own = 0;
  double plus = 0;

  [[nodiscard]] double of(double own) const { return own * times_own + plus; }
};

struct MeanEnergy {
  MeanFigure energy;
  MeanFigure activation;
  double factor = 0;  ///< on a figure that no row replaces
};

/// `common` are the stays for every place and `own` those for one, which win. Among each, the one
/// that starts last wins.
MeanEnergy mean_energy(std::span<const Stay> common, std::span<const Stay> own,
                       const std::vector<PlaceChange>& rows, Interval period);

}  // namespace jsrin

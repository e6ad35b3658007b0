#include "periods/mean_energy.hpp"

#include <algorithm>

#include "periods/sweep_line.hpp"

namespace jsrin {

MeanEnergy mean_energy(std::span<const Stay> common, std::span<const Stay> own,
                       const std::vector<PlaceChange>& rows, Interval period) {
  std::vector<Stay> stays(common.begin(), common.end());
  stays.insert(stays.end(), own.begin(), own.end());
  std::vector<double> cuts{period.start, period.end};
  for (const Stay& stay : stays) {
    cuts.insert(cuts.end(), {std::max(stay.start, period.start), std::min(stay.end, period.end)});
  }
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

  // A period in one piece must get its figures to the last digit.
  const bool is_whole = cuts.size() == 2;
  SweepLine line(std::move(stays));
  MeanEnergy mean;
  for (std::size_t cut = 1; cut < cuts.size(); ++cut) {
    double energy = kUnfilled;
    double activation = kUnfilled;
    double factor = 1;
    for (const Stay& stay : line.overlapping({cuts[cut - 1], cuts[cut]})) {
      overwrite(energy, rows[stay.item].energy);
      overwrite(activation, rows[stay.item].activation);
      overwrite(factor, rows[stay.item].factor);
    }
    const double weight = factor * (is_whole ? 1 : cuts[cut] - cuts[cut - 1]);
    const auto add = [&](MeanFigure& figure, double value) {
      figure.times_own += is_unfilled(value) ? weight : 0;
      figure.plus += is_unfilled(value) ? 0 : weight * value;
    };
    add(mean.energy, energy);
    add(mean.activation, activation);
    mean.factor += weight;
  }
  const double length = is_whole ? 1 : period.end - period.start;
  for (MeanFigure* figure : {&mean.energy, &mean.activation}) {
    *figure = {figure->times_own / length, figure->plus / length};
  }
  mean.factor /= length;
  return mean;
}

}  // namespace jsrin

#include "simulation/blocking.hpp"

#include <algorithm>
#include <cmath>

#include "experiment/statistics.hpp"

namespace jsrin {
namespace {

constexpr double kNormal95 = 1.959964;

}  // namespace

void add_requests(Requests& sum, const Requests& more) {
  sum.arrivals += more.arrivals;
  sum.blocked += more.blocked;
  sum.moves += more.moves;
  sum.dropped += more.dropped;
}

Blocking estimate_blocking(std::span<const Requests> batches) {
  Blocking all;
  for (const Requests& batch : batches) {
    add_requests(all, batch);
  }
  if (all.arrivals == 0) {
    return all;
  }
  const auto arrivals = static_cast<double>(all.arrivals);
  all.part = static_cast<double>(all.blocked) / arrivals;

  // Batches differ in their arrivals, so it is the error of a ratio.
  std::vector<double> residuals;
  for (const Requests& batch : batches) {
    const double excess =
        static_cast<double>(batch.blocked) - all.part * static_cast<double>(batch.arrivals);
    residuals.push_back(excess * static_cast<double>(batches.size()) / arrivals);
  }
  const double margin = experiment::estimate_mean(residuals).margin.value_or(1);

  const double prior = kNormal95 * kNormal95 / arrivals;
  const double centre = (all.part + prior / 2) / (1 + prior);
  const double reach =
      std::sqrt(prior * all.part * (1 - all.part) + prior * prior / 4) / (1 + prior);
  all.low = std::max(0.0, std::min(all.part - margin, centre - reach));
  all.high = std::min(1.0, std::max(all.part + margin, centre + reach));
  return all;
}

}  // namespace jsrin

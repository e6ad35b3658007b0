#include "io/tables/round_quotas.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "model/tolerances.hpp"

namespace jsrin {
namespace {

/// Quotas are counted in these steps, so that their sums are exact.
using Steps = std::int64_t;
constexpr Steps kStepsInPercent = 10'000'000'000;
constexpr Steps kStepsInWhole = 100 * kStepsInPercent;

Steps in_steps(double part) {
  return std::llround(part * static_cast<double>(kStepsInWhole));
}

Steps rounded_up(Steps quota, Steps grain) {
  return (quota + grain - 1) / grain * grain;
}

Steps left_by(const std::vector<Steps>& quotas) {
  return kStepsInWhole - std::accumulate(quotas.begin(), quotas.end(), Steps{0});
}

/// Rounds up as many quotas as the capacity allows, those first that it costs least.
void coarsen(std::vector<Steps>& quotas, std::span<const ShareRange> ranges, Steps grain) {
  const auto rise_of = [&](std::size_t slice) {
    return rounded_up(quotas[slice], grain) - quotas[slice];
  };
  std::vector<std::size_t> order(quotas.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, rise_of);
  Steps left = left_by(quotas);
  for (const std::size_t slice : order) {
    const Steps rise = rise_of(slice);
    if (rise <= left && quotas[slice] + rise <= in_steps(ranges[slice].most)) {
      quotas[slice] += rise;
      left -= rise;
    }
  }
}

/// Hands out the whole percents that are left, each to the slice that is furthest below its share.
void raise_toward(std::vector<Steps>& quotas, std::span<const double> shares) {
  const auto excess_of = [&](std::size_t slice) { return quotas[slice] - in_steps(shares[slice]); };
  for (Steps left = left_by(quotas); left >= kStepsInPercent; left -= kStepsInPercent) {
    std::size_t furthest = 0;
    for (std::size_t slice = 1; slice < quotas.size(); ++slice) {
      furthest = excess_of(slice) < excess_of(furthest) ? slice : furthest;
    }
    quotas[furthest] += kStepsInPercent;
  }
}

}  // namespace

std::vector<double> round_quotas(std::span<const double> loads, std::span<const ShareRange> ranges,
                                 std::span<const double> shares) {
  std::vector<Steps> quotas;
  quotas.reserve(loads.size());
  for (std::size_t slice = 0; slice < loads.size(); ++slice) {
    // A load that passes a round figure within the checker's margin is held by it.
    const Steps needed =
        std::max<Steps>(in_steps(loads[slice] / (1 + kServerMargin)), loads[slice] > 0 ? 1 : 0);
    quotas.push_back(
        std::min(std::max(needed, in_steps(ranges[slice].least)), in_steps(ranges[slice].most)));
  }
  // The finest grain that any quota must have is settled first, so that none is left ragged for
  // the sake of another's being whole.
  const auto all_fit = [&](Steps grain) {
    Steps left = kStepsInWhole;
    for (std::size_t slice = 0; slice < quotas.size(); ++slice) {
      left -= std::min(rounded_up(quotas[slice], grain), in_steps(ranges[slice].most));
    }
    return left >= 0;
  };
  Steps finest = kStepsInPercent;
  while (finest > 1 && !all_fit(finest)) {
    finest /= 10;
  }
  for (std::size_t slice = 0; slice < quotas.size(); ++slice) {
    quotas[slice] = std::min(rounded_up(quotas[slice], finest), in_steps(ranges[slice].most));
  }
  for (Steps grain = kStepsInPercent; grain > finest; grain /= 10) {
    coarsen(quotas, ranges, grain);
  }
  if (!shares.empty()) {
    raise_toward(quotas, shares);
  }
  std::vector<double> percents;
  percents.reserve(quotas.size());
  for (const Steps quota : quotas) {
    percents.push_back(static_cast<double>(quota) / static_cast<double>(kStepsInPercent));
  }
  return percents;
}

}  // namespace jsrin

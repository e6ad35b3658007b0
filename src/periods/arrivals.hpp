#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "importer/coverage.hpp"
#include "io/tables/timed_readers.hpp"
#include "jsrin/periods.hpp"
#include "periods/demand.hpp"

namespace jsrin {

/// Unless told otherwise, arrivals last a day of so many periods. Where time has no unit, each part
/// of that day is one lifetime.
inline constexpr double kPartsOfUsualDay = 24;

/// Poisson arrivals that stay and dwell for exponential times.
struct ArrivalProcess {
  double rate = 0;  ///< a second, or for each unnamed unit of time
  double lifetime = 0;
  double dwell = kForever;
  bool in_seconds = true;
  std::optional<LoadCurve> curve;  ///< scales the rate

  /// Its first and last time, where no curve gives them.
  [[nodiscard]] Moments usual_moments() const;
  [[nodiscard]] std::string described() const;
};

/// Nothing if the options ask for no arrivals.
std::optional<ArrivalProcess> read_arrival_options(const PeriodOptions& options);

/// Each arrival is a copy of a random one of `data.users` or, if there are none, is drawn from the
/// preset. The process is in its steady state at the start of `all`, and does not depend on how
/// that is divided into periods, of which the longest lasts `step`.
std::unique_ptr<Demand> arriving_users(ArrivalProcess process, const InstanceData& data,
                                       std::shared_ptr<const Coverage> coverage, Interval all,
                                       double step, std::uint64_t seed);

}  // namespace jsrin

#pragma once

#include <cstdint>
#include <memory>

#include "io/tables/timed_readers.hpp"
#include "periods/demand.hpp"

namespace jsrin {

/// The built-in curve of a weekday, and where it comes from.
LoadCurve daily_curve();

/// Between the curve's times it is interpolated, and after its end it starts again.
double factor_at(const LoadCurve& curve, double cycle, double time);

/// At the start of each period.
std::vector<double> factors_at(const LoadCurve& curve, const std::vector<Interval>& periods);

/// The time after which the curve starts again.
double cycle_of(const LoadCurve& curve);

/// The users of each curve wake in a seeded order and leave in the reverse, so none flickers. With
/// `scale_rates` they all stay, and their demand follows the curve.
std::unique_ptr<Demand> users_by_curves(std::vector<User> users, LoadCurves curves,
                                        bool scale_rates, std::uint64_t seed);

}  // namespace jsrin

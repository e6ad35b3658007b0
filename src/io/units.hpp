#pragma once

#include <optional>
#include <string_view>

namespace jsrin {

/// The factor that turns a number in one unit of rate, time, length or power into another unit of
/// the same kind. Nothing if a unit is unknown or the kinds differ.
std::optional<double> unit_factor(std::string_view from, std::string_view to);

/// Also true of bytes a second, which are never converted.
bool is_unit(std::string_view name);

/// Also a prefix alone, as in "10G", a longer time, or a percentage.
bool is_unit_of_figure(std::string_view name);

/// Whether it is the "G" of "10G", or the like.
bool is_rate_prefix(std::string_view name);

/// The length of the currency's sign or code that `text` starts with, or 0.
std::size_t currency_size(std::string_view text);

/// Of a price or of carbon, as in "$", "EUR/MWh" or "g/kWh". These are never converted.
bool is_weight_unit(std::string_view name);

/// Rounds a converted number to 14 digits, so that 0.02 does not become 0.019999999999999997.
double without_noise(double value);

}  // namespace jsrin

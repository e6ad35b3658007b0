#include "io/units.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdint>
#include <string>
#include <utility>

#include "io/text.hpp"
#include "io/times/written_time.hpp"

namespace jsrin {
namespace {

enum class Quantity : std::uint8_t { rate, byte_rate, time, length, power };

/// In bit/s, nanoseconds, millimetres or milliwatts: whole numbers, so that their ratios round only
/// once.
struct UnitSize {
  Quantity quantity;
  double size;
};

/// `words` has a space between one and the next.
bool is_one_of(std::string_view name, std::string_view words) {
  for (std::size_t start = 0; start < words.size();) {
    const std::string_view word = words.substr(start, words.find(' ', start) - start);
    if (word == name) {
      return true;
    }
    start += word.size() + 1;
  }
  return false;
}

std::optional<UnitSize> rate_unit(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, double>, 5> kPrefixes{
      {{"", 1}, {"k", 1e3}, {"m", 1e6}, {"g", 1e9}, {"t", 1e12}}};
  // A capital B means bytes, which would be misread eightfold.
  const bool bytes = name.ends_with("B/s") || name.ends_with("B/sec") || name.ends_with("Bps");
  const std::string lower = lower_case(name);
  for (const auto& [prefix, size] : kPrefixes) {
    if (lower.starts_with(prefix) &&
        is_one_of(lower.substr(prefix.size()),
                  "bit/s bits/s bit/sec bits/sec b/s b/sec bps bit bits bitps bitpersec")) {
      return UnitSize{bytes ? Quantity::byte_rate : Quantity::rate, size};
    }
  }
  return lower == "gbe" ? std::optional(UnitSize{Quantity::rate, 1e9}) : std::nullopt;
}

std::optional<UnitSize> unit_size(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, UnitSize>, 9> kUnits{{
      {"s sec secs second seconds", {Quantity::time, 1e9}},
      {"ms msec millis millisecond milliseconds", {Quantity::time, 1e6}},
      {"us \u00B5s \u03BCs usec microsecond microseconds", {Quantity::time, 1e3}},
      {"ns nsec nanosecond nanoseconds", {Quantity::time, 1}},
      {"km kilometres kilometers", {Quantity::length, 1e6}},
      {"m metres meters", {Quantity::length, 1e3}},
      {"mi mile miles", {Quantity::length, 1609344}},
      {"w watt watts", {Quantity::power, 1e3}},
      {"kw", {Quantity::power, 1e6}},
  }};
  if (name == "mW") {  // only its letter case tells it from a megawatt
    return UnitSize{Quantity::power, 1};
  }
  const std::string lower = lower_case(name);
  for (const auto& [names, size] : kUnits) {
    if (is_one_of(lower, names)) {
      return size;
    }
  }
  return rate_unit(name);
}

}  // namespace

std::optional<double> unit_factor(std::string_view from, std::string_view to) {
  const auto source = unit_size(from);
  const auto target = unit_size(to);
  if (!source || !target || source->quantity != target->quantity) {
    return std::nullopt;
  }
  return source->size / target->size;
}

bool is_unit(std::string_view name) {
  return unit_size(name).has_value();
}

bool is_unit_of_figure(std::string_view name) {
  return is_unit(name) || is_rate_prefix(name) || name == "%" || seconds_in(name);
}

bool is_rate_prefix(std::string_view name) {
  return name == "K" || name == "M" || name == "G" || name == "T";
}

std::size_t currency_size(std::string_view text) {
  constexpr auto kCurrencies =
      std::to_array<std::string_view>({"$", "\u20AC", "\u00A3", "\u00A5", "\u20B9", "US$", "USD",
                                       "EUR", "GBP", "CHF", "JPY", "CNY"});
  for (const std::string_view currency : kCurrencies) {
    if (text.starts_with(currency)) {
      return currency.size();
    }
  }
  return 0;
}

bool is_weight_unit(std::string_view name) {
  return (!name.empty() && currency_size(name) == name.size()) ||
         (name.find('/') != std::string_view::npos && lower_case(name).ends_with("wh"));
}

double without_noise(double value) {
  return parse_number(fmt::format("{:.14g}", value)).value_or(value);
}

}  // namespace jsrin

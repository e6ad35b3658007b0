#include "importer/rates.hpp"

#include <fmt/format.h>

#include <utility>

#include "io/unfilled.hpp"
#include "io/units.hpp"

namespace jsrin {
namespace {

/// SNDlib's own unit, wherever its files state one.
constexpr std::string_view kUsualRateUnit = "Mbit/s";

std::optional<double> rate_factor(const Network& network, const Preset& preset) {
  return unit_factor(network.rate_unit.empty() ? kUsualRateUnit : network.rate_unit,
                     preset.units.rate);
}

std::string conversion(const Network& network, const Preset& preset) {
  return network.rate_unit.empty()
             ? fmt::format("read as {}, since the file states no unit", kUsualRateUnit)
             : fmt::format("converted from {} to {}", network.rate_unit, preset.units.rate);
}

std::string mismatch(const Network& network, const Preset& preset) {
  return preset.units.rate.empty()
             ? fmt::format("the preset {} has no units", preset.name)
             : fmt::format("{} cannot be converted to {}", in_quotes(network.rate_unit),
                           in_quotes(preset.units.rate));
}

}  // namespace

void capacity_from_speeds(Network& network, const Preset& preset, Remarks& remarks) {
  const auto factor = rate_factor(network, preset);
  std::size_t speeds = 0;
  std::size_t overruled = 0;
  for (ListedLink& listed : network.links) {
    overruled += listed.speed && !is_unfilled(listed.link.capacity) ? 1 : 0;
    if (listed.speed && is_unfilled(listed.link.capacity)) {
      ++speeds;
      listed.link.capacity = factor ? without_noise(*listed.speed * *factor) : kUnfilled;
    }
  }
  if (overruled > 0) {
    remarks.warnings.push_back(fmt::format(
        "passed over the LinkSpeed of {} whose capacity is given too; --map link.capacity= takes "
        "the speeds instead",
        counted(overruled, "link")));
  }
  if (speeds > 0 && factor) {
    remarks.figures.push_back(fmt::format("took the capacity of {} from speeds, {}",
                                          counted(speeds, "link"), conversion(network, preset)));
  } else if (speeds > 0) {
    remarks.warnings.push_back(fmt::format("left out the speeds of {}: {}", counted(speeds, "link"),
                                           mismatch(network, preset)));
  }
}

double users_from_demands(Network& network, const Preset& preset, Remarks& remarks,
                          std::optional<double> scale) {
  std::vector<User>& users = network.data.users;
  users = std::move(network.demands);
  const std::string made =
      fmt::format("made {} into users at their sources{}", counted(users.size(), "demand"),
                  !users.empty() && users.front().to ? ", bound for their targets" : "");
  std::optional<double> factor = rate_factor(network, preset);
  if (factor) {
    remarks.choices.push_back(fmt::format("{}, {}", made, conversion(network, preset)));
  } else if (scale) {
    factor = scale;
  } else {
    double mean = 0;
    for (const User& user : users) {
      mean += user.rate / static_cast<double>(users.size());
    }
    const double wanted = (preset.other_slice.rate.low + preset.other_slice.rate.high) / 2;
    factor = wanted / mean;
    remarks.warnings.push_back(fmt::format("{}, scaled to a mean rate of {}: {}", made, wanted,
                                           mismatch(network, preset)));
  }
  for (User& user : users) {
    user.rate = without_noise(user.rate * *factor);
  }
  return *factor;
}

}  // namespace jsrin

#include "periods/period_maker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/units.hpp"
#include "jsrin/error.hpp"
#include "presets/fill.hpp"
#include "presets/settings.hpp"

namespace jsrin {

std::string PeriodMaker::shown(double time) const {
  return shown_time(kind, time) + (zone && kind == TimeKind::date ? shown_zone(*zone) : "");
}

std::size_t PeriodMaker::busiest() const {
  if (!demand || !grid) {
    return 0;
  }
  std::vector<Interval> periods(grid->count());
  for (std::size_t position = 0; position < periods.size(); ++position) {
    periods[position] = grid->period(position).minus(demand_shift);
  }
  const std::vector<double> loads = demand->rough_loads(periods);
  return static_cast<std::size_t>(std::ranges::max_element(loads) - loads.begin());
}

Period PeriodMaker::make(std::size_t position) {
  if (!grid || position >= grid->count()) {
    throw InputError(fmt::format("there is no period {}", position));
  }
  if (std::optional<Period> kept = std::exchange(first, std::nullopt); kept && position == 0) {
    return std::move(*kept);
  }
  const Interval period = grid->period(position);
  InstanceData data = network;
  if (demand) {
    data.users = demand->users(period.minus(demand_shift));
  }
  if (preset) {
    fill(data, *preset, seed);
  }
  for (ChangingPlaces& places : changes) {
    places.apply(period, data);
  }
  apply_settings(data, settings);
  std::string time = shown(period.start);
  const double length =
      without_noise((period.end - period.start) / (kind == TimeKind::number ? 1 : kHour));
  try {
    if (!(length > 0)) {
      throw InputError("the period is too short to tell its end from its start");
    }
    Instance instance(std::move(data));
    return {std::move(time), length, std::move(instance)};
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}, at {}: {}", source, time, error.what()));
  }
}

}  // namespace jsrin

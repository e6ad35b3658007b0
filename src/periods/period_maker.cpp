#include "periods/period_maker.hpp"

#include <fmt/core.h>

#include "io/units.hpp"
#include "jsrin/error.hpp"
#include "presets/fill.hpp"
#include "presets/settings.hpp"

namespace jsrin {

std::string PeriodMaker::shown(double time) const {
  return shown_time(kind, time) + (zone && kind == TimeKind::date ? shown_zone(*zone) : "");
}

Period PeriodMaker::make(std::size_t position) {
  if (!grid || position >= grid->count()) {
    throw InputError(fmt::format("there is no period {}", position));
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

#include "periods/period_maker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/network/junctions.hpp"
#include "io/units.hpp"
#include "jsrin/error.hpp"
#include "presets/fill.hpp"
#include "presets/user_chains.hpp"

namespace jsrin {

Interval PeriodMaker::span() const {
  const Grid& periods = grid.value();
  return {periods.period(0).start, periods.period(periods.count() - 1).end};
}

std::vector<Interval> PeriodMaker::periods_of_demand() const {
  std::vector<Interval> periods;
  for (std::size_t position = 0; grid && position < grid->count(); ++position) {
    periods.push_back(in_demand_times(grid->period(position)));
  }
  return periods;
}

std::size_t PeriodMaker::busiest() const {
  if (!demand) {
    return 0;
  }
  const std::vector<double> loads = demand->rough_loads(periods_of_demand());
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
  return make_with(period, demand ? demand->users(in_demand_times(period)) : std::vector<User>());
}

Period PeriodMaker::make_with(Interval period, std::vector<User> users) {
  InstanceData data = network;
  if (demand) {
    data.users = std::move(users);
  }
  if (preset) {
    fill(data, *preset, seed);
  }
  // Before the changes, since an outage takes ways in away.
  if (coverage) {
    coverage->connect(data.users);
  }
  const auto complete = [&](InstanceData& changed) {
    apply_settings_and_chains(changed, settings, chains);
    if (demand) {
      demand->finish(in_demand_times(period), changed.users);
    }
    if (has_parallel_links) {
      add_junctions(changed);
    }
  };
  std::optional<InstanceData> unpriced;
  if (unpriced_unit) {
    unpriced = data;
    unpriced->units.energy = *unpriced_unit;
    for (ChangingPlaces& places : changes) {
      places.apply_unpriced(period, *unpriced);
    }
    complete(*unpriced);
  }
  for (ChangingPlaces& places : changes) {
    places.apply(period, data);
  }
  complete(data);
  std::string time = clock.shown(period.start);
  const double length =
      without_noise((period.end - period.start) / (clock.kind() == TimeKind::number ? 1 : kHour));
  try {
    if (!(length > 0)) {
      throw InputError("the period is too short to tell its end from its start");
    }
    Instance instance(std::move(data));
    auto plain = unpriced ? std::optional(Instance(std::move(*unpriced))) : std::nullopt;
    return {std::move(time), length, std::move(instance), std::move(plain)};
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}, at {}: {}", source, time, error.what()));
  }
}

}  // namespace jsrin

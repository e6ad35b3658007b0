#include "periods/place_changes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/unfilled.hpp"
#include "io/units.hpp"
#include "jsrin/error.hpp"
#include "model/outage.hpp"

namespace jsrin {
namespace {

double moved(double time, double shift) {
  return shift == 0 || !std::isfinite(time) ? time : without_noise(time + shift);
}

/// Whether the day before the first is placed too, so that its evening holds on the first morning.
/// On a single day, a row such as "12:00,down" is rather an event; but a price has no figure of the
/// network's to fall back on.
bool starts_a_day_early(const Moments& moments, std::size_t days, bool is_price) {
  return comes_back_daily(moments) && (days > 1 || is_price);
}

/// A row without an end lasts until its place's next such row. One with an end interrupts it.
std::vector<Stay> placed_stays(Schedule& schedule, double shift, std::size_t days, bool early) {
  if (schedule.stays.size() * days > kMostTimedRows) {
    throw InputError(fmt::format("{}: repeated for {}, there are more rows than the limit of {}",
                                 schedule.moments.source, counted(days, "day"), kMostTimedRows));
  }
  std::vector<Stay> rows = std::move(schedule.stays);
  schedule.stays.clear();
  for (int day = early ? -1 : 0; day < static_cast<int>(days); ++day) {
    const double by = shift + static_cast<double>(day) * kDay;
    for (Stay stay : rows) {
      if (day == 0 || std::isfinite(stay.start)) {
        stay.start = moved(stay.start, by);
        stay.end = moved(stay.end, by);
        schedule.stays.push_back(stay);
      }
    }
  }
  schedule.sort_by_owner();
  Stay* open = nullptr;
  for (Stay& stay : schedule.stays) {
    if (stay.end == kForever && std::isfinite(stay.start)) {
      if (open != nullptr && open->owner == stay.owner) {
        open->end = stay.start;
      }
      open = &stay;
    }
  }
  return schedule.stays;
}

void overwrite(double& figure, double value) {
  figure = is_unfilled(value) ? figure : value;
}

template <class Place>
void change_places(const std::vector<Stay>& stays, const std::vector<PlaceChange>& rows,
                   std::vector<Place>& places, std::vector<bool>& down) {
  std::vector<double> factors(places.size(), 1);
  down.assign(places.size(), false);
  std::vector<bool> has_own_status(places.size());
  // Rows for every place come first, so that a place's own rows win.
  for (const Stay& stay : stays) {
    const PlaceChange& row = rows[stay.item];
    const bool for_all = stay.owner == PlaceChanges::kEveryPlace;
    for (std::size_t at = for_all ? 0 : stay.owner - 1; at < (for_all ? places.size() : stay.owner);
         ++at) {
      Place& place = places[at];
      overwrite(place.capacity, row.capacity);
      overwrite(place.delay, row.delay);
      overwrite(place.energy, row.energy);
      if constexpr (std::is_same_v<Place, Node>) {
        overwrite(place.activation, row.activation);
      } else {
        overwrite(place.latency, row.latency);
      }
      overwrite(factors[at], row.factor);
      if (!for_all && row.down && !has_own_status[at]) {
        has_own_status[at] = true;
        down[at] = false;
      }
      down[at] = down[at] || row.down.value_or(false);
    }
  }
  for (std::size_t at = 0; at < places.size(); ++at) {
    places[at].capacity = down[at] ? 0 : places[at].capacity;
    places[at].energy *= factors[at];
    if constexpr (std::is_same_v<Place, Node>) {
      places[at].activation *= factors[at];
    }
  }
}

}  // namespace

bool comes_back_daily(const Moments& moments) {
  return moments.kind == TimeKind::clock && !moments.times.empty() &&
         moments.times.back() - moments.times.front() <= kDay;
}

ChangingPlaces::ChangingPlaces(ItemKind kind, PlaceChanges changes, double shift, std::size_t days)
    : kind_(kind),
      rows_(std::move(changes.rows)),
      line_(placed_stays(changes.schedule, shift, days,
                         starts_a_day_early(changes.schedule.moments, days, weighs_energy()))) {
  if (starts_a_day_early(changes.schedule.moments, days, weighs_energy())) {
    for (const double time : changes.schedule.moments.times) {
      if (time > kDay) {
        times_.push_back(moved(time, shift - kDay));
      }
    }
  }
  for (std::size_t day = 0; day < days; ++day) {
    for (const double time : changes.schedule.moments.times) {
      times_.push_back(moved(time, shift + static_cast<double>(day) * kDay));
    }
  }
}

bool ChangingPlaces::weighs_energy() const {
  return std::any_of(rows_.begin(), rows_.end(),
                     [](const PlaceChange& row) { return !is_unfilled(row.factor); });
}

void ChangingPlaces::apply(Interval period, InstanceData& data) {
  std::vector<bool> down;
  if (kind_ == ItemKind::link) {
    change_places(line_.overlapping(period), rows_, data.links, down);
    return;
  }
  change_places(line_.overlapping(period), rows_, data.nodes, down);
  std::vector<std::size_t> failed;
  for (std::size_t node = 0; node < down.size(); ++node) {
    if (down[node]) {
      failed.push_back(node);
    }
  }
  take_out_nodes(data, failed);
}

}  // namespace jsrin

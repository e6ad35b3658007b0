#include "periods/place_changes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "io/network/equipment.hpp"
#include "io/network/junctions.hpp"
#include "io/unfilled.hpp"
#include "jsrin/error.hpp"
#include "model/outage.hpp"
#include "periods/mean_energy.hpp"

namespace jsrin {
namespace {

/// Whether the day before the first is placed too, so that its evening holds on the first morning.
/// On a single day, a row such as "12:00,down" is rather an event; but a price has no figure of the
/// network's to fall back on.
bool starts_a_day_early(const Moments& moments, std::size_t days, bool is_price) {
  return comes_back_daily(moments) && (days > 1 || is_price);
}

/// A row without an end lasts until its place's next such row. One with an end interrupts it.
std::vector<Stay> placed_stays(Schedule& schedule, const TimelineClock& clock, std::size_t days,
                               bool early) {
  if (schedule.stays.size() * days > kMostTimedRows) {
    throw InputError(fmt::format("{}: repeated for {}, there are more rows than the limit of {}",
                                 schedule.moments.source, counted(days, "day"), kMostTimedRows));
  }
  std::vector<Stay> rows = std::move(schedule.stays);
  schedule.stays.clear();
  for (int day = early ? -1 : 0; day < static_cast<int>(days); ++day) {
    for (Stay stay : rows) {
      if (day == 0 || std::isfinite(stay.start)) {
        stay.start = clock.place(schedule.moments, stay.start, day);
        stay.end = clock.place(schedule.moments, stay.end, day);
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

/// Clock times hold on every day until `end`.
std::size_t days_for(const Moments& moments, const TimelineClock& clock, double end) {
  if (!comes_back_daily(moments)) {
    return 1;
  }
  const auto start_on = [&](int day) { return clock.place(moments, moments.times.front(), day); };
  int days =
      static_cast<int>(std::clamp<double>((end - start_on(0)) / kDay, 1, kMostTimedRows + 1));
  days += start_on(days) < end ? 1 : 0;
  return static_cast<std::size_t>(days);
}

/// `stays` are by owner.
std::span<const Stay> stays_of(std::span<const Stay> stays, std::size_t owner) {
  return {std::ranges::lower_bound(stays, owner, {}, &Stay::owner),
          std::ranges::upper_bound(stays, owner, {}, &Stay::owner)};
}

/// Energy adds up over time, so it gets its mean.
template <class Place>
void change_energy(std::span<const Stay> stays, const std::vector<PlaceChange>& rows,
                   Interval period, std::vector<Place>& places) {
  const std::span<const Stay> common = stays_of(stays, PlaceChanges::kEveryPlace);
  const MeanEnergy usual = mean_energy(common, {}, rows, period);
  for (std::size_t at = 0; at < places.size(); ++at) {
    const std::span<const Stay> own = stays_of(stays, at + 1);
    const MeanEnergy mean = own.empty() ? usual : mean_energy(common, own, rows, period);
    places[at].energy = mean.energy.of(places[at].energy);
    places[at].activation = mean.activation.of(places[at].activation);
  }
}

/// A node's price is also that of its cell, its router and the ways in at it. Other resources have
/// the price for every place.
void weigh_equipment(std::span<const Stay> stays, const std::vector<PlaceChange>& rows,
                     Interval period, InstanceData& data) {
  const std::span<const Stay> common = stays_of(stays, PlaceChanges::kEveryPlace);
  const double usual = mean_energy(common, {}, rows, period).factor;
  using Factors = std::unordered_map<std::string, double>;
  Factors by_node;
  Factors by_resource;
  for (std::size_t node = 0; node < data.nodes.size(); ++node) {
    if (const std::span<const Stay> own = stays_of(stays, node + 1); !own.empty()) {
      const std::string& id = data.nodes[node].id;
      by_node[id] = by_resource[airtime_id(id)] = by_resource[router_id(id)] =
          mean_energy(common, own, rows, period).factor;
    }
  }
  const auto factor_in = [&](const Factors& factors, const std::string& id) {
    const auto found = factors.find(id);
    return found == factors.end() ? usual : found->second;
  };
  for (Resource& resource : data.resources) {
    const double factor = factor_in(by_resource, resource.id);
    resource.energy *= factor;
    resource.activation *= factor;
  }
  for (User& user : data.users) {
    for (std::size_t way = 0; user.access && way < user.access->size(); ++way) {
      (*user.access)[way].energy *= factor_in(by_node, (*user.access)[way].node);
    }
  }
}

template <class Place>
void change_places(const std::vector<Stay>& stays, const std::vector<PlaceChange>& rows,
                   Interval period, std::vector<Place>& places, std::vector<bool>& down) {
  change_energy(stays, rows, period, places);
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
      if constexpr (std::is_same_v<Place, Link>) {
        overwrite(place.latency, row.latency);
      }
      if (!for_all && row.down && !has_own_status[at]) {
        has_own_status[at] = true;
        down[at] = false;
      }
      down[at] = down[at] || row.down.value_or(false);
    }
  }
  for (std::size_t at = 0; at < places.size(); ++at) {
    places[at].capacity = down[at] ? 0 : places[at].capacity;
  }
}

}  // namespace

bool comes_back_daily(const Moments& moments) {
  return moments.kind == TimeKind::clock && !moments.times.empty() &&
         moments.times.back() - moments.times.front() <= kDay;
}

ChangingPlaces::ChangingPlaces(ItemKind kind, PlaceChanges changes, const TimelineClock& clock,
                               double end)
    : kind_(kind), rows_(std::move(changes.rows)), line_({}) {
  const Moments& moments = changes.schedule.moments;
  const std::size_t days = days_for(moments, clock, end);
  const bool early = starts_a_day_early(moments, days, weighs_energy());
  line_ = SweepLine(placed_stays(changes.schedule, clock, days, early));
  for (int day = early ? -1 : 0; day < static_cast<int>(days); ++day) {
    for (const double time : moments.times) {
      if (day >= 0 || time > kDay) {
        times_.push_back(clock.place(moments, time, day));
      }
    }
  }
}

bool ChangingPlaces::weighs_energy() const {
  return std::any_of(rows_.begin(), rows_.end(),
                     [](const PlaceChange& row) { return !is_unfilled(row.factor); });
}

void ChangingPlaces::apply_unpriced(Interval period, InstanceData& data) {
  if (unpriced_rows_.empty()) {
    unpriced_rows_ = rows_;
    for (PlaceChange& row : unpriced_rows_) {
      row.factor = kUnfilled;
    }
  }
  apply(unpriced_rows_, period, data);
}

void ChangingPlaces::apply(const std::vector<PlaceChange>& rows, Interval period,
                           InstanceData& data) {
  std::vector<bool> down;
  if (kind_ == ItemKind::link) {
    change_places(line_.overlapping(period), rows, period, data.links, down);
    match_second_halves(data);
    return;
  }
  const std::vector<Stay>& stays = line_.overlapping(period);
  change_places(stays, rows, period, data.nodes, down);
  weigh_equipment(stays, rows, period, data);
  std::vector<std::size_t> failed;
  for (std::size_t node = 0; node < down.size(); ++node) {
    if (down[node]) {
      failed.push_back(node);
    }
  }
  take_out_nodes(data, failed);
}

}  // namespace jsrin

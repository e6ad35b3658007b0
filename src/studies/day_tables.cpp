#include "studies/day_tables.hpp"

namespace jsrin {
namespace {

/// Engineering counts in watts, whatever they cost.
const Instance& without_prices(const Period& period) {
  return period.unpriced ? *period.unpriced : period.instance;
}

}  // namespace

DayTables::DayTables(const std::filesystem::path& folder, const Period& first, bool in_hours)
    : folder_(folder), config_(folder_, without_prices(first).data(), true), in_hours_(in_hours) {}

void DayTables::add(const Period& period, const Plan& plan, const Verdict& verdict) {
  config_.add(without_prices(period), plan, verdict, period.time);
  for (auto& [place, naps] : naps_) {
    if (naps.back().next_period == periods_) {
      naps.back().until = period.time;
    }
  }
  for (const Sleeper& sleeper : sleepers_of(period.instance.data(), verdict)) {
    const int asleep = sleeper.units - sleeper.awake;
    if (asleep == 0) {
      continue;
    }
    std::vector<Nap>& naps = naps_[{sleeper.kind, sleeper.place}];
    if (naps.empty() || naps.back().next_period != periods_ || naps.back().asleep != asleep ||
        naps.back().units != sleeper.units) {
      naps.push_back({.units = sleeper.units, .asleep = asleep, .from = period.time});
    }
    naps.back().until = "end";
    naps.back().length += period.length;
    naps.back().next_period = periods_ + 1;
  }
  ++periods_;
}

void DayTables::commit() {
  TableFile& table = folder_.open("asleep.csv", "kind,place,link_id,from,until");
  table.cells(in_hours_ ? "length (h)" : "length", "wholly", "asleep_servers", "servers");
  table.end_row();
  const PlaceLabels& labels = config_.labels();
  for (const auto& [where, naps] : naps_) {
    const auto [kind, place] = where;
    for (const Nap& nap : naps) {
      table.cells(kind_word(kind), labels.name(kind, place), labels.own_id(kind, place), nap.from,
                  nap.until, nap.length, nap.asleep == nap.units ? "true" : "false");
      for (const int count : {nap.asleep, nap.units}) {
        table.cells(kind == PlaceKind::node ? std::optional<double>(count) : std::nullopt);
      }
      table.end_row();
    }
  }
  folder_.commit();
}

}  // namespace jsrin

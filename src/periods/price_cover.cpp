#include "periods/price_cover.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/tables/timed_readers.hpp"
#include "io/units.hpp"
#include "periods/place_changes.hpp"
#include "support/median.hpp"

namespace jsrin {
namespace {

/// A row that holds until the next speaks only for as long as its place's rows usually do, if no
/// next one comes or it comes far later.
void end_open_rows(std::vector<Interval>& rows) {
  std::vector<double> lengths;
  for (const Interval& row : rows) {
    if (std::isfinite(row.end - row.start)) {
      lengths.push_back(row.end - row.start);
    }
  }
  const double usual = median(lengths);
  for (Interval& row : rows) {
    if (usual > 0 && std::isfinite(row.start) && row.end - row.start > kLongGap * usual) {
      row.end = without_noise(row.start + usual);
    }
  }
}

struct Shortfall {
  double length = 0;
  Interval first;
};

Shortfall left_uncovered(std::vector<Interval> rows, Interval timeline) {
  std::ranges::sort(rows, {}, &Interval::start);
  rows.push_back({timeline.end, timeline.end});
  Shortfall shortfall;
  double reached = timeline.start;
  for (const Interval& row : rows) {
    if (const double next = std::min(row.start, timeline.end); next > reached) {
      shortfall.first = shortfall.length == 0 ? Interval{reached, next} : shortfall.first;
      shortfall.length += next - reached;
    }
    reached = std::max(reached, row.end);
  }
  return shortfall;
}

}  // namespace

void warn_of_missing_prices(const Moments& table, ItemKind kind, const std::vector<Stay>& stays,
                            const InstanceData& network, Interval timeline,
                            const TimelineClock& clock, Remarks& remarks) {
  std::map<std::size_t, std::vector<Interval>> rows_of;
  for (const Stay& stay : stays) {
    rows_of[stay.owner].push_back({stay.start, stay.end});
  }
  if (table.start_periods && !table.ends_at_last && !comes_back_daily(table)) {
    for (auto& [owner, rows] : rows_of) {
      end_open_rows(rows);
    }
  }
  const std::vector<Interval> common = rows_of[PlaceChanges::kEveryPlace];
  const Shortfall of_common = left_uncovered(common, timeline);
  const std::size_t places = kind == ItemKind::node ? network.nodes.size() : network.links.size();
  Shortfall worst;
  std::size_t without_price = 0;
  for (std::size_t place = 0; of_common.length > 0 && place < places; ++place) {
    const auto own = rows_of.find(place + 1);
    Shortfall shortfall = of_common;
    if (own != rows_of.end()) {
      own->second.insert(own->second.end(), common.begin(), common.end());
      shortfall = left_uncovered(std::move(own->second), timeline);
    } else if (common.empty()) {
      without_price += kind == ItemKind::link || network.nodes[place].capacity > 0 ? 1 : 0;
      continue;
    }
    worst = shortfall.length > worst.length ? shortfall : worst;
  }
  if (without_price > 0) {
    remarks.warnings.push_back(fmt::format(
        "{}: has no price for {}, so it counts as 1 there; add rows for the {} *, which "
        "stands for all others",
        table.source, counted(without_price, kind_name(kind)), kind_name(kind)));
  }
  const double length = timeline.end - timeline.start;
  if (without_noise(length - worst.length) < without_noise(length) && !table.times.empty()) {
    remarks.warnings.push_back(fmt::format(
        "{}: its prices cover {} of the timeline's {}: its rows are from {} to {}, and there is "
        "none for {} to {}. There an earlier price holds on, or else it counts as 1; give prices "
        "for those times, or clock times such as 08:00, which come back every day",
        table.source, shown_duration(clock.kind(), length - worst.length),
        shown_duration(clock.kind(), length), clock.shown(clock.place(table, table.times.front())),
        clock.shown(clock.place(table, table.times.back())), clock.shown(worst.first.start),
        clock.shown(worst.first.end)));
  }
}

}  // namespace jsrin

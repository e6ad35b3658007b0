#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/tables/header.hpp"
#include "io/tables/price_export.hpp"
#include "io/tables/timed_readers.hpp"
#include "io/times/row_times.hpp"

namespace jsrin {

LoadCurve read_load_curve(const Source& source, Reading& reading) {
  constexpr std::string_view kWanted = "the columns time and factor";
  adopt_columns_of_export(
      source, ItemKind::profile, [](const std::string& /*name*/) { return false; }, reading);
  const ReadingTimes with_times(reading.naming);
  Table table(source, ItemKind::profile, kWanted, reading);
  Record& row = table.row();
  if (!row.has(Key::factor) || !has_times(source, ItemKind::profile, reading.naming)) {
    refuse_header(source, ItemKind::profile, reading.naming, kWanted);
  }
  RowTimes times(source, table, reading);
  std::vector<double> factors;
  while (table.next()) {
    source.require_room(row.offset(), "rows", factors.size(), kMostTimedRows);
    if (const auto factor = row.figure(Key::factor)) {
      times.read(row).item = static_cast<std::uint32_t>(factors.size());
      factors.push_back(*factor);
    } else {
      table.pass_over_row("without a factor");
    }
  }
  Schedule schedule = std::move(times).finish();
  std::vector<Stay>& stays = schedule.stays;
  if (stays.empty()) {
    row.fail("the table has no rows");
  }
  for (Stay& stay : stays) {
    if (!std::isfinite(stay.start)) {
      source.fail(stay.offset, "the row has no time");
    }
    stay.end = kForever;
  }
  // A day may close with the time that it began with.
  const bool of_clock = schedule.moments.kind == TimeKind::clock;
  if (of_clock && stays.size() > 2 && stays.back().start == stays.front().start) {
    stays.back().start += kDay;
  }
  schedule.list_moments(source);
  schedule.sort_by_owner();
  LoadCurve curve{schedule.moments};
  curve.moments.start_periods = true;
  curve.moments.ends_at_last = curve.moments.kind != TimeKind::number && stays.size() > 2 &&
                               stays.back().start == stays.front().start + kDay;
  const double peak = *std::max_element(factors.begin(), factors.end());
  for (std::size_t position = 0; position < stays.size(); ++position) {
    if (position > 0 && stays[position].start == stays[position - 1].start) {
      schedule.refuse_same_start(source, position, "the curve");
    }
    curve.factors.push_back(factors[stays[position].item] / std::max(1.0, peak));
  }
  if (peak > 1) {
    reading.remarks.warnings.push_back(
        fmt::format("{}: the curve rises to {:.6g}, so it is divided by that, and all users are "
                    "active at its peak; --set user.demand_scale=N makes them ask for more",
                    source.name, peak));
  }
  return curve;
}

}  // namespace jsrin

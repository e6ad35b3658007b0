#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/tables/header.hpp"
#include "io/tables/price_export.hpp"
#include "io/tables/timed_readers.hpp"
#include "io/times/row_times.hpp"

namespace jsrin {

namespace {

/// The factors of one column, by row.
struct CurveColumn {
  std::string slice;  ///< empty for the factor of all
  Column* column = nullptr;
  std::size_t position = 0;
  std::vector<double> factors;
};

const Slice* slice_called(const std::string& written, const std::vector<Slice>& slices) {
  const std::string stem(trim(name_without_unit(written)));
  for (const std::string& name : {written, stem}) {
    if (const auto same = std::ranges::find(slices, name, &Slice::id); same != slices.end()) {
      return &*same;
    }
  }
  const auto alike = std::ranges::find_if(slices, [&](const Slice& slice) {
    return folded(slice.id) == folded(written) || folded(slice.id) == folded(stem) ||
           folded(slice.id + " %") == folded(written);
  });
  return alike == slices.end() ? nullptr : &*alike;
}

/// Has the columns that are named after slices read as factors. Where a map names the factor, that
/// column is for everyone, whatever the others are called.
std::vector<CurveColumn> columns_of_slices(Table& table, const std::vector<Slice>& slices,
                                           const Naming& naming) {
  std::vector<CurveColumn> found;
  if (naming.is_mapped(ItemKind::profile, Key::factor)) {
    return found;
  }
  Record& row = table.row();
  const std::vector<ColumnSample>& samples = table.samples().all();
  for (std::size_t position = 0; position < samples.size(); ++position) {
    const std::string& written = table.header()[position];
    const Slice* slice = samples[position].is_unknown() ? slice_called(written, slices) : nullptr;
    if (slice == nullptr) {
      continue;
    }
    if (std::ranges::count(found, slice->id, &CurveColumn::slice) > 0) {
      row.fail(fmt::format("the slice {} has two columns", in_quotes(slice->id)));
    }
    Column& column = row.columns().named(samples[position].written);
    const bool in_percent = written != slice->id && written.find('%') != std::string::npos;
    column.name = {.spelling = find_spelling(ItemKind::profile, "factor"),
                   .unit = in_percent ? "%" : "",
                   .mapped = true};
    column.passed_over = false;
    found.push_back({slice->id, &column, position});
  }
  return found;
}

/// Adds the row's factors to the columns, unless it has none at all. A slice's empty cell takes the
/// factor of all.
bool read_factors(Table& table, CurveColumn& usual, std::vector<CurveColumn>& of_slices) {
  Record& row = table.row();
  const bool has_usual = usual.column != nullptr;
  const std::optional<double> common = has_usual ? row.figure(Key::factor) : std::nullopt;
  const auto text_of = [&](const CurveColumn& own) {
    const bool has_cell = own.position < table.cells().size();
    return has_cell && !is_missing_figure(table.cells()[own.position]) ? table.cells()[own.position]
                                                                       : std::string();
  };
  if (!common && std::ranges::all_of(
                     of_slices, [&](const CurveColumn& own) { return text_of(own).empty(); })) {
    return false;
  }
  const auto refuse_empty = [&](const Column& column) {
    row.fail(column.title() + ": the cell is empty, but the row has other factors; fill it in");
  };
  if (has_usual && !common) {
    refuse_empty(*usual.column);
  }
  usual.factors.push_back(common.value_or(1));
  for (CurveColumn& own : of_slices) {
    const std::string text = text_of(own);
    if (text.empty() && !common) {
      refuse_empty(*own.column);
    }
    own.factors.push_back(text.empty() ? usual.factors.back() : row.figure_in({own.column, text}));
  }
  return true;
}

/// Its stays are in the order of their times.
Schedule schedule_of_curve(const Source& source, const Record& row, RowTimes times) {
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
  for (std::size_t position = 1; position < stays.size(); ++position) {
    if (stays[position].start == stays[position - 1].start) {
      schedule.refuse_same_start(source, position, "the curve");
    }
  }
  Moments& moments = schedule.moments;
  moments.start_periods = true;
  moments.ends_at_last = moments.kind != TimeKind::number && stays.size() > 2 &&
                         stays.back().start == stays.front().start + kDay;
  return schedule;
}

LoadCurve curve_of(const CurveColumn& column, const Schedule& schedule, Remarks& remarks) {
  LoadCurve curve{schedule.moments};
  const double peak = std::ranges::max(column.factors);
  for (const Stay& stay : schedule.stays) {
    curve.factors.push_back(column.factors[stay.item] / std::max(1.0, peak));
  }
  if (peak > 1) {
    remarks.warnings.push_back(
        fmt::format("{}: the curve{} rises to {:.6g}, so it is divided by that, and all users are "
                    "active at its peak; --set user.demand_scale=N makes them ask for more",
                    schedule.moments.source,
                    column.slice.empty() ? "" : " of " + in_quotes(column.slice), peak));
  }
  return curve;
}

void warn_of_steady_slices(const Source& source, const std::vector<Slice>& slices,
                           const LoadCurves& curves, Remarks& remarks) {
  std::vector<std::string> steady;
  for (const Slice& slice : slices) {
    if (!curves.by_slice.contains(slice.id)) {
      steady.push_back(in_quotes(slice.id));
    }
  }
  if (!steady.empty()) {
    remarks.warnings.push_back(
        fmt::format("{}: has no column for {}, whose demand therefore stays whole at all times; a "
                    "column factor is for all slices that have none",
                    source.name, a_few_of(steady)));
  }
}

}  // namespace

LoadCurves read_load_curves(const Source& source, const std::vector<Slice>& slices,
                            Reading& reading) {
  constexpr std::string_view kWanted =
      "the columns time and factor, or time and one for each slice";
  adopt_columns_of_export(
      source, ItemKind::profile, [](const std::string& /*name*/) { return false; }, reading);
  const ReadingTimes with_times(reading.naming);
  Table table(source, ItemKind::profile, kWanted, reading);
  Record& row = table.row();
  CurveColumn usual{.column = row.column(Key::factor)};
  std::vector<CurveColumn> of_slices = columns_of_slices(table, slices, reading.naming);
  if ((usual.column == nullptr && of_slices.empty()) ||
      !has_times(source, ItemKind::profile, reading.naming)) {
    refuse_header(source, ItemKind::profile, reading.naming, kWanted);
  }
  RowTimes times(source, table, reading);
  while (table.next()) {
    const std::size_t count = usual.factors.size();
    source.require_room(row.offset(), "rows", count, kMostTimedRows / (1 + of_slices.size()));
    if (read_factors(table, usual, of_slices)) {
      times.read(row).item = static_cast<std::uint32_t>(count);
    } else {
      table.pass_over_row("without a factor");
    }
  }
  const Schedule schedule = schedule_of_curve(source, row, std::move(times));
  LoadCurves curves{curve_of(usual, schedule, reading.remarks)};
  for (const CurveColumn& own : of_slices) {
    curves.by_slice.emplace(own.slice, curve_of(own, schedule, reading.remarks));
  }
  if (usual.column == nullptr) {
    warn_of_steady_slices(source, slices, curves, reading.remarks);
  }
  return curves;
}

}  // namespace jsrin

#include "io/tables/wide_traffic.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/network/numbers.hpp"
#include "io/tables/column_samples.hpp"
#include "io/tables/header.hpp"
#include "io/units.hpp"

namespace jsrin {
namespace {

/// The traffic of one node, or at one time.
struct TrafficColumn {
  std::size_t position = 0;
  std::string name;
  std::string unit;
};

struct WideLayout {
  Key across = Key::node;  ///< what the columns of traffic are named after
  std::vector<TrafficColumn> traffic;
  std::vector<std::size_t> others;  ///< which each unrolled row repeats
  std::vector<std::string> header;  ///< of those
  bool has_snapshots = true;
};

class UnrolledTraffic final : public CellRows {
 public:
  UnrolledTraffic(const Source& source, CsvRows rows, WideLayout layout, Remarks& remarks)
      : source_(&source),
        remarks_(&remarks),
        rows_(std::move(rows)),
        top_(rows_.cells().begin(), rows_.cells().end()),
        layout_(std::move(layout)),
        cells_(layout_.header),
        column_(layout_.traffic.size()) {
    cells_.emplace_back(key_name(ItemKind::user, layout_.across));
    cells_.emplace_back("rate");
  }

  bool next() override {
    while (column_ < layout_.traffic.size() || next_row()) {
      const TrafficColumn& column = layout_.traffic[column_++];
      const std::string_view figure = cell(column.position);
      const bool is_missing = is_missing_figure(figure);
      first_missing_ = is_missing && missing_++ == 0 ? rows_.offset() : first_missing_;
      // A snapshot of nothing but zeros still has its time.
      if (layout_.has_snapshots || !(is_missing || parse_number(figure) == 0)) {
        cells_[cells_.size() - 2] = column.name;
        cells_.back() = is_missing ? "0" : with_unit(figure, column.unit);
        return true;
      }
    }
    if (missing_ > 0) {
      remarks_->warnings.push_back(fmt::format("{}: line {}: took {} for no traffic", source_->name,
                                               source_->line(first_missing_),
                                               counted(missing_, "empty cell")));
    }
    return false;
  }

  [[nodiscard]] std::span<const std::string> cells() const override { return cells_; }
  [[nodiscard]] std::size_t offset() const override { return rows_.offset(); }
  [[nodiscard]] char separator() const override { return rows_.separator(); }

 private:
  [[nodiscard]] std::string_view cell(std::size_t position) const {
    return position < rows_.cells().size() ? std::string_view(rows_.cells()[position]) : "";
  }

  /// A comment, the totals, or the header again.
  [[nodiscard]] bool is_aside() const {
    const auto row = rows_.cells();
    return is_total(row.front()) || std::ranges::equal(row, top_) ||
           (row.size() == 1 && (row.front().starts_with('#') || row.front() == "```"));
  }

  bool take_row_of_units() {
    const auto unit_of = [&](const TrafficColumn& column) {
      const std::string_view text = cell(column.position);
      return text_in_brackets(text).empty() ? text : text_in_brackets(text);
    };
    const bool holds_units = std::ranges::all_of(
        layout_.traffic, [&](const TrafficColumn& column) { return is_unit(unit_of(column)); });
    for (TrafficColumn& column : layout_.traffic) {
      column.unit = holds_units ? std::string(unit_of(column)) : column.unit;
    }
    return holds_units;
  }

  bool next_row() {
    while (rows_.next()) {
      if (is_aside() || take_row_of_units()) {
        continue;
      }
      for (std::size_t position = 0; position < rows_.cells().size(); ++position) {
        const bool is_stray = position >= top_.size() || (position > 0 && top_[position].empty());
        if (is_stray && !cell(position).empty() && position > layout_.traffic.back().position) {
          rows_.fail(in_quotes(cell(position)) + " stands beyond the header's last column");
        }
      }
      for (std::size_t other = 0; other < layout_.others.size(); ++other) {
        cells_[other] = cell(layout_.others[other]);
      }
      column_ = 0;
      return true;
    }
    return false;
  }

  const Source* source_;
  Remarks* remarks_;
  CsvRows rows_;
  std::vector<std::string> top_;
  WideLayout layout_;
  std::vector<std::string> cells_;
  std::size_t column_;
  std::size_t missing_ = 0;
  std::size_t first_missing_ = 0;
};

/// Nothing if the name is that of no node, with or without a unit.
std::optional<TrafficColumn> column_of_node(const std::string& name, bool is_unknown,
                                            const NodeNames& nodes) {
  const auto node_called = [&](const std::string& written) -> std::optional<std::string> {
    if (nodes.find(written)) {
      return written;
    }
    return is_unknown ? nodes.id_in_other_case(written) : std::nullopt;
  };
  if (const auto node = node_called(name)) {
    return TrafficColumn{0, *node};
  }
  const std::string unit = unit_in_name(name);
  const auto node =
      unit.empty() ? std::nullopt : node_called(std::string(trim(name_without_unit(name))));
  return node ? std::optional(TrafficColumn{0, *node, unit}) : std::nullopt;
}

std::optional<TrafficColumn> column_of_time(const std::string& name) {
  const auto time = parse_number(name) ? std::nullopt : read_written_time(name);
  return (time && time->kind != TimeKind::elapsed) || read_written_span(name)
             ? std::optional(TrafficColumn{0, name})
             : std::nullopt;
}

WideLayout wide_layout(const CsvRows& header, const ColumnSamples& columns, Key across,
                       const NodeNames& nodes) {
  WideLayout layout{across};
  for (std::size_t position = 0; position < columns.all().size(); ++position) {
    const std::string& name = header.cells()[position];
    const ColumnSample& sample = columns.all()[position];
    auto column = across == Key::node ? column_of_node(name, sample.is_unknown(), nodes)
                                      : column_of_time(name);
    // A node may be called "t", but the first column is then still the time.
    if (column && (position > 0 || sample.name.spelling == nullptr)) {
      column->position = position;
      layout.traffic.push_back(std::move(*column));
    } else if (!sample.written.empty() && !is_total(name)) {
      layout.others.push_back(position);
      layout.header.push_back(sample.written);
    }
  }
  return layout;
}

/// Whether the other columns say what those of traffic leave open, and nothing that they say.
bool is_complete(WideLayout& layout, const ColumnSamples& columns) {
  const auto has = [&](std::initializer_list<Key> keys) {
    return std::any_of(layout.others.begin(), layout.others.end(), [&](std::size_t position) {
      const ColumnName& name = columns.all()[position].name;
      return std::any_of(keys.begin(), keys.end(), [&](Key key) { return name.names(key); });
    });
  };
  if (layout.traffic.empty() || layout.others.empty() || has({Key::rate})) {
    return false;
  }
  const bool has_place = has({Key::node, Key::lat, Key::x});
  if (layout.across == Key::time) {
    return has_place && layout.traffic.size() > 1 && !has({Key::time, Key::start});
  }
  layout.has_snapshots = !has({Key::start, Key::end, Key::duration});
  // Beside the columns of nodes, a first one of times can be nothing else.
  if (!has({Key::time, Key::date, Key::start}) && layout.others.front() == 0 &&
      columns.all().front().holds_times()) {
    const std::string_view unit = text_in_brackets(layout.header.front());
    layout.header.front() = unit.empty() ? "time" : fmt::format("time ({})", unit);
    return !has_place;
  }
  return !has_place && has({Key::time, Key::date, Key::start});
}

}  // namespace

std::unique_ptr<CellRows> unrolled_wide_traffic(const Source& source, const NodeNames& nodes,
                                                Reading& reading) {
  const auto header = likely_header(source, ItemKind::user, reading.naming.with_times());
  if (!header) {
    return nullptr;
  }
  const ColumnSamples columns(*header, ItemKind::user, reading.naming);
  for (const Key across : {Key::node, Key::time}) {
    WideLayout layout = wide_layout(*header, columns, across, nodes);
    if (!is_complete(layout, columns)) {
      continue;
    }
    const std::string_view each = key_name(ItemKind::user, across);
    if (!reading.is_for_timeline) {
      header->fail(fmt::format(
          "the table has a column for each {}, and so is traffic over time; give it by itself to "
          "jsrin timeline, with --users",
          each));
    }
    // The traffic of a misspelt node must not get lost.
    for (std::size_t other = 1; across == Key::node && other < layout.others.size(); ++other) {
      const ColumnSample& column = columns.all()[layout.others[other]];
      if (column.is_unknown() && column.holds_figures() && !column.holds_times()) {
        header->fail("the table has a column for each node, but " + nodes.why_not(column.written));
      }
    }
    layout.has_snapshots = layout.has_snapshots && !reading.lifetime;
    reading.remarks.figures.push_back(
        fmt::format("read {} as traffic with a column for each {}", source.name, each));
    return std::make_unique<UnrolledTraffic>(source, *header, std::move(layout), reading.remarks);
  }
  return nullptr;
}

}  // namespace jsrin

#include "experiment/row.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "io/tables/csv_rows.hpp"
#include "jsrin/error.hpp"

namespace jsrin::experiment {
namespace {

bool names_release(const Columns& columns) {
  return columns.version >= 3;
}

/// The dot keeps the release's heading apart from any name that a function's measure may have.
std::vector<std::string> closing_headings(const Columns& columns) {
  if (names_release(columns)) {
    return {"message", "jsrin.version", "format", "spec"};
  }
  return {"message", "format", "spec"};
}

std::string format_of(const Columns& columns) {
  return fmt::format("jsrin-results/{}", columns.version);
}

/// The cells that say which run a row is.
std::vector<std::string> identity_cells(const Spec& spec, std::size_t run) {
  const RunKey key = spec.key(run);
  std::vector<std::string> cells = setting_cells(spec, key.setting);
  cells.insert(cells.begin(), std::to_string(run));
  cells.push_back(std::to_string(spec.seeds[key.seed]));
  cells.push_back(text_cell(spec.methods[key.method].name));
  return cells;
}

std::vector<std::string> split_row(std::string_view line) {
  const Source source{"the row", line};
  CsvRows rows(source, ',');
  rows.next();
  return {rows.cells().begin(), rows.cells().end()};
}

std::vector<std::string> headings(const Spec& spec, const Columns& columns) {
  std::vector<std::string> cells{"run"};
  std::transform(spec.varied.begin(), spec.varied.end(), std::back_inserter(cells), text_cell);
  cells.insert(cells.end(), {"seed", "method", "status"});
  std::ranges::copy(columns.measures(), std::back_inserter(cells));
  std::ranges::copy(closing_headings(columns), std::back_inserter(cells));
  return cells;
}

/// How many cells come before the further measures.
std::size_t fixed_width(const Spec& spec, const Columns& columns) {
  return spec.varied.size() + 4 + columns.fixed().size();
}

/// Those between the fixed measures and the closing cells.
std::span<const std::string> further_cells(const Spec& spec, const Columns& columns,
                                           std::span<const std::string> cells) {
  const std::size_t others = fixed_width(spec, columns) + closing_headings(columns).size();
  return cells.size() > others ? cells.subspan(fixed_width(spec, columns), cells.size() - others)
                               : std::span<const std::string>();
}

bool is_taken(const Spec& spec, const std::string& name) {
  return std::ranges::count(headings(spec, {}), name) > 0;
}

bool may_be_further(const Spec& spec, const std::string& name) {
  return name.starts_with(kAcceptancePrefix) ? name == text_cell(name)
                                             : is_identifier(name) && !is_taken(spec, name);
}

std::string line_with(const Sweep::State& sweep, const Row& row, const Columns& columns,
                      const std::vector<std::string>& further) {
  std::vector<std::string> cells = identity_cells(sweep.spec, row.run);
  cells.push_back(row.status);
  std::ranges::transform(std::span(row.measures).first(columns.fixed().size()),
                         std::back_inserter(cells), number_cell);
  cells.insert(cells.end(), further.begin(), further.end());
  cells.push_back(text_cell(row.message));
  if (names_release(columns)) {
    cells.push_back(text_cell(row.made_by));
  }
  cells.insert(cells.end(), {format_of(columns), sweep.fingerprint});
  return csv_line(cells);
}

std::optional<double> read_measure(std::string_view name, const std::string& cell) {
  const std::optional<double> value = parse_number(cell);
  if (!cell.empty() && !value) {
    throw InputError(fmt::format("{}: {} is not a number", name, in_quotes(cell)));
  }
  return value;
}

/// All but the further measures, which take so many cells.
Row read_fixed_cells(const Sweep::State& sweep, const std::vector<std::string>& cells,
                     const Columns& columns, std::size_t further) {
  const std::size_t message_column = fixed_width(sweep.spec, columns) + further;
  const std::size_t width = message_column + closing_headings(columns).size();
  if (cells.size() != width) {
    throw InputError(fmt::format("expected {} cells, found {}", width, cells.size()));
  }
  if (cells[width - 2] != format_of(columns)) {
    throw InputError(fmt::format("the row is not in the format {}", format_of(columns)));
  }
  if (cells.back() != sweep.fingerprint) {
    throw InputError(
        "the spec, or a file that it names, has changed since this row was written; restore it, "
        "or write to another file");
  }
  const std::size_t status_column = sweep.spec.varied.size() + 3;
  Row row{.status = cells[status_column],
          .message = cells[message_column],
          .made_by = names_release(columns) ? cells[message_column + 1] : ""};
  std::from_chars(cells[0].data(), cells[0].data() + cells[0].size(), row.run);
  const std::vector<std::string> identity = identity_cells(sweep.spec, row.run);
  if (!std::equal(identity.begin(), identity.end(), cells.begin())) {
    throw InputError(
        "the row's settings, seed and method are not as the sweep wrote them; was the file edited, "
        "or saved in an encoding other than UTF-8?");
  }
  if (!row.succeeded() && row.status != "failed" && row.status != "invalid") {
    throw InputError("unknown status " + in_quotes(row.status));
  }
  for (std::size_t measure = 0; measure < columns.fixed().size(); ++measure) {
    row.measures[measure] = read_measure(kMeasures[measure], cells[status_column + 1 + measure]);
  }
  return row;
}

void read_further(const std::string& name, const std::string& cell, Row& row) {
  if (const std::optional<double> value = read_measure(name, cell)) {
    row.further[name] = *value;
  }
}

}  // namespace

std::optional<double> Row::measure(const std::string& name) const {
  if (const auto* fixed = std::ranges::find(kMeasures, name); fixed != kMeasures.end()) {
    return measures[fixed - kMeasures.begin()];
  }
  const auto found = further.find(name);
  return found == further.end() ? std::nullopt : std::optional(found->second);
}

std::span<const std::string_view> Columns::fixed() const {
  return std::span(kMeasures).first(version == 1 ? kMeasuresOfVersionOne : kMeasures.size());
}

std::vector<std::string> Columns::measures() const {
  std::vector<std::string> names(fixed().begin(), fixed().end());
  names.insert(names.end(), further.begin(), further.end());
  return names;
}

Columns Columns::widened_for(const Row& row) const {
  if (version == 1) {
    return *this;
  }
  std::set<std::string> names(further.begin(), further.end());
  for (const auto& [name, value] : row.further) {
    names.insert(name);
  }
  Columns wider{version, {names.begin(), names.end()}};
  std::stable_partition(wider.further.begin(), wider.further.end(), [](const std::string& name) {
    return name.starts_with(kAcceptancePrefix);
  });
  return wider;
}

void require_measure_name(const Spec& spec, const std::string& name) {
  if (!is_identifier(name)) {
    throw InputError(fmt::format("the measure {}: {}", in_quotes(name), kIdentifierRule));
  }
  if (is_taken(spec, name)) {
    throw InputError(
        fmt::format("the measure {}: the results have a column of this name", in_quotes(name)));
  }
}

std::string text_cell(std::string_view text) {
  const std::string cell = printable(trim(text));
  const bool formula = cell.find_first_of("=+-@") == 0;
  return formula ? "'" + cell : cell;
}

std::string number_cell(std::optional<double> number) {
  return number && std::isfinite(*number) ? fmt::format("{:.15g}", *number + 0.0) : "";
}

std::vector<std::string> setting_cells(const Spec& spec, std::size_t setting) {
  std::vector<std::string> cells;
  cells.reserve(spec.varied.size());
  for (const std::string& name : spec.varied) {
    const std::string& value = spec.settings[setting].values.at(name);
    // Only a parameter can be a negative number, which is no formula.
    const bool is_number = name.starts_with(kParameterPrefix) && parse_number(value);
    cells.push_back(is_number ? value : text_cell(value));
  }
  return cells;
}

std::string csv_line(const std::vector<std::string>& cells) {
  std::string line;
  for (const std::string& cell : cells) {
    const std::string quote = cell.find_first_of(",;\"") == std::string::npos ? "" : "\"";
    line += quote;
    for (const char letter : cell) {
      line.append(letter == '"' ? 2 : 1, letter);
    }
    line += quote + ",";
  }
  line.back() = '\n';
  return line;
}

std::string header_line(const Spec& spec, const Columns& columns) {
  return csv_line(headings(spec, columns));
}

std::optional<Columns> parse_header(const Spec& spec, std::string_view line) {
  if (!line.starts_with("run,") || std::ranges::count(line, '"') % 2 != 0) {
    return std::nullopt;
  }
  const std::vector<std::string> cells = split_row(line);
  const auto is_possible = [&](const std::string& name) { return may_be_further(spec, name); };
  for (int version = kResultsVersion; version >= 1; --version) {
    Columns columns{version};
    if (version > 1) {
      const std::span<const std::string> further = further_cells(spec, columns, cells);
      columns.further.assign(further.begin(), further.end());
    }
    const std::set distinct(columns.further.begin(), columns.further.end());
    if (cells == headings(spec, columns) && std::ranges::all_of(distinct, is_possible) &&
        distinct.size() == columns.further.size()) {
      return columns;
    }
  }
  return std::nullopt;
}

std::string row_line(const Sweep::State& sweep, const Row& row, const Columns& columns) {
  std::vector<std::string> further;
  further.reserve(columns.further.size());
  for (const std::string& name : columns.further) {
    further.push_back(number_cell(row.measure(name)));
  }
  return line_with(sweep, row, columns, further);
}

Row parse_row(const Sweep::State& sweep, std::string_view line, const Columns& columns) {
  const std::vector<std::string> cells = split_row(line);
  Row row = read_fixed_cells(sweep, cells, columns, columns.further.size());
  const std::span<const std::string> further = further_cells(sweep.spec, columns, cells);
  for (std::size_t position = 0; position < further.size(); ++position) {
    read_further(columns.further[position], further[position], row);
  }
  return row;
}

std::string row_line(const Sweep::State& sweep, const Row& row) {
  std::vector<std::string> further;
  for (const auto& [name, value] : row.further) {
    further.insert(further.end(), {name, number_cell(value)});
  }
  return line_with(sweep, row, {}, further);
}

Row parse_row(const Sweep::State& sweep, std::string_view line) {
  const std::vector<std::string> cells = split_row(line);
  // A caller may have kept rows that an earlier release gave it.
  Columns columns;
  for (int earlier = 1; earlier < kResultsVersion; ++earlier) {
    if (cells.size() > 1 && cells[cells.size() - 2] == format_of({earlier})) {
      columns.version = earlier;
    }
  }
  if (columns.version == 1) {
    return read_fixed_cells(sweep, cells, columns, 0);
  }
  const std::span<const std::string> further = further_cells(sweep.spec, columns, cells);
  Row row = read_fixed_cells(sweep, cells, columns, further.size() / 2 * 2);
  for (std::size_t position = 0; position < further.size(); position += 2) {
    if (!may_be_further(sweep.spec, further[position])) {
      throw InputError(in_quotes(further[position]) + " is not the name of a measure");
    }
    read_further(further[position], further[position + 1], row);
  }
  return row;
}

}  // namespace jsrin::experiment

#include "io/tables/header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bitset>
#include <tuple>

#include "io/network/numbers.hpp"
#include "io/network/other_formats.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

constexpr std::size_t kLinesSearched = 50;
constexpr std::size_t kBytesSearched = 1U << 18U;

/// Keys named; then cells, since a title may well name as many keys as a header does; then keys
/// named for certain.
using HeaderScore = std::tuple<std::size_t, std::size_t, std::size_t>;

/// Empty for quotes that make no sense with this separator, or that stand in a title.
std::vector<std::string> filled_cells(const Source& source, char separator, std::size_t start) {
  CsvRows rows(source, separator, start);
  try {
    rows.next();
  } catch (const InputError&) {
    return {};
  }
  std::vector<std::string> cells(rows.cells().begin(), rows.cells().end());
  std::erase(cells, "");
  return cells;
}

HeaderScore header_score(const std::vector<std::string>& cells, ItemKind kind,
                         const Naming& naming) {
  std::bitset<kKeyCount> named;
  std::size_t certain = 0;
  for (const std::string& cell : cells) {
    if (const ColumnName name = naming.read(kind, cell); name.spelling != nullptr) {
      named.set(static_cast<std::size_t>(name.spelling->key));
      certain += name.is_guess() ? 0 : 1;
    }
  }
  return {named.count(), named.none() ? 0 : std::min<std::size_t>(cells.size(), 2), certain};
}

struct WidestRow {
  std::vector<std::string> cells;
  char separator = 0;
  std::size_t start = 0;
};

/// The first of the widest rows near the top. Spaces separate only where nothing else does.
WidestRow widest_row(const Source& source) {
  constexpr std::size_t kLinesTried = 10;
  WidestRow widest;
  for (const std::string_view separators : {kSeparators, std::string_view(" ")}) {
    std::size_t start = skip_blanks_and_comments(source.text, 0);
    const std::size_t lines = separators == " " ? 1 : kLinesTried;
    for (std::size_t line = 0; line < lines && start < source.text.size(); ++line) {
      for (const char separator : separators) {
        auto cells = filled_cells(source, separator, start);
        // A matrix's top row is one short, for its empty corner.
        const std::size_t corner =
            widest.cells.size() > 1 && source.text[widest.start] == separator ? 1 : 0;
        if (cells.size() > widest.cells.size() + corner) {
          widest = {std::move(cells), separator, start};
        }
      }
      start += rest_of_line(source.text, start).size() + 1;
    }
    if (widest.cells.size() > 1) {
      break;
    }
  }
  return widest;
}

/// Empty if the file is like none of our other tables.
std::string other_table(const Source& source, ItemKind kind, const Naming& naming) {
  const auto names = [&](ItemKind other, std::initializer_list<Key> keys) {
    return other != kind && header_names(source, other, naming, keys);
  };
  if (names(ItemKind::user, {Key::node, Key::rate}) ||
      names(ItemKind::user, {Key::node, Key::slice})) {
    return "a table of users, which goes with --users";
  }
  if (!naming.reads_times() &&
      header_names(source, ItemKind::node, naming.with_times(), {Key::time, Key::factor})) {
    return "a table of prices or carbon, which jsrin timeline takes with --nodes";
  }
  if (kind != ItemKind::quota && names(ItemKind::slice, {Key::min_share})) {
    return "a table of slices, which goes with --slices";
  }
  if (names(ItemKind::link, {Key::from, Key::to})) {
    return "a table of links, which is given as the network";
  }
  return names(ItemKind::node, {Key::id, Key::capacity})
             ? "a table of nodes, which goes with --nodes"
             : "";
}

}  // namespace

std::optional<CsvRows> find_header(const Source& source, ItemKind kind, const Naming& naming) {
  const std::size_t first = std::min(source.text.find_first_not_of(" \t\n"), source.text.size());
  const Source head{source.name, source.text.substr(0, first + kBytesSearched)};
  std::optional<CsvRows> best;
  HeaderScore best_score;
  std::size_t start = head.text.substr(0, first).rfind('\n') + 1;
  for (std::size_t line = 0; line < kLinesSearched && start < head.text.size(); ++line) {
    for (const char separator : kSeparators) {
      const auto score = header_score(filled_cells(head, separator, start), kind, naming);
      if (score > best_score) {
        best_score = score;
        best.emplace(source, separator, start);
      }
    }
    start += rest_of_line(head.text, start).size() + 1;
  }
  if (best) {
    best->next();
  }
  return best;
}

std::optional<CsvRows> likely_header(const Source& source, ItemKind kind, const Naming& naming) {
  if (auto header = find_header(source, kind, naming)) {
    return header;
  }
  const WidestRow widest = widest_row(source);
  if (widest.cells.size() < 2 || widest.separator == ' ') {
    return std::nullopt;
  }
  // Blanks before the first cell may be separators.
  CsvRows rows(source, widest.separator, source.text.substr(0, widest.start).rfind('\n') + 1);
  rows.next();
  return rows;
}

bool header_names(const Source& source, ItemKind kind, const Naming& naming,
                  std::initializer_list<Key> keys) {
  const auto header = find_header(source, kind, naming);
  return header && std::all_of(keys.begin(), keys.end(), [&](Key key) {
           return std::any_of(
               header->cells().begin(), header->cells().end(),
               [&](const std::string& cell) { return naming.read(kind, cell).names(key); });
         });
}

bool is_total(std::string_view name) {
  if (name.empty() || (name.back() >= '0' && name.back() <= '9')) {
    return false;  // most ids end in a digit, and a million rows each ask
  }
  const std::string word = lower_case(name);
  return word == "total" || word == "totals" || word == "grand total" || word == "sum";
}

void refuse_header(const Source& source, ItemKind kind, const Naming& naming,
                   std::string_view wanted, std::string_view key) {
  if (trim(source.text).empty()) {
    source.fail(0, "the file is empty");
  }
  if (const auto format = other_format(source.text)) {
    source.fail(0, "the file looks like " + *format);
  }
  if (const auto markup = markup_for_table(source.text)) {
    source.fail(0, "the file is " + *markup);
  }
  auto [cells, separator, top] = widest_row(source);
  const bool has_figure = std::any_of(cells.begin(), cells.end(), [](const std::string& cell) {
    return read_written_number(cell).has_value();
  });
  for (std::string& cell : cells) {
    cell = in_quotes(cell);
  }
  const std::string listed = a_few_of(cells, kMostColumnsShown);
  std::string found = fmt::format("found the columns {}", listed);
  std::string advice = fmt::format(
      "Rename the columns, or name them as in --map {}.{}=NAME. A matrix has the same names in its "
      "first row and its first column",
      kind_name(kind),
      !key.empty()                ? key
      : kind == ItemKind::link    ? "from"
      : kind == ItemKind::profile ? "factor"
      : kind == ItemKind::user    ? "node"
                                  : "id");
  if (kind == ItemKind::group) {
    advice = "Rename the columns";
  } else if (kind >= ItemKind::quota || (naming.reads_times() && kind != ItemKind::user)) {
    advice.erase(advice.find(". A matrix"));
  }
  if (separator == ' ' || has_figure) {
    found = has_figure ? "found no header row; the first row holds " + listed : found;
    found += separator == ' ' ? ", with only spaces between" : "";
    advice =
        "A table needs a row of names on top, and commas, semicolons or tabs between its cells";
  } else if (const std::string other = other_table(source, kind, naming); !other.empty()) {
    // An export of prices may call its times "from" and "to".
    advice = fmt::format("This looks like {}{}", other, key.empty() ? "" : ". " + advice);
  }
  source.fail(0, fmt::format("{}; expected {}. {}", found, wanted, advice));
}

void refuse_sections(const Source& source) {
  constexpr std::size_t kLongestHeading = 40;
  constexpr auto kHeadings = std::to_array<std::string_view>(
      {"links", "edges", "nodes", "sites", "demands", "users", "interfacestable", "nodestable"});
  std::vector<std::string> headings;
  std::size_t last = 0;
  for (std::size_t start = 0; start < source.text.size();) {
    const std::string_view line = rest_of_line(source.text, start);
    const std::string_view cell = line.substr(0, line.find_last_not_of(",;\t| ") + 1);
    if (cell.size() < kLongestHeading &&
        cell.find_first_of(kSeparators) == std::string_view::npos) {
      // A heading may count its rows, as in "NODES 12".
      const std::string word = plain_name(cell.substr(0, cell.find_last_not_of("0123456789") + 1));
      if (!cell.starts_with('#') &&
          std::find(kHeadings.begin(), kHeadings.end(), word) != kHeadings.end()) {
        headings.push_back(in_quotes(cell));
        last = start;
      }
    }
    start += line.size() + 1;
  }
  if (headings.size() > 1) {
    constexpr std::string_view kAdvice =
        "Make each a sheet of a workbook, or a file of its own: the links, with the columns from "
        "and to, as the network, and the others for --nodes and --users";
    source.fail(last, fmt::format("the file holds several tables, under the headings {}. {}",
                                  a_few_of(headings), kAdvice));
  }
}

}  // namespace jsrin

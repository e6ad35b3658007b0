// How a record takes the attributes of a graph's node or edge.
#include <algorithm>

#include "io/json_writer.hpp"
#include "io/network/record.hpp"
#include "io/units.hpp"

namespace jsrin {
namespace {

/// Of the names that lead to an attribute inside others, as in "resources.cpu".
constexpr std::size_t kLongestPath = 100;

}  // namespace

std::string attribute_text(const Json& value) {
  return value.kind == Json::Kind::string ? value.text : json_text(value);
}

/// A graph has many attributes that are none of our business; only its figures are missed, and a
/// unit that stands apart from them, as in `capacity 10 unit "Gbps"`.
void Record::pass_over(Column& column, std::string_view text) {
  if (column.passed_over) {
    return;
  }
  const bool matters =
      read_written_figure(text) ||
      (lower_case(column.written).find("unit") != std::string::npos && is_unit(text));
  column.passed_over = matters && !is_bookkeeping(column.written);
}

void Record::load(const Json& object) {
  of_graph_ = true;
  start_row(object.offset);
  if (object.kind != Json::Kind::object) {
    fail("expected a node or an edge with its attributes");
  }
  const std::vector<const Json*> loaded = load_figures_with_units(object);
  for (const Json& member : object.items) {
    if (std::find(loaded.begin(), loaded.end(), &member) == loaded.end()) {
      load_attribute(member.key, member);
    }
  }
  for (Cell& each : cells_) {
    each.column = each.text.empty() ? nullptr : each.column;
  }
}

/// The member of that plain name. For an empty one, the only member that can be in the unit.
const Json* Record::figure_for_unit(const Json& object, const std::string& name,
                                    std::string_view unit) {
  const Spelling* meant = find_spelling(kind_, name);
  std::vector<const Json*> fitting;
  for (const Json& figure : object.items) {
    const ColumnName& own = columns_.named(figure.key).name;
    if (own.spelling == nullptr || !takes_unit(own.spelling->key) ||
        figure.kind == Json::Kind::null) {
      continue;
    }
    if (name.empty()
            ? converts(own.spelling->key, unit)
            : plain_name(figure.key) == name || (meant != nullptr && own.names(meant->key))) {
      fitting.push_back(&figure);
    }
  }
  return fitting.empty() || (name.empty() && fitting.size() > 1) ? nullptr : fitting.front();
}

/// As in `capacity 10 capacity_unit "Gbps"`. Returns the members that it has used.
std::vector<const Json*> Record::load_figures_with_units(const Json& object) {
  std::vector<const Json*> loaded;
  for (const Json& unit : object.items) {
    const std::optional<std::string>& name = columns_.named(unit.key).unit_of;
    if (!name || !is_unit_of_figure(trim(unit.text))) {
      continue;
    }
    if (const Json* figure = figure_for_unit(object, *name, trim(unit.text))) {
      put(columns_.named(figure->key), with_unit(trim(attribute_text(*figure)), trim(unit.text)));
      loaded.insert(loaded.end(), {figure, &unit});
    }
  }
  return loaded;
}

void Record::load_attribute(const std::string& name, const Json& value) {
  Column& column = columns_.named(name);
  const Spelling* spelling = column.name.spelling;
  const bool is_plain = value.kind != Json::Kind::object && value.kind != Json::Kind::list;
  if (spelling != nullptr && (is_plain || !is_on_trial(column))) {
    const std::string text = value.kind == Json::Kind::null ? "" : attribute_text(value);
    put(column, is_figure(spelling->key) || trim(text).empty() ? trim(text) : text);
  } else if (is_plain) {
    pass_over(column, trim(attribute_text(value)));
  } else if (value.kind == Json::Kind::list) {
    pass_over(column, value.items.empty() ? "" : attribute_text(value.items.front()));
  } else if (name != "meta" && name.size() < kLongestPath && !is_bookkeeping(name)) {
    for (const Json& member : value.items) {
      load_attribute(name + "." + member.key, member);
    }
  }
}

}  // namespace jsrin

#include "io/tables/quota_places.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "io/tables/header.hpp"

namespace jsrin {
namespace {

constexpr std::array kNamingKeys{Key::member, Key::node, Key::link};

bool means_everywhere(std::string_view name) {
  const std::string word = lower_case(name);
  return word == "*" || word == "all" || word == "everywhere";
}

/// "Area" and "Port" of "Area = Port".
std::optional<std::pair<std::string, std::string>> condition_in(std::string_view text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos) {
    return std::nullopt;
  }
  return std::pair<std::string, std::string>(trim(text.substr(0, equals)),
                                             trim(text.substr(equals + 1)));
}

}  // namespace

std::vector<std::string> columns_sought_by_quotas(const Source& source, const Naming& naming) {
  auto rows = find_header(source, ItemKind::quota, naming);
  if (!rows) {
    return {};
  }
  std::vector<std::string> sought;
  std::ranges::copy_if(rows->cells(), std::back_inserter(sought), [&](const std::string& name) {
    return naming.read(ItemKind::quota, name).spelling == nullptr;
  });
  while (rows->next()) {
    for (const std::string& cell : rows->cells()) {
      if (const auto condition = condition_in(cell)) {
        sought.push_back(condition->first);
      }
    }
  }
  return sought;
}

QuotaPlaces::QuotaPlaces(Table& table, const InstanceData& data, const LinkNames& names,
                         const NodeTraits& traits)
    : table_(table), row_(table.row()), data_(data), names_(names), traits_(traits) {
  const std::vector<ColumnSample>& columns = table.samples().all();
  for (std::size_t position = 0; position < columns.size(); ++position) {
    if (columns[position].is_unknown() && traits.has(columns[position].written)) {
      trait_columns_.push_back(position);
    }
  }
}

bool QuotaPlaces::has_columns() const {
  return std::ranges::any_of(kNamingKeys, [&](Key key) { return row_.has(key); }) ||
         (row_.has(Key::from) && row_.has(Key::to)) || !trait_columns_.empty();
}

QuotaPlace QuotaPlaces::of_row() const {
  const auto is_filled = [&](Key key) {
    return !is_missing_figure(row_.text(key)) || names_.nodes().find(row_.text(key));
  };
  const bool has_ends = is_filled(Key::from) || is_filled(Key::to);
  std::vector<Key> filled;
  // Beside its ends, a link's name is the planner's own, such as "L17".
  std::ranges::copy_if(kNamingKeys, std::back_inserter(filled),
                       [&](Key key) { return is_filled(key) && !(has_ends && key == Key::link); });
  if (filled.size() + (has_ends ? 1 : 0) > 1) {
    row_.fail("the row names two places; give each a row of its own");
  }
  if (has_ends) {
    return {QuotaPlace::Reach::named, {}, names_.between_ends(row_)};
  }
  if (!filled.empty()) {
    return named_by(filled.front());
  }
  std::vector<Condition> conditions = conditions_in_other_columns();
  if (conditions.empty()) {
    row_.fail("the row names no place; name one, or write all for the slice's own figures");
  }
  return selected_by(std::move(conditions));
}

QuotaPlace QuotaPlaces::named_by(Key key) const {
  const std::string& name = row_.text(key);
  if (const auto node = key == Key::link ? std::nullopt : names_.nodes().find(name)) {
    return {QuotaPlace::Reach::named, {*node}};
  }
  const LinkNames::Found found = names_.find(name);
  if (key != Key::node && !found.links.empty()) {
    return {QuotaPlace::Reach::named, {}, found.links};
  }
  std::vector<Condition> conditions = conditions_in_other_columns();
  if (means_everywhere(name) && key == Key::link) {
    const QuotaPlace area = selected_by(std::move(conditions));
    return {QuotaPlace::Reach::selected,
            {},
            area.reach == QuotaPlace::Reach::everywhere ? every_link() : area.links};
  }
  if (means_everywhere(name)) {
    return selected_by(std::move(conditions));
  }
  if (const auto condition = key == Key::link ? std::nullopt : condition_in(name)) {
    conditions.push_back(*condition);
    return selected_by(std::move(conditions));
  }
  if (key == Key::link || (key == Key::member && found.names_a_node)) {
    row_.fail(key, found.why_not);
  }
  const std::string column = traits_.column_with(name);
  row_.fail(key, names_.nodes().why_not(name) +
                     (column.empty() ? ""
                                     : fmt::format("; for all nodes with that value, write {}={}",
                                                   printable(column), printable(name))));
}

std::vector<QuotaPlaces::Condition> QuotaPlaces::conditions_in_other_columns() const {
  const auto cells = table_.cells();
  std::vector<Condition> conditions;
  for (const std::size_t position : trait_columns_) {
    if (position < cells.size() && !cells[position].empty()) {
      conditions.emplace_back(table_.header()[position], cells[position]);
    }
  }
  return conditions;
}

QuotaPlace QuotaPlaces::selected_by(std::vector<Condition> conditions) const {
  std::erase_if(conditions, [&](const Condition& each) {
    return means_everywhere(each.second) && traits_.nodes_with(each.first, each.second).empty();
  });
  if (conditions.empty()) {
    return {};
  }
  std::set<std::string> ids;
  for (const auto& [column, value] : conditions) {
    std::set<std::string> fitting = traits_.nodes_with(column, value);
    if (fitting.empty()) {
      row_.fail(traits_.why_none(column, value));
    }
    std::erase_if(fitting,
                  [&](const std::string& id) { return !ids.empty() && !ids.contains(id); });
    if (fitting.empty()) {
      row_.fail("no node has all of the row's values together; empty a cell, or write all in it");
    }
    ids = std::move(fitting);
  }
  QuotaPlace place{QuotaPlace::Reach::selected, {}, every_link()};
  std::erase_if(place.links, [&](std::size_t link) {
    return !ids.contains(data_.links[link].from) ||
           !ids.contains(data_.links[names_.halves(link).back()].to);
  });
  for (std::size_t node = 0; node < data_.nodes.size(); ++node) {
    if (ids.contains(data_.nodes[node].id)) {
      place.nodes.push_back(node);
    }
  }
  return place;
}

std::vector<std::size_t> QuotaPlaces::every_link() const {
  std::vector<std::size_t> links;
  for (std::size_t link = 0; link < data_.links.size(); ++link) {
    if (names_.first_half(link) == link) {
      links.push_back(link);
    }
  }
  return links;
}

}  // namespace jsrin

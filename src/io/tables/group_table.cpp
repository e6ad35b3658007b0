#include "io/tables/group_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "io/network/link_names.hpp"
#include "io/network/numbers.hpp"
#include "io/tables/header.hpp"
#include "io/tables/table.hpp"

namespace jsrin {
namespace {

constexpr std::string_view kGroupColumns =
    "a column group, and a column node, a column link, or the columns from and to";

/// Adds the members that one cell names to a group.
class MemberReader {
 public:
  /// Without a key, the cell is in the column of resources.
  MemberReader(const Instance& instance, const LinkNames& names, const Record& row,
               std::optional<Key> key, RiskGroup& group)
      : instance_(instance), names_(names), row_(row), key_(key), group_(group) {}

  /// A name may hold a separator, so the text is only split where it is no name.
  void add(std::string_view text, std::size_t depth = 0) {
    constexpr std::array<std::string_view, 3> kSplits{";|\n", ",", " "};
    const std::string name(trim(text));
    if (add_one(name) || name.empty() || (depth == 0 && is_missing_figure(name))) {
      return;
    }
    for (; depth < kSplits.size(); ++depth) {
      const std::vector<std::string> parts = split(name, kSplits[depth]);
      // Spaces also stand inside a misspelt "New York", which should be quoted whole.
      const bool is_list = kSplits[depth] != " " || (!parts.empty() && add_one(parts.front()) &&
                                                     name.find(" - ") == std::string::npos);
      if (is_list && (parts.size() != 1 || parts.front() != name)) {
        for (const std::string& part : parts) {
          add(part, depth + 1);
        }
        return;
      }
    }
    if (!key_) {
      row_.fail("there is no resource " + in_quotes(name));
    }
    const LinkNames::Found found = names_.find(name);
    const bool as_link = key_ == Key::link || (key_ == Key::member && found.names_a_node);
    const bool may_be_resource = key_ == Key::member && !instance_.data().resources.empty();
    row_.fail(*key_, (as_link ? found.why_not : names_.nodes().why_not(name)) +
                         (may_be_resource ? "; no resource has that name either" : ""));
  }

 private:
  /// Without the brackets and quotes of a list that Python wrote.
  static std::vector<std::string> split(std::string_view text, std::string_view marks) {
    const bool bracketed = text.starts_with('[') && text.ends_with(']');
    text = bracketed ? text.substr(1, text.size() - 2) : text;
    std::vector<std::string> parts;
    for (std::size_t start = 0; start < text.size();) {
      const std::size_t end = std::min(text.find_first_of(marks, start), text.size());
      const std::string_view part = trim(text.substr(start, end - start));
      const bool quoted = part.size() > 1 && part.front() == part.back() &&
                          (part.front() == '\'' || part.front() == '"');
      parts.emplace_back(quoted && part.find(part.front(), 1) == part.size() - 1
                             ? part.substr(1, part.size() - 2)
                             : part);
      start = end + 1;
    }
    return parts;
  }

  bool add_resource(const std::string& name) {
    const std::optional<std::size_t> resource = instance_.find_resource(name);
    if (resource) {
      group_.resources.insert(*resource);
    }
    return resource.has_value();
  }

  bool add_one(const std::string& name) {
    if (!key_) {
      return add_resource(name);
    }
    if (const auto node = key_ == Key::link ? std::nullopt : names_.nodes().find(name)) {
      group_.nodes.insert(*node);
      return true;
    }
    if (key_ != Key::link && key_ != Key::member) {
      return false;
    }
    const std::vector<std::size_t> links = names_.find(name).links;
    group_.links.insert(links.begin(), links.end());
    return !links.empty() || (key_ == Key::member && add_resource(name));
  }

  const Instance& instance_;
  const LinkNames& names_;
  const Record& row_;
  std::optional<Key> key_;
  RiskGroup& group_;
};

/// For an instance without resources, a column of this name is the planner's own.
std::optional<std::size_t> column_of_resources(const Table& table, const InstanceData& data) {
  constexpr std::array<std::string_view, 3> kNames{"resource", "resources", "resourceid"};
  for (std::size_t column = 0; column < table.header().size() && !data.resources.empty();
       ++column) {
    std::string name = lower_case(trim(table.header()[column]));
    std::erase_if(name,
                  [](char letter) { return letter == ' ' || letter == '_' || letter == '-'; });
    if (std::ranges::count(kNames, name) > 0) {
      return column;
    }
  }
  return std::nullopt;
}

/// For the links between two ends, the group of each row that names those ends.
using GroupsByEnds = std::map<std::vector<std::size_t>, std::vector<std::size_t>>;

/// Parallel links that have a row each go to their rows' groups in order, as when the table of
/// links itself has a column of ducts. Any other row means all links between its ends.
void add_links_by_ends(const GroupsByEnds& by_ends, const LinkNames& names,
                       std::vector<RiskGroup>& groups) {
  for (const auto& [links, rows] : by_ends) {
    const std::vector<std::size_t> parallel = names.without_ways_back(links);
    const bool one_each = rows.size() == parallel.size() &&
                          names.without_ways_back(names.beside(links.front())) == parallel;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (one_each) {
        groups[rows[row]].links.insert(parallel[row]);
      } else {
        groups[rows[row]].links.insert(links.begin(), links.end());
      }
    }
  }
}

}  // namespace

std::vector<RiskGroup> read_group_table(const Source& source, const Instance& instance,
                                        Reading& reading) {
  const InstanceData& data = instance.data();
  Table table(source, ItemKind::group, kGroupColumns, reading);
  Record& row = table.row();
  const std::optional<std::size_t> resources = column_of_resources(table, data);
  // A site is the group beside a column of members, and the member beside one of groups.
  const bool has_members = resources || row.has(Key::node) || row.has(Key::link) ||
                           row.has(Key::member) || (row.has(Key::from) && row.has(Key::to));
  const Key name_key = row.has(Key::group)                 ? Key::group
                       : has_members && row.has(Key::site) ? Key::site
                                                           : Key::label;
  const Key node_key = has_members ? Key::node : Key::site;
  if (!row.has(name_key) || !(has_members || row.has(node_key))) {
    refuse_header(source, ItemKind::group, reading.naming, kGroupColumns);
  }
  const LinkNames names(data);
  std::vector<RiskGroup> groups;
  std::vector<std::size_t> offsets;
  std::unordered_map<std::string, std::size_t> positions;
  GroupsByEnds groups_by_ends;
  std::string name;
  while (table.next()) {
    // As CSV, a cell merged over several rows is saved in the first only.
    name = row.text(name_key).empty() ? name : row.text(name_key);
    if (name.empty()) {
      row.fail(name_key, "the row names no group");
    }
    const auto [position, is_new] = positions.emplace(name, groups.size());
    if (is_new) {
      groups.push_back({name});
      offsets.push_back(row.offset());
    }
    RiskGroup& group = groups[position->second];
    const bool has_ends = !is_missing_figure(row.text(Key::from)) ||
                          !is_missing_figure(row.text(Key::to)) ||
                          names.nodes().find(row.text(Key::from));
    if (has_ends) {
      // Beside its ends, a link's name is the planner's own, such as "L17". If we know it, it tells
      // parallel links apart.
      const std::vector<std::size_t> between = names.between_ends(row);
      std::vector<std::size_t> named = names.with_own_id(row.text(Key::link));
      std::erase_if(named,
                    [&](std::size_t link) { return std::ranges::count(between, link) == 0; });
      group.links.insert(named.begin(), named.end());
      if (named.empty()) {
        groups_by_ends[between].push_back(position->second);
      }
    }
    for (const Key key : {node_key, Key::link, Key::member}) {
      if (!has_ends || key == Key::node) {
        MemberReader(instance, names, row, key, group).add(row.text(key));
      }
    }
    if (resources && *resources < table.cells().size()) {
      MemberReader(instance, names, row, std::nullopt, group).add(table.cells()[*resources]);
    }
  }
  add_links_by_ends(groups_by_ends, names, groups);
  if (groups.empty()) {
    row.fail("the table has no groups");
  }
  for (std::size_t group = 0; group < groups.size(); ++group) {
    if (groups[group].nodes.empty() && groups[group].links.empty() &&
        groups[group].resources.empty()) {
      source.fail(offsets[group],
                  fmt::format("the group {} has no member", in_quotes(groups[group].name)));
    }
  }
  return groups;
}

}  // namespace jsrin

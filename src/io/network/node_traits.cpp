#include "io/network/node_traits.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/network/record.hpp"

namespace jsrin {
namespace {

/// One file may write a zone as 7, and another as 7.0.
std::string comparable(std::string_view value) {
  const bool is_whole = value.ends_with(".0") && parse_number(value);
  return folded(is_whole ? value.substr(0, value.size() - 2) : value);
}

}  // namespace

NodeTraits::NodeTraits(const std::vector<std::string>& sought) {
  for (const std::string& column : sought) {
    sought_.insert(plain_name(column));
  }
}

NodeTraits::Trait& NodeTraits::trait(const std::string& column) {
  return traits_.try_emplace(plain_name(column), Trait{column}).first->second;
}

void NodeTraits::add_row(const std::string& node, std::span<const std::string> header,
                         std::span<const std::string> cells) {
  for (std::size_t at = 0; at < std::min(header.size(), cells.size()); ++at) {
    if (!header[at].empty() && !cells[at].empty()) {
      trait(header[at]).by_node[node] = cells[at];
    }
  }
}

void NodeTraits::add_attributes(const std::string& node, const Json& attributes) {
  for (const Json& member : attributes.items) {
    if (member.items.empty()) {
      trait(member.key).by_node[node] = trim(attribute_text(member));
    }
  }
}

void NodeTraits::add_meta(const Node& node) {
  if (node.meta.empty()) {
    return;
  }
  const Json meta = parse_json({"meta", node.meta});
  for (const Json& member : meta.items) {
    if (member.items.empty()) {
      trait(member.key).by_node.emplace(node.id, trim(attribute_text(member)));
    }
  }
}

bool NodeTraits::has(std::string_view column) const {
  return !column.empty() && traits_.contains(plain_name(column));
}

bool NodeTraits::selects(std::string_view column) const {
  return has(column) && sought_.contains(plain_name(column));
}

std::set<std::string> NodeTraits::nodes_with(std::string_view column,
                                             std::string_view value) const {
  std::set<std::string> nodes;
  if (has(column)) {
    const std::string wanted = comparable(value);
    for (const auto& [node, own] : traits_.at(plain_name(column)).by_node) {
      if (comparable(own) == wanted) {
        nodes.insert(node);
      }
    }
  }
  return nodes;
}

std::string NodeTraits::why_none(std::string_view column, std::string_view value) const {
  std::set<std::string> known;
  if (has(column)) {
    for (const auto& [node, own] : traits_.at(plain_name(column)).by_node) {
      known.insert(in_quotes(own));
    }
    return fmt::format("no node has {} in {}; they have {}", in_quotes(value), in_quotes(column),
                       a_few_of({known.begin(), known.end()}));
  }
  for (const auto& [name, each] : traits_) {
    known.insert(in_quotes(each.written));
  }
  return fmt::format(
      "the nodes have no column or attribute {}{}; give a table that has it with --nodes",
      in_quotes(column),
      known.empty() ? "" : ", only " + a_few_of({known.begin(), known.end()}, kMostColumnsShown));
}

std::string NodeTraits::column_with(std::string_view value) const {
  for (const auto& [name, each] : traits_) {
    if (!nodes_with(each.written, value).empty()) {
      return each.written;
    }
  }
  return {};
}

}  // namespace jsrin

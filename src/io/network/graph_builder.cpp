#include "io/network/graph_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/json_writer.hpp"
#include "io/network/items.hpp"
#include "io/network/numbers.hpp"
#include "io/unfilled.hpp"
#include "io/units.hpp"
#include "model/limits.hpp"

namespace jsrin {
namespace {

constexpr std::string_view kWhereUnitsGo =
    "write units in the names or values of the figures, as in capacity_gbps";

std::string meta_of(const Json& attributes) {
  const Json* meta = attributes.find("meta");
  return meta != nullptr && meta->kind == Json::Kind::object ? json_text(*meta) : "";
}

std::string lower_text(const Json& attributes, std::string_view key) {
  const Json* value = attributes.find(key);
  return value == nullptr ? "" : lower_case(attribute_text(*value));
}

/// By the usual names of WGS 84. The PROJ string of a projection may name that datum too.
bool is_in_degrees(std::string_view crs) {
  return crs.ends_with("epsg:4326") || crs.ends_with("epsg:4326\"}") || crs == "4326" ||
         crs == "wgs84" || crs == "wgs 84" || crs.ends_with("crs84") ||
         crs.find("+proj=longlat") != std::string_view::npos;
}

/// The preset's unit for the figures that a graph's key, such as "capacity_unit", gives a unit to.
/// Empty if they may be none of ours.
std::string unit_wanted_by(std::string_view key, std::string_view stated, const Units& units) {
  const auto has = [&](std::string_view word) { return key.find(word) != std::string_view::npos; };
  if (unit_factor(stated, "bit/s") || key == "rate" || key.starts_with("rate_") ||
      ((has("capacity") || has("bandwidth")) && is_unit(stated))) {
    return units.rate;
  }
  if (has("delay") || has("latency")) {
    return units.delay;
  }
  return has("energy") || has("power") ? units.energy : "";
}

bool names_users_or_slices(std::string_view key) {
  key.remove_suffix(key.ends_with('s') ? 1 : 0);
  return key == "user" || key == "demand" || key == "slice" || key == "traffic" ||
         key == "traffic_matrix";
}

bool fits_the_globe(const Node& node) {
  return std::abs(node.x.value_or(0)) <= 180 && std::abs(node.y.value_or(0)) <= 90;
}

}  // namespace

GraphBuilder::GraphBuilder(const Source& source, std::string format, Reading& reading)
    : source_(&source),
      reading_(&reading),
      node_(source, ItemKind::node, reading),
      edge_(source, ItemKind::link, reading) {
  network_.format = std::move(format);
}

Node& GraphBuilder::add_node(std::string id, std::size_t offset) {
  source_->require_room(offset, "nodes", ids_.size(), limits::kNodes);
  if (id.empty()) {
    source_->fail(offset, "the node has no id");
  }
  if (is_error_value(id)) {
    source_->fail(offset,
                  fmt::format("{} is a spreadsheet's error, and no node's id", in_quotes(id)));
  }
  if (!ids_.insert(id).second) {
    source_->fail(offset, fmt::format("the node id {} is repeated", in_quotes(id)));
  }
  return network_.data.nodes.emplace_back(unfilled_node(std::move(id)));
}

void GraphBuilder::add_link(ListedLink link) {
  source_->require_room(link.offset, "links", network_.links.size(), limits::kLinks);
  network_.links.push_back(std::move(link));
}

void GraphBuilder::add_installed_link(ListedLink link, double capacity) {
  if (capacity < 0) {
    source_->fail(link.offset,
                  fmt::format("the capacity must not be negative, but is {}", capacity));
  }
  if (capacity > 0) {
    link.speed = capacity;
  }
  add_link(std::move(link));
}

void GraphBuilder::add_demand(std::string id, std::string node, std::string target, double rate,
                              std::size_t offset) {
  source_->require_room(offset, "demands", network_.demands.size(), limits::kUsers);
  require_node(node, offset);
  if (rate < 0) {
    source_->fail(offset, fmt::format("the demand must not be negative, but is {}", rate));
  }
  if (rate == 0 || is_unfilled(rate)) {
    return;
  }
  while (id.empty() || !demand_ids_.insert(id).second) {
    id += fmt::format("#{}", network_.demands.size());
  }
  network_.demands.push_back(unfilled_user(std::move(id), std::move(node)));
  network_.demands.back().rate = rate;
  if (reading_->naming.is_asked(Request::targets)) {
    require_node(target, offset);
    network_.demands.back().to = std::move(target);
  }
}

Node& GraphBuilder::read_node(const Json& attributes) {
  node_.load(attributes);
  std::string id = node_.text(node_.has(Key::id) ? Key::id : Key::label);
  if (reading_->node_traits) {
    reading_->node_traits->add_attributes(id, attributes);
  }
  const Json* own_id = attributes.find("id");
  if (own_id != nullptr && node_.has(Key::id) && node_.column(Key::id)->name.mapped) {
    new_ids_.emplace(attribute_text(*own_id), NewId{id, node_.offset()});
    id = attribute_text(*own_id);
  }
  Node& node = add_node(std::move(id), node_.offset());
  update_node(node_, node);
  node.meta = meta_of(attributes);
  node_.settle_decimal_mark(true);
  return node;
}

void GraphBuilder::read_edge(const Json& attributes, bool in_directed_graph) {
  edge_.load(attributes);
  ListedLink listed = listed_link(edge_);
  listed.link.meta = meta_of(attributes);
  edge_.settle_decimal_mark(true);
  doubtful_delays_ += has_doubtful_delay(edge_, listed.link) ? 1 : 0;
  if (!listed.direction_stated) {
    listed.link.directed = in_directed_graph;
  }
  add_link(std::move(listed));
}

void GraphBuilder::set_arrowheads(bool at_source, bool at_target) {
  ListedLink& listed = network_.links.back();
  if (listed.direction_stated || !listed.link.directed) {
    return;
  }
  listed.link.directed = at_source != at_target;
  if (at_source && !at_target) {
    std::swap(listed.link.from, listed.link.to);
  }
}

void GraphBuilder::warn_of_unused(const Json& member, std::string_view advice) {
  reading_->remarks.warnings.push_back(fmt::format("{}: line {}: the graph's {} is not used; {}",
                                                   source_->name, source_->line(member.offset),
                                                   in_quotes(member.key), advice));
}

/// Returns whether the unit is one that we would not have assumed.
bool GraphBuilder::check_stated_unit(const Json& unit) const {
  const std::string_view stated = trim(unit.text);
  if (unit.kind != Json::Kind::string || stated.empty()) {
    return false;
  }
  const auto is_stated = [&](const std::string& ours) {
    return stated == ours || unit_factor(stated, ours) == 1;
  };
  const Units& units = reading_->units;
  const std::string wanted = unit_wanted_by(lower_case(unit.key), stated, units);
  if (!wanted.empty() && !is_stated(wanted)) {
    source_->fail(unit.offset,
                  fmt::format("{}: the whole graph is said to be in {}, but the preset is in {}; "
                              "take this key out and {}, or give a preset in that unit",
                              printable(unit.key), in_quotes(stated), wanted, kWhereUnitsGo));
  }
  return is_unit(stated) && !is_stated(units.rate) && !is_stated(units.delay) &&
         !is_stated(units.energy) && !is_stated("km");
}

void GraphBuilder::check_unread(const Json& attributes, const Json* read) {
  std::unordered_set<std::string> told;  // GML writes a list by repeating its key
  for (const Json& member : attributes.items) {
    const std::string key = lower_case(member.key);
    if (key.starts_with("unit") || key.ends_with("unit") || key.ends_with("units")) {
      bool is_foreign = check_stated_unit(member);
      for (const Json& inner : member.items) {
        is_foreign = check_stated_unit(inner) || is_foreign;
      }
      if (is_foreign && told.insert(key).second) {
        warn_of_unused(member, kWhereUnitsGo);
      }
    } else if (&member != read && names_users_or_slices(key) &&
               (!member.items.empty() || member.text.starts_with("[{")) &&
               told.insert(key).second) {
      warn_of_unused(member, key.starts_with("slice") ? "give slices with --slices"
                                                      : "give users with --users");
    } else if (key == "sharing" && member.text == "local" &&
               !reading_->naming.is_asked(Request::any_sharing) && told.insert(key).second) {
      warn_of_unused(member, "give --sharing local");
    }
  }
}

void GraphBuilder::read_graph_attributes(const Json& attributes, const Json* read) {
  check_unread(attributes, read);
  for (const std::string_view key : {"label", "name"}) {
    if (const Json* name = attributes.find(key); name != nullptr && !name->text.empty()) {
      network_.data.name = name->text;
    }
  }
  const Json* alpha = attributes.find("alpha");
  if (alpha != nullptr && !is_missing_figure(trim(attribute_text(*alpha)))) {
    network_.data.alpha = parse_number(trim(attribute_text(*alpha)));
    if (!network_.data.alpha) {
      source_->fail(alpha->offset, "alpha: expected a finite number");
    }
  }
  const std::string multigraph = lower_text(attributes, "multigraph");
  network_.multigraph = network_.multigraph || multigraph == "1" || multigraph == "true";
  network_.lengths_in_metres = lower_text(attributes, "created_with").starts_with("osmnx");
  positions_are_degrees_ = is_in_degrees(lower_text(attributes, "crs"));
}

void GraphBuilder::take_positions_as_degrees() {
  std::vector<Node>& nodes = network_.data.nodes;
  const auto fits = [](const Node& node) { return !node.lat && fits_the_globe(node); };
  if (std::all_of(nodes.begin(), nodes.end(), fits)) {
    for (Node& node : nodes) {
      node.lon = std::exchange(node.x, std::nullopt);
      node.lat = std::exchange(node.y, std::nullopt);
    }
  }
}

void GraphBuilder::require_node(const std::string& id, std::size_t offset) const {
  if (!has_node(id)) {
    const std::vector<Node>& nodes = network_.data.nodes;
    const std::string usual = composed(id);
    const bool has_twin = std::any_of(nodes.begin(), nodes.end(),
                                      [&](const Node& node) { return composed(node.id) == usual; });
    source_->fail(offset,
                  fmt::format("there is no node {}{}", in_quotes(id),
                              has_twin ? "; one differs only in how an accent is encoded" : ""));
  }
}

/// `x` and `y` stay, for a table of users that has them too.
void GraphBuilder::read_positions_as_degrees() {
  for (Node& node : network_.data.nodes) {
    if (!node.lat && !node.lon && fits_the_globe(node)) {
      node.lon = node.x;
      node.lat = node.y;
    }
  }
}

void GraphBuilder::drop_groups() {
  for (const ListedLink& listed : network_.links) {
    groups_.erase(listed.link.from);
    groups_.erase(listed.link.to);
  }
  const std::size_t dropped = std::erase_if(network_.data.nodes, [&](const Node& node) {
    return groups_.contains(node.id) && is_unfilled(node.capacity);
  });
  if (dropped > 0) {
    reading_->remarks.figures.push_back(
        fmt::format("left out {} drawn around other nodes", counted(dropped, "group")));
  }
}

void GraphBuilder::rename_nodes() {
  const auto rename = [&](std::string& id) {
    const auto found = new_ids_.find(id);
    id = found == new_ids_.end() ? id : found->second.id;
    return found == new_ids_.end() ? 0 : found->second.offset;
  };
  ids_.clear();
  for (Node& node : network_.data.nodes) {
    const std::size_t offset = rename(node.id);
    if (!ids_.insert(node.id).second) {
      source_->fail(offset, fmt::format("the map gives two nodes the id {}", in_quotes(node.id)));
    }
  }
  for (const auto& [id, equipment] : std::exchange(reading_->equipment.by_node, {})) {
    std::string renamed = id;
    rename(renamed);
    reading_->equipment.by_node[renamed] = equipment;
  }
  for (ListedLink& listed : network_.links) {
    rename(listed.link.from);
    rename(listed.link.to);
  }
  for (User& demand : network_.demands) {
    rename(demand.node);
    if (demand.to) {
      rename(*demand.to);
    }
  }
}

Network GraphBuilder::finish() {
  for (const ListedLink& listed : network_.links) {
    require_node(listed.link.from, listed.offset);
    require_node(listed.link.to, listed.offset);
  }
  if (!groups_.empty()) {
    drop_groups();
  }
  if (network_.data.nodes.empty()) {
    source_->fail(0, "the network has no nodes");
  }
  if (!new_ids_.empty()) {
    rename_nodes();
  }
  if (positions_are_degrees_) {
    read_positions_as_degrees();
  }
  node_.columns().report(*source_, false);
  edge_.columns().report(*source_, false);
  warn_of_doubtful_delays(source_->name, doubtful_delays_, *reading_);
  return std::move(network_);
}

}  // namespace jsrin

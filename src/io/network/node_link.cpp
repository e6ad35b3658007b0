#include <fmt/format.h>

#include <algorithm>

#include "io/json_fields.hpp"
#include "io/network/graph_builder.hpp"
#include "io/network/readers.hpp"
#include "io/network/record.hpp"

namespace jsrin {
namespace {

/// Returns whether the node has a `pos`.
bool read_listed_node(Json attributes, GraphBuilder& builder) {
  // Where nodes have no names, links refer to them by position.
  if (attributes.kind == Json::Kind::object && attributes.find("id") == nullptr &&
      attributes.find("name") == nullptr) {
    attributes.items.push_back({.kind = Json::Kind::integer,
                                .key = "id",
                                .text = std::to_string(builder.network().data.nodes.size())});
  }
  Node& node = builder.read_node(attributes);
  const Json* position = attributes.find("pos");
  if (position == nullptr || position->items.size() < 2 || !position->items[0].is_number() ||
      !position->items[1].is_number() || node.x) {
    return false;
  }
  node.x = position->items[0].number;
  node.y = position->items[1].number;
  return true;
}

/// NetworkX before 2.0, and D3, give a link's ends as positions in the list of nodes.
void resolve_positions(const std::vector<Json>& edges, GraphBuilder& builder) {
  Network& network = builder.network();
  const std::vector<Node>& nodes = network.data.nodes;
  const auto names_nodes = [&](const ListedLink& listed) {
    return builder.has_node(listed.link.from) && builder.has_node(listed.link.to);
  };
  const auto position = [&](const Json& edge, std::string_view key) -> std::optional<std::size_t> {
    const Json* end = edge.find(key);
    const bool valid = end != nullptr && end->kind == Json::Kind::integer && end->number >= 0 &&
                       end->number < static_cast<double>(nodes.size());
    return valid ? std::optional(static_cast<std::size_t>(end->number)) : std::nullopt;
  };
  const auto gives_positions = [&](const Json& edge) {
    return position(edge, "source") && position(edge, "target");
  };
  if (std::all_of(network.links.begin(), network.links.end(), names_nodes) ||
      !std::all_of(edges.begin(), edges.end(), gives_positions)) {
    return;
  }
  network.format += " with ends given by position";
  for (std::size_t edge = 0; edge < edges.size(); ++edge) {
    network.links[edge].link.from = nodes[position(edges[edge], "source").value_or(0)].id;
    network.links[edge].link.to = nodes[position(edges[edge], "target").value_or(0)].id;
  }
}

/// TopoHub keeps SNDlib's demands as {source: {target: value}}.
void read_demand_matrix(const JsonFields& top, const Json& matrix, GraphBuilder& builder) {
  builder.network().rate_unit.clear();
  for (const Json& row : matrix.items) {
    for (const Json& demand : top.as_object(row)) {
      const double rate = demand.kind == Json::Kind::null ? 0 : top.as_number(demand);
      builder.add_demand(fmt::format("{}_{}", row.key, demand.key), row.key, demand.key, rate,
                         demand.offset);
    }
  }
}

/// The first of these lists that the file has.
const std::vector<Json>& list_called(const JsonFields& top,
                                     std::span<const std::string_view> keys) {
  const auto found =
      std::find_if(keys.begin(), keys.end(), [&](std::string_view key) { return top.find(key); });
  const std::string_view key = found == keys.end() ? keys.front() : *found;
  return top.as_list(top.required(key), key);
}

}  // namespace

std::string with_finite_numbers(std::string_view json) {
  std::string finite;
  bool in_string = false;
  for (std::size_t at = 0; at < json.size();) {
    const std::string_view rest = json.substr(at);
    std::size_t length = in_string && rest.starts_with('\\') ? 2 : 1;
    if (!in_string && rest.starts_with("NaN")) {
      length = std::string_view("NaN").size();
      finite += "null";
    } else if (!in_string && rest.starts_with("Infinity")) {
      length = std::string_view("Infinity").size();
      finite += R"("inf")";
    } else {
      in_string = in_string != rest.starts_with('"');
      finite += rest.substr(0, length);
    }
    at += length;
  }
  return finite;
}

Network read_node_link(const Source& written, Reading& reading) {
  const std::string text = with_finite_numbers(written.text);
  const Source source{written.name, text};
  const Json json = parse_json(source);
  const JsonFields top(source, json);
  top.refuse_repeated_keys();
  GraphBuilder builder(source, "node-link JSON", reading);
  bool has_positions = false;
  for (const Json& node : list_called(top, kNodeLists)) {
    has_positions = read_listed_node(node, builder) || has_positions;
  }
  if (top.find("edges") != nullptr && top.find("links") != nullptr) {
    top.fail(top.required("links"), "links", "there is also a list of \"edges\"; keep one");
  }
  const std::vector<Json>& edges = list_called(top, kLinkLists);
  const Json* multigraph = top.find("multigraph");
  builder.network().multigraph = multigraph != nullptr && multigraph->number == 1;
  const bool directed = top.flag("directed");
  for (const Json& edge : edges) {
    builder.read_edge(edge, directed);
  }
  resolve_positions(edges, builder);
  // TopoHub, known by its lengths, keeps degrees in `pos`. Elsewhere `pos` is a drawing.
  if (has_positions && !edges.empty() && edges.front().find("dist") != nullptr) {
    builder.take_positions_as_degrees();
  }
  builder.check_unread(json);
  if (const Json* graph = top.find("graph")) {
    const Json* demands = graph->find("demands");
    const bool is_matrix = demands != nullptr && demands->kind == Json::Kind::object;
    builder.read_graph_attributes(*graph, is_matrix ? demands : nullptr);
    if (is_matrix && !demands->items.empty()) {
      read_demand_matrix(top, *demands, builder);
    }
  }
  return builder.finish();
}

}  // namespace jsrin

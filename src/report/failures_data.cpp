#include "report/failures_data.hpp"

#include "jsrin/check.hpp"
#include "report/brief_number.hpp"
#include "report/network_data.hpp"
#include "report/packed_numbers.hpp"
#include "studies/plan_figures.hpp"

namespace jsrin::report {
namespace {

using LoadCodes = std::vector<std::size_t>;

LoadCodes load_codes(const std::vector<double>& uses) {
  LoadCodes codes;
  codes.reserve(uses.size());
  for (const double use : uses) {
    codes.push_back(load_code(use));
  }
  return codes;
}

std::string packed_server_changes(const std::vector<Node>& nodes,
                                  const std::vector<PlaceValue>& servers) {
  std::string text;
  for (const auto& [node, awake] : servers) {
    if (nodes[node].servers > 1) {
      pack(text, node);
      pack(text, static_cast<std::size_t>(awake));
    }
  }
  return text;
}

/// Pairs of a place and its load, where the page can tell that from the load before.
std::string packed_changes(const std::vector<PlaceValue>& loads, const LoadCodes& before) {
  std::string text;
  for (const auto& [place, load] : loads) {
    if (const std::size_t code = load_code(load); code != before[place]) {
      pack(text, place);
      pack(text, code);
    }
  }
  return text;
}

/// A list and not an object, since there may be very many.
void write_failure(JsonWriter& json, const std::vector<Node>& nodes, const FailureRow& row,
                   const LoadCodes& nodes_before, const LoadCodes& links_before,
                   const LoadCodes& resources_before) {
  std::string lost_by_node;
  for (const auto& [node, lost] : row.lost_by_node) {
    pack(lost_by_node, node);
    pack(lost_by_node, static_cast<std::size_t>(lost));
  }
  json.open_list();
  json.string(row.failure.kind);
  json.string(row.failure.name);
  write_brief(json, row.energy);
  json.string(packed_changes(row.node_load, nodes_before));
  json.string(packed_changes(row.link_load, links_before));
  json.string(packed(row.failure.nodes));
  json.string(packed(row.failure.links));
  json.string(
      packed({row.hit, row.lost, row.lost_at_node, row.moved, row.accepted, row.max_accepted}));
  json.string(packed(row.lost_by_slice));
  json.string(lost_by_node);
  json.string(packed_server_changes(nodes, row.servers));
  if (!resources_before.empty()) {
    json.string(packed(row.failure.resources));
    json.string(packed_changes(row.resource_load, resources_before));
  }
  json.close();
}

}  // namespace

std::string failures_data(const Failures& failures) {
  const InstanceData& data = failures.instance.data();
  const Verdict before = check(failures.instance, failures.plan);
  const LoadCodes nodes_before = load_codes(node_loads(failures.instance, before));
  const LoadCodes links_before = load_codes(link_loads(failures.instance, before));
  const LoadCodes resources_before = load_codes(resource_loads(failures.instance, before));
  JsonWriter json;
  json.open_object();
  write_network_data(json, failures.instance);
  json.key("replanned").boolean(failures.replanned);
  json.key("moveCost").number(failures.move_cost);
  json.key("wakeCost").number(failures.wake_cost);
  json.key("interrupted").boolean(failures.interrupted);
  json.key("notes").strings(failures.notes);
  json.key("accepted").count(before.totals.accepted);
  write_brief(json.key("energy"), before.totals.energy.total);
  json.key("nodeLoad").string(packed(nodes_before));
  json.key("linkLoad").string(packed(links_before));
  if (!resources_before.empty()) {
    json.key("resourceLoad").string(packed(resources_before));
  }
  json.key("servers").string(packed(before.servers));
  json.key("failures").open_list();
  for (const FailureRow& row : failures.rows) {
    write_failure(json, data.nodes, row, nodes_before, links_before, resources_before);
  }
  json.close();
  json.close();
  return json.finish();
}

}  // namespace jsrin::report

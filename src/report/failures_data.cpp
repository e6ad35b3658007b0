#include "report/failures_data.hpp"

#include <algorithm>
#include <array>
#include <iterator>

#include "io/tables/slice_loads.hpp"
#include "io/text.hpp"
#include "io/traffic.hpp"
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

/// The places that are in only one of two ordered lists.
std::string packed_difference(const std::vector<std::size_t>& one,
                              const std::vector<std::size_t>& other) {
  std::vector<std::size_t> places;
  std::ranges::set_symmetric_difference(one, other, std::back_inserter(places));
  return packed(places);
}

/// The slice, its hit and moved users, and two counted lists of pairs: a kind of loss with its
/// users, and a node with those lost there. The rate of each such loss goes to `rates`.
void pack_harm(std::string& text, std::vector<double>& rates, const SliceHarm& harm) {
  const LossByCause& causes = harm.causes;
  const std::array losses{causes.at_node, causes.cut_off, causes.capacity, causes.delay,
                          harm.needs_waking};
  const auto kinds = std::ranges::count_if(losses, [](const Loss& loss) { return loss.users > 0; });
  text += packed({harm.slice, harm.hit, harm.moved, static_cast<std::size_t>(kinds)});
  for (std::size_t kind = 0; kind < losses.size(); ++kind) {
    if (losses[kind].users > 0) {
      text += packed({kind, losses[kind].users});
      rates.push_back(losses[kind].rate);
    }
  }
  pack(text, harm.lost_by_node.size());
  for (const auto& [node, lost] : harm.lost_by_node) {
    text += packed({node, static_cast<std::size_t>(lost)});
  }
}

/// The plan before any failure, against which the others are told.
struct Standing {
  LoadCodes nodes;
  LoadCodes links;
  LoadCodes resources;
  std::vector<std::size_t> full_nodes;
  std::vector<std::size_t> full_links;
};

/// A list and not an object, since there may be very many.
void write_failure(JsonWriter& json, const std::vector<Node>& nodes, const FailureRow& row,
                   const Standing& before) {
  // The figures of all slices together come first.
  std::string counts =
      packed({row.accepted, row.max_accepted, row.woken.size(), row.needs_waking.users});
  std::vector<double> figures{row.energy, row.needs_waking.rate};
  for (const SliceHarm& harm : row.by_slice) {
    pack_harm(counts, figures, harm);
  }
  json.open_list();
  json.string(row.failure.kind);
  json.string(row.failure.name);
  write_brief_list(json, figures);
  json.string(a_few_of(row.woken.empty() ? row.to_wake : row.woken));
  json.string(packed_changes(row.node_load, before.nodes));
  json.string(packed_changes(row.link_load, before.links));
  json.string(packed(row.failure.nodes));
  json.string(packed(row.failure.links));
  json.string(counts);
  json.string(packed_server_changes(nodes, row.servers));
  json.string(row.hit > 0 ? packed_difference(row.full_nodes, before.full_nodes) : "");
  json.string(row.hit > 0 ? packed_difference(row.full_links, before.full_links) : "");
  if (!before.resources.empty()) {
    json.string(packed(row.failure.resources));
    json.string(packed_changes(row.resource_load, before.resources));
  }
  json.close();
}

/// For each slice, the users and the traffic that the plan admits.
void write_admitted(JsonWriter& json, const Failures& failures) {
  const Instance& instance = failures.instance;
  json.key("admitted").open_list();
  for (const Traffic& traffic :
       traffic_by_slice(instance, admitted_users(instance, failures.plan))) {
    json.open_list();
    json.count(traffic.admitted_users);
    json.number(traffic.admitted);
    json.close();
  }
  json.close();
}

}  // namespace

std::string failures_data(const Failures& failures) {
  const InstanceData& data = failures.instance.data();
  const Verdict before = check(failures.instance, failures.plan);
  const SliceLoads loads(failures.instance, failures.plan, before);
  const Standing standing{load_codes(node_loads(failures.instance, before)),
                          load_codes(link_loads(failures.instance, before)),
                          load_codes(resource_loads(failures.instance, before)),
                          loads.full_places(PlaceKind::node), loads.full_places(PlaceKind::link)};
  JsonWriter json;
  json.open_object();
  write_network_data(json, failures.instance);
  json.key("replanned").boolean(failures.replanned);
  json.key("moveCost").number(failures.move_cost);
  json.key("wakeCost").number(failures.wake_cost);
  json.key("interrupted").boolean(failures.interrupted);
  json.key("notes").strings(failures.notes);
  json.key("noWake").boolean(failures.no_wake);
  json.key("accepted").count(before.totals.accepted);
  write_admitted(json, failures);
  json.key("fullNodes").string(packed(standing.full_nodes));
  json.key("fullLinks").string(packed(standing.full_links));
  write_brief(json.key("energy"), before.totals.energy.total);
  json.key("nodeLoad").string(packed(standing.nodes));
  json.key("linkLoad").string(packed(standing.links));
  if (!standing.resources.empty()) {
    json.key("resourceLoad").string(packed(standing.resources));
  }
  json.key("servers").string(packed(before.servers));
  json.key("failures").open_list();
  for (const FailureRow& row : failures.rows) {
    write_failure(json, data.nodes, row, standing);
  }
  json.close();
  json.close();
  return json.finish();
}

}  // namespace jsrin::report

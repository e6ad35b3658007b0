#include "report/timeline_data.hpp"

#include "report/brief_number.hpp"
#include "report/network_data.hpp"
#include "report/packed_numbers.hpp"
#include "studies/savings.hpp"

namespace jsrin::report {
namespace {

std::string packed_loads(const std::vector<float>& loads) {
  std::string text;
  for (const float load : loads) {
    pack(text, load_code(load));
  }
  return text;
}

/// A list and not an object, since there may be very many.
void write_period(JsonWriter& json, const PeriodRow& row) {
  json.open_list();
  json.string(row.time);
  for (const double figure :
       {row.length, row.unpriced.compute, row.unpriced.links, row.unpriced.activation}) {
    write_brief(json, figure);
  }
  write_brief(json, row.gap);
  write_brief(json, row.used.cost);
  write_brief_list(json, row.rate_by_slice);
  write_brief_list(json, row.rejected_rate_by_slice);
  json.string(
      packed({row.users, row.accepted, row.awake, row.moved, row.dropped, row.woken, row.servers}));
  json.string(packed(row.users_by_slice));
  json.string(packed(row.accepted_by_slice));
  json.close();
}

std::string packed_servers(const std::vector<Node>& nodes, const std::vector<int>& servers) {
  std::string text;
  for (std::size_t node = 0; node < servers.size(); ++node) {
    if (nodes[node].servers > 1) {
      pack(text, node);
      pack(text, servers[node]);
    }
  }
  return text;
}

void write_frame(JsonWriter& json, const std::vector<Node>& nodes, const Frame& frame) {
  json.open_object();
  json.key("period").count(frame.row);
  json.key("nodeLoad").string(packed_loads(frame.node_load));
  json.key("linkLoad").string(packed_loads(frame.link_load));
  if (!frame.resource_load.empty()) {
    json.key("resourceLoad").string(packed_loads(frame.resource_load));
  }
  json.key("servers").string(packed_servers(nodes, frame.servers));
  json.key("fullNodes").string(packed(frame.full_nodes));
  json.key("fullLinks").string(packed(frame.full_links));
  json.key("users").string(packed(frame.users));
  json.key("rejected").string(packed(frame.rejected));
  json.close();
}

void write_consumption(JsonWriter& json, const Consumption& used) {
  json.open_object();
  json.key("energy").number(used.energy);
  json.key("kwh").number(used.kwh);
  json.key("cost").number(used.cost);
  json.close();
}

void write_savings(JsonWriter& json, const Timeline& timeline) {
  json.key("powerUnit").string(timeline.unpriced_unit);
  write_consumption(json.key("used"), timeline.used);
  json.key("timesInYear").number(times_in_a_year(timeline));
  json.key("caveats").strings(caveats_of_saving(timeline));
  if (timeline.pricing) {
    json.key("costUnit").string(timeline.pricing->unit);
  }
  if (const std::optional<Consumption> saved = saving_of(timeline)) {
    write_consumption(json.key("baseline"), timeline.baseline.value().used);
    write_consumption(json.key("saving"), *saved);
    json.key("baselineText").string(describe_baseline(timeline));
  }
}

}  // namespace

std::string timeline_data(const Timeline& timeline) {
  JsonWriter json;
  json.open_object();
  write_network_data(json, timeline.network, timeline.resource_nodes);
  json.key("method").string(timeline.method);
  json.key("inHours").boolean(timeline.in_hours);
  json.key("moveCost").number(timeline.move_cost);
  json.key("wakeCost").number(timeline.wake_cost);
  write_savings(json, timeline);
  json.key("peak").count(timeline.peak);
  json.key("gap").number(timeline.gap);
  json.key("interrupted").boolean(timeline.interrupted);
  json.key("notes").strings(timeline.notes);
  json.key("periods").open_list();
  for (const PeriodRow& row : timeline.rows) {
    write_period(json, row);
  }
  json.close();
  json.key("frames").open_list();
  for (const Frame& frame : timeline.frames) {
    write_frame(json, timeline.network.data().nodes, frame);
  }
  json.close();
  json.close();
  return json.finish();
}

}  // namespace jsrin::report

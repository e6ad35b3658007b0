#include "report/page_data.hpp"

#include "report/brief_number.hpp"
#include "report/known_ids.hpp"
#include "report/layout.hpp"
#include "report/load_classes.hpp"
#include "report/plan_data.hpp"

namespace jsrin::report {
namespace {

void write_labels(JsonWriter& json, const InstanceData& data) {
  json.key("name").string(data.name);
  json.key("units").open_object();
  json.key("rate").string(data.units.rate);
  json.key("delay").string(data.units.delay);
  json.key("energy").string(data.units.energy);
  json.close();
  json.key("classes").open_list();
  for (const LoadClass& load : kLoadClasses) {
    json.open_object();
    json.key("upTo").number(load.up_to);
    json.key("colour").string(load.colour);
    json.key("label").string(load.label);
    json.close();
  }
  json.close();
}

void write_nodes(JsonWriter& json, const std::vector<Node>& nodes, const Layout& layout) {
  json.key("layout").open_object();
  json.key("width").number(layout.width);
  json.key("height").number(layout.height);
  json.key("spacing").number(layout.spacing);
  json.key("automatic").boolean(layout.automatic);
  json.close();
  json.key("nodes").open_list();
  for (std::size_t position = 0; position < nodes.size(); ++position) {
    const Node& node = nodes[position];
    json.open_object();
    json.key("name").string(node.label.empty() ? node.id : node.label);
    json.key("id").string(node.id);
    write_brief(json.key("x"), layout.points[position].x);
    write_brief(json.key("y"), layout.points[position].y);
    write_brief(json.key("capacity"), node.capacity);
    write_brief(json.key("energy"), node.energy);
    json.key("cloud").boolean(node.cloud);
    json.close();
  }
  json.close();
}

void write_links(JsonWriter& json, const std::vector<Link>& links, const Graph& graph,
                 const Layout& layout) {
  json.key("links").open_list();
  for (std::size_t position = 0; position < links.size(); ++position) {
    json.open_object();
    json.key("from").count(graph.links[position].first);
    json.key("to").count(graph.links[position].second);
    write_brief(json.key("capacity"), links[position].capacity);
    write_brief(json.key("energy"), links[position].energy);
    json.key("directed").boolean(links[position].directed);
    const auto [from, to] = graph.links[position];
    if (const auto pieces = link_pieces(layout, layout.points[from], layout.points[to]);
        pieces.size() > 1) {
      json.key("cut").open_list();
      for (const double figure : {pieces[0].second.x, pieces[1].first.x, pieces[0].second.y}) {
        write_brief(json, figure);
      }
      json.close();
    }
    json.close();
  }
  json.close();
}

void write_slices(JsonWriter& json, const std::vector<Slice>& slices, const Roster& roster) {
  std::vector<std::size_t> members(slices.size());
  for (const std::size_t slice : roster.slice) {
    ++members[slice];
  }
  json.key("slices").open_list();
  for (std::size_t slice = 0; slice < slices.size(); ++slice) {
    json.open_object();
    json.key("id").string(slices[slice].id);
    json.key("minShare").number(slices[slice].min_share);
    json.key("users").count(members[slice]);
    json.close();
  }
  json.close();
}

/// [id, slice, node, rate, delay budget] for each listed user.
void write_users(JsonWriter& json, const std::vector<User>& users, const Roster& roster) {
  json.key("users").open_list();
  for (const std::size_t position : roster.listed) {
    json.open_list();
    json.string(users[position].id);
    json.count(roster.slice[position]);
    json.count(roster.node[position]);
    write_brief(json, users[position].rate);
    write_brief(json, users[position].max_delay);
    json.close();
  }
  json.close();
}

std::string without_markup(const std::string& text) {
  std::string result;
  result.reserve(text.size());
  for (const char letter : text) {
    if (letter == '<') {
      result += "\\u003c";
    } else {
      result += letter;
    }
  }
  return result;
}

}  // namespace

std::string page_data(const Instance& instance, const std::vector<NamedPlan>& plans,
                      std::size_t listed_routes) {
  const InstanceData& data = instance.data();
  const Roster roster(instance, listed_routes / plans.size());
  JsonWriter json;
  json.open_object();
  json.key("plans").open_list();
  for (std::size_t position = 0; position < plans.size(); ++position) {
    const auto& [given_name, plan] = plans[position];
    std::string name = given_name.empty() ? plan.method : given_name;
    if (name.empty()) {
      name = fmt::format("plan {}", position + 1);
    }
    require_known_ids(instance, plan, name);
    write_plan_data(json, instance, roster, plan, name);
  }
  json.close();
  const Graph graph(instance);
  write_labels(json, data);
  const Layout layout = lay_out(instance, graph);
  write_nodes(json, data.nodes, layout);
  write_links(json, data.links, graph, layout);
  write_slices(json, data.slices, roster);
  write_users(json, data.users, roster);
  json.close();
  return without_markup(json.finish());
}

}  // namespace jsrin::report

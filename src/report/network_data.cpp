#include "report/network_data.hpp"

#include "io/own_names.hpp"
#include "model/quotas.hpp"
#include "model/resource_sites.hpp"
#include "report/brief_number.hpp"
#include "report/layout.hpp"
#include "report/load_classes.hpp"
#include "report/resource_data.hpp"

namespace jsrin::report {
namespace {

void write_labels(JsonWriter& json, const InstanceData& data) {
  json.key("name").string(title_of(data));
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

/// [minimum, maximum] under the position of each slice that has a quota there.
void write_quotas(JsonWriter& json, const Instance& instance, const std::vector<Quota>& quotas) {
  if (quotas.empty()) {
    return;
  }
  const std::vector<ShareRange> ranges = share_ranges(instance, quotas);
  json.key("quotas").open_object();
  for (const Quota& quota : quotas) {
    const std::size_t slice = instance.find_slice(quota.slice).value_or(0);
    json.key(std::to_string(slice)).open_list();
    json.number(ranges[slice].least);
    json.number(ranges[slice].most);
    json.close();
  }
  json.close();
}

void write_nodes(JsonWriter& json, const Instance& instance, const Layout& layout) {
  const std::vector<Node>& nodes = instance.data().nodes;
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
    if (node.servers > 1) {
      json.key("servers").count(node.servers);
    }
    if (node.always_on) {
      json.key("alwaysOn").boolean(true);
    }
    write_quotas(json, instance, node.quotas);
    json.close();
  }
  json.close();
}

void write_links(JsonWriter& json, const Instance& instance, const Graph& graph,
                 const Layout& layout) {
  const std::vector<Link>& links = instance.data().links;
  json.key("links").open_list();
  for (std::size_t position = 0; position < links.size(); ++position) {
    json.open_object();
    json.key("from").count(graph.links[position].first);
    json.key("to").count(graph.links[position].second);
    write_brief(json.key("capacity"), links[position].capacity);
    write_brief(json.key("energy"), links[position].energy);
    json.key("directed").boolean(links[position].directed);
    if (const std::string id = own_id_text(links[position]); !id.empty()) {
      json.key("id").string(id);
    }
    if (links[position].duplex) {
      json.key("duplex").boolean(true);
    }
    if (links[position].activation > 0) {
      json.key("sleeps").boolean(true);
    }
    write_quotas(json, instance, links[position].quotas);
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

void write_resources(JsonWriter& json, const Instance& instance, const Layout& layout,
                     const std::vector<std::optional<std::size_t>>& sites) {
  json.key("degree").open_list();
  json.number(layout.around / 360);
  json.number(layout.around / 360 / layout.squeeze);
  json.close();
  const std::vector<Resource>& resources = instance.data().resources;
  json.key("resources").open_list();
  for (std::size_t position = 0; position < resources.size(); ++position) {
    json.open_object();
    json.key("id").string(resources[position].id);
    write_brief(json.key("capacity"), resources[position].capacity);
    if (const auto site = position < sites.size() ? sites[position] : std::nullopt) {
      json.key("node").count(*site);
    }
    write_quotas(json, instance, resources[position].quotas);
    json.close();
  }
  json.close();
}

void write_slices(JsonWriter& json, const Instance& instance) {
  const std::vector<Slice>& slices = instance.data().slices;
  std::vector<std::size_t> members(slices.size());
  for (const User& user : instance.data().users) {
    ++members[instance.find_slice(user.slice).value_or(0)];
  }
  json.key("localSharing").boolean(instance.data().sharing == Sharing::local);
  json.key("slices").open_list();
  for (std::size_t slice = 0; slice < slices.size(); ++slice) {
    json.open_object();
    json.key("id").string(slices[slice].id);
    json.key("minShare").number(slices[slice].min_share);
    json.key("maxShare").number(slices[slice].max_share);
    json.key("users").count(members[slice]);
    json.close();
  }
  json.close();
}

}  // namespace

void write_network_data(JsonWriter& json, const Instance& instance) {
  write_network_data(json, instance, ResourceSites(instance).nodes());
}

void write_network_data(JsonWriter& json, const Instance& instance,
                        const std::vector<std::optional<std::size_t>>& sites) {
  const InstanceData& data = instance.data();
  const Graph graph(instance);
  const Layout layout = lay_out(instance, graph);
  write_labels(json, data);
  write_nodes(json, instance, layout);
  write_links(json, instance, graph, layout);
  write_slices(json, instance);
  if (shows_resources(data)) {
    write_resources(json, instance, layout, sites);
  }
}

}  // namespace jsrin::report

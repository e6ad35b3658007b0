#include "io/tables/sleepers.hpp"

#include <array>

#include "io/network/link_names.hpp"
#include "io/own_names.hpp"
#include "model/resources.hpp"

namespace jsrin {

std::vector<Sleeper> sleepers_of(const InstanceData& data, const Verdict& verdict) {
  std::vector<Sleeper> sleepers;
  for (std::size_t node = 0; node < data.nodes.size(); ++node) {
    if (data.nodes[node].capacity > 0) {
      sleepers.push_back({PlaceKind::node, node, data.nodes[node].servers, verdict.servers[node]});
    }
  }
  const std::vector<bool> carries = has_load(verdict.link_load);
  for (std::size_t link = 0; link < carries.size(); ++link) {
    if (data.links[link].activation > 0 && data.links[link].capacity > 0) {
      sleepers.push_back({PlaceKind::link, link, 1, carries[link] ? 1 : 0});
    }
  }
  const std::vector<bool> is_used = has_load(verdict.resource_load);
  for (std::size_t resource = 0; resource < is_used.size(); ++resource) {
    if (data.resources[resource].capacity.value_or(1) > 0) {
      sleepers.push_back({PlaceKind::resource, resource, 1, is_used[resource] ? 1 : 0});
    }
  }
  return sleepers;
}

std::string_view kind_word(PlaceKind kind) {
  constexpr std::array<std::string_view, 3> kWords{"node", "link", "resource"};
  return kWords[static_cast<std::size_t>(kind)];
}

PlaceLabels::PlaceLabels(const InstanceData& data) {
  for (const Node& node : data.nodes) {
    nodes_.push_back(node.id);
  }
  const LinkNames names(data);
  for (std::size_t link = 0; link < data.links.size(); ++link) {
    const std::size_t first = names.first_half(link);
    links_.push_back({names.name(first), own_id_text(data.links[first]),
                      data.links[names.halves(first).back()].to, first != link});
  }
  for (const Resource& resource : data.resources) {
    resources_.push_back(resource.id);
  }
}

const std::string& PlaceLabels::name(PlaceKind kind, std::size_t place) const {
  if (kind == PlaceKind::link) {
    return links_[place].name;
  }
  return kind == PlaceKind::node ? nodes_[place] : resources_[place];
}

std::string_view PlaceLabels::own_id(PlaceKind kind, std::size_t place) const {
  return kind == PlaceKind::link ? std::string_view(links_[place].own_id) : "";
}

}  // namespace jsrin

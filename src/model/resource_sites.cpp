#include "model/resource_sites.hpp"

#include <algorithm>
#include <initializer_list>

#include "model/resources.hpp"

namespace jsrin {
namespace {

void narrow_sites(std::optional<std::vector<std::size_t>>& sites,
                  std::initializer_list<std::size_t> touched) {
  if (sites) {
    std::erase_if(*sites, [&](std::size_t node) { return std::ranges::count(touched, node) == 0; });
  } else {
    sites.emplace(touched);
  }
}

}  // namespace

ResourceSites::ResourceSites(const Instance& instance)
    : by_ways_in_(instance.data().resources.size()), by_links_(by_ways_in_) {
  for (const Link& link : instance.data().links) {
    for_each_resource(instance, link, [&](std::size_t resource) {
      narrow_sites(by_links_[resource],
                   {instance.find_node(link.from).value(), instance.find_node(link.to).value()});
    });
  }
  add_ways_in(instance);
}

void ResourceSites::add_ways_in(const Instance& instance) {
  for (const User& user : instance.data().users) {
    if (!user.access) {
      continue;
    }
    for (const WayIn& way : *user.access) {
      for_each_resource(instance, way, [&](std::size_t resource) {
        narrow_sites(by_ways_in_[resource], {instance.find_node(way.node).value()});
      });
    }
  }
}

std::vector<std::optional<std::size_t>> ResourceSites::nodes() const {
  std::vector<std::optional<std::size_t>> nodes(by_links_.size());
  for (std::size_t resource = 0; resource < nodes.size(); ++resource) {
    const auto& sites = by_ways_in_[resource] ? by_ways_in_[resource] : by_links_[resource];
    if (sites && sites->size() == 1) {
      nodes[resource] = sites->front();
    }
  }
  return nodes;
}

}  // namespace jsrin

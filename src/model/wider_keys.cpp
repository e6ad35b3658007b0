#include "model/wider_keys.hpp"

#include <algorithm>

#include "model/chains.hpp"
#include "model/resources.hpp"

namespace jsrin {

std::vector<std::string_view> wider_keys_of(const InstanceData& data) {
  using std::ranges::any_of;
  std::vector<std::string_view> keys;
  const auto list_if = [&](bool is_used, std::string_view key) {
    if (is_used) {
      keys.push_back(key);
    }
  };
  const auto has_quotas = [](const auto& place) { return !place.quotas.empty(); };
  list_if(data.sharing != Sharing::global, "sharing");
  list_if(any_of(data.slices, [](const Slice& slice) { return slice.max_share != 1; }),
          "max_share");
  list_if(any_of(data.nodes, has_quotas) || any_of(data.links, has_quotas) ||
              any_of(data.resources, has_quotas),
          "quotas");
  list_if(any_of(data.links, &Link::duplex), "duplex");
  list_if(any_of(data.nodes, [](const Node& node) { return node.servers != 1; }), "servers");
  list_if(any_of(data.nodes, &Node::always_on), "always_on");
  list_if(has_chains(data), "chain");
  list_if(any_of(data.users, [](const User& user) { return user.to.has_value(); }), "to");
  list_if(any_of(data.users, has_needs), "needs");
  list_if(any_of(data.nodes, [](const Node& node) { return !node.has.empty(); }), "has");
  list_if(!data.resources.empty(), "resources");
  list_if(any_of(data.links, [](const Link& link) { return !link.uses.empty(); }), "uses");
  list_if(has_links_that_sleep(data), "activation on links");
  list_if(has_access(data), "access");
  return keys;
}

}  // namespace jsrin

#include "model/outage.hpp"

#include <string_view>
#include <unordered_set>

namespace jsrin {

void take_out_nodes(InstanceData& data, std::span<const std::size_t> nodes) {
  std::unordered_set<std::string_view> failed;
  for (const std::size_t node : nodes) {
    data.nodes[node].capacity = 0;
    failed.insert(data.nodes[node].id);
  }
  for (Link& link : data.links) {
    if (failed.contains(link.from) || failed.contains(link.to)) {
      link.capacity = 0;
    }
  }
  for (User& user : data.users) {
    if (user.access) {
      std::erase_if(*user.access, [&](const WayIn& way) { return failed.contains(way.node); });
    }
  }
}

}  // namespace jsrin

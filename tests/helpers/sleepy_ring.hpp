#pragma once

#include <string>
#include <utility>

#include "jsrin/instance.hpp"
#include "support/random.hpp"

namespace jsrin::testing {

/// A ring whose nodes each hold the work of about eight, with servers' idle power.
inline Instance sleepy_ring(int nodes) {
  InstanceData data{.slices = {{"large", 0.1}, {"small", 0.2}}};
  Random random(1);
  for (int node = 0; node < nodes; ++node) {
    const std::string id = std::to_string(node);
    data.nodes.push_back({id, 2000, 0, node == 0 ? 0.3 : random.uniform(0.06, 0.08),
                          node == 0 ? 0.0 : 100, node == 0});
    data.links.push_back({id, std::to_string((node + 1) % nodes), 10'000, 0, 0.001});
    for (int user = 0; user < 4; ++user) {
      data.users.push_back({id + "-" + std::to_string(user), user == 0 ? "small" : "large", id,
                            random.uniform(40, 90) / (user == 0 ? 20 : 1)});
    }
  }
  return Instance(std::move(data));
}

}  // namespace jsrin::testing

#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "helpers/all_paths.hpp"

namespace jsrin::testing {

/// A chain's route, with each stage's position on it.
struct Walk {
  Path route;
  std::vector<std::size_t> stages;
};

/// Every walk of a user with a chain that has no loop between two stages, straight from the
/// definition and with none of the solvers' code.
inline std::vector<Walk> all_walks(const Instance& instance, const User& user) {
  const std::vector<Node>& nodes = instance.data().nodes;
  std::vector<Walk> walks;
  std::vector<Walk> open{{{instance.find_node(user.node).value()}}};
  while (!open.empty()) {
    const Walk walk = open.back();
    open.pop_back();
    const std::size_t here = walk.route.back();
    if (walk.stages.size() < user.chain.value().size()) {
      open.emplace_back(walk).stages.push_back(walk.route.size() - 1);
    } else if (!user.to || *user.to == nodes[here].id) {
      walks.push_back(walk);
      continue;
    }
    const auto leg = walk.route.begin() +
                     static_cast<std::ptrdiff_t>(walk.stages.empty() ? 0 : walk.stages.back());
    for (std::size_t next = 0; next < nodes.size(); ++next) {
      if (instance.find_link(here, next) &&
          std::find(leg, walk.route.end(), next) == walk.route.end()) {
        open.emplace_back(walk).route.push_back(next);
      }
    }
  }
  return walks;
}

}  // namespace jsrin::testing

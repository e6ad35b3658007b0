#include "model/user_rules.hpp"

namespace jsrin::validation {
namespace {

std::size_t require_node(const Instance& instance, const Entry& entry, std::string_view key,
                         std::string_view id) {
  const std::optional<std::size_t> node = instance.find_node(id);
  if (!node) {
    entry.fail(key, fmt::format("there is no node \"{}\"", id));
  }
  return *node;
}

void require_access(const Instance& instance, const Entry& entry, const User& user,
                    const std::vector<WayIn>& access) {
  if (!user.node.empty()) {
    entry.fail("node",
               "a user with `access` starts at one of its ways in; leave out one of the two keys");
  }
  if (user.paths) {
    entry.fail("paths", "a user with `access` may take any path; leave out one of the two keys");
  }
  if (access.size() > limits::kWaysIn) {
    entry.fail("access",
               fmt::format("{} ways in are above the limit of {}", access.size(), limits::kWaysIn));
  }
  for (auto way = access.begin(); way != access.end(); ++way) {
    const auto key_of = [&](const std::string& key) {
      return fmt::format("access[{}].{}", way - access.begin(), key);
    };
    if (!instance.find_node(way->node)) {
      entry.fail(key_of("node"), fmt::format("there is no node \"{}\"", way->node));
    }
    if (std::ranges::find(access.begin(), way, way->node, &WayIn::node) != way) {
      entry.fail(key_of("node"),
                 fmt::format("there is already a way in at \"{}\"; keep one", way->node));
    }
    require_hop(instance, entry, *way, key_of);
  }
}

void require_chain(const Instance& instance, const Entry& entry, const User& user,
                   const std::vector<Stage>& chain) {
  if (user.work) {
    entry.fail("work",
               "a user with a chain has its work in the stages; leave out one of the two keys");
  }
  if (user.paths) {
    entry.fail("paths", "a user with a chain may take any route; leave out one of the two keys");
  }
  if (chain.size() > limits::kStages) {
    entry.fail("chain",
               fmt::format("{} stages are above the limit of {}", chain.size(), limits::kStages));
  }
  if (user.to) {
    require_node(instance, entry, "to", *user.to);
  } else if (chain.empty()) {
    entry.fail("chain", "an empty chain is plain traffic, which needs a destination in \"to\"");
  }
  for (std::size_t position = 0; position < chain.size(); ++position) {
    const Stage& stage = chain[position];
    const auto key = [&](const char* name) { return fmt::format("chain[{}].{}", position, name); };
    if (!is_demand(stage.work) || !is_demand(stage.rate.value_or(1))) {
      entry.require_demand(key("work"), stage.work);
      entry.require_demand(key("rate"), stage.rate.value_or(1));
    }
    if (!stage.needs.empty()) {
      entry.require_amounts(key("needs"), stage.needs);
    }
  }
}

void require_path(const Instance& instance, const Entry& entry, std::string_view key,
                  const User& user, const std::vector<std::string>& path) {
  if (path.empty() || path.front() != user.node) {
    entry.fail(key, fmt::format("the path must start at the user's node \"{}\"", user.node));
  }
  std::vector<std::size_t> visited;
  for (const std::string& id : path) {
    const std::size_t node = require_node(instance, entry, key, id);
    if (!visited.empty()) {
      const Node& previous = instance.data().nodes[visited.back()];
      if (previous.cloud) {
        entry.fail(key, fmt::format("the path goes on past the cloud \"{}\"", previous.id));
      }
      if (!instance.find_link(visited.back(), node)) {
        entry.fail(key, fmt::format("no link leads from \"{}\" to \"{}\"", previous.id, id));
      }
    }
    visited.push_back(node);
  }
  if (!instance.data().nodes[visited.back()].cloud) {
    entry.fail(key, fmt::format("the path ends at \"{}\", which is not a cloud", path.back()));
  }
  std::sort(visited.begin(), visited.end());
  const auto twice = std::adjacent_find(visited.begin(), visited.end());
  if (twice != visited.end()) {
    entry.fail(key, fmt::format("the path visits \"{}\" twice", instance.data().nodes[*twice].id));
  }
}

}  // namespace

void require_user(const Instance& instance, const Entry& entry, const User& user) {
  if (!instance.find_slice(user.slice)) {
    entry.fail("slice", fmt::format("there is no slice \"{}\"", user.slice));
  }
  if (user.access) {
    require_access(instance, entry, user, *user.access);
  } else {
    require_node(instance, entry, "node", user.node);
  }
  entry.require_demand("rate", user.rate);
  entry.require_demand("work", user.work.value_or(user.rate));
  entry.require_figure("max_delay", user.max_delay.value_or(0));
  entry.require_figure("weight", user.weight);
  for (std::size_t path = 0; user.paths && path < user.paths->size(); ++path) {
    require_path(instance, entry, fmt::format("paths[{}]", path), user, (*user.paths)[path]);
  }
  if (user.chain) {
    require_chain(instance, entry, user, *user.chain);
  } else if (user.to) {
    entry.fail("to",
               "only a user with a chain has a destination; for plain traffic, add \"chain\": []");
  }
}

}  // namespace jsrin::validation

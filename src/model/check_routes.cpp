#include "model/check_routes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <deque>

#include "model/access.hpp"

namespace jsrin {
namespace {

constexpr std::size_t kNoWayToCloud = SIZE_MAX;

bool starts_a_given_path(const std::vector<std::vector<std::string>>& paths,
                         const std::vector<std::string>& route) {
  return std::any_of(paths.begin(), paths.end(), [&](const std::vector<std::string>& path) {
    return route.size() <= path.size() && std::equal(route.begin(), route.end(), path.begin());
  });
}

enum class Order { breadth_first, depth_first, depth_first_backwards };

/// Numbers the nodes as a search from the clouds finds them. Depth first, the numbers also fall the
/// long way round a ring.
std::vector<std::size_t> number_from_clouds(
    const InstanceData& data, const std::vector<std::vector<std::size_t>>& predecessors,
    Order order) {
  std::vector<std::size_t> numbers(data.nodes.size(), kNoWayToCloud);
  std::deque<std::size_t> waiting;
  for (std::size_t node = 0; node < data.nodes.size(); ++node) {
    if (data.nodes[node].cloud) {
      waiting.push_back(node);
    }
  }
  for (std::size_t found = 0; !waiting.empty();) {
    const std::size_t node = waiting.front();
    waiting.pop_front();
    if (numbers[node] != kNoWayToCloud) {
      continue;
    }
    numbers[node] = data.nodes[node].cloud ? 0 : ++found;
    const std::vector<std::size_t>& next = predecessors[node];
    if (order == Order::depth_first_backwards) {
      waiting.insert(waiting.begin(), next.rbegin(), next.rend());
    } else {
      waiting.insert(order == Order::breadth_first ? waiting.end() : waiting.begin(), next.begin(),
                     next.end());
    }
  }
  return numbers;
}

}  // namespace

RouteChecker::RouteChecker(const Instance& instance)
    : instance_(&instance),
      successors_(instance.data().nodes.size()),
      seen_in_round_(successors_.size(), 0) {
  const InstanceData& data = instance.data();
  std::vector<std::vector<std::size_t>> predecessors(data.nodes.size());
  for (const Link& link : data.links) {
    const std::size_t from = instance.find_node(link.from).value_or(0);
    const std::size_t to = instance.find_node(link.to).value_or(0);
    successors_[from].push_back(to);
    predecessors[to].push_back(from);
    if (!link.directed) {
      successors_[to].push_back(from);
      predecessors[from].push_back(to);
    }
  }
  descents_ = {number_from_clouds(data, predecessors, Order::breadth_first),
               number_from_clouds(data, predecessors, Order::depth_first),
               number_from_clouds(data, predecessors, Order::depth_first_backwards)};
}

std::optional<std::size_t> RouteChecker::find_on_route(const std::string& id) const {
  const std::optional<std::size_t> node = instance_->find_node(id);
  return node && seen_in_round_[*node] == round_ ? node : std::nullopt;
}

std::optional<std::string> RouteChecker::fault(const User& user,
                                               const std::vector<std::string>& route) {
  if (route.empty() || !may_start_at(user, route.front())) {
    return user.access
               ? "the route does not start at one of the user's ways in"
               : fmt::format("the route does not start at the user's node \"{}\"", user.node);
  }
  if (auto broken = trace(route, user.chain.has_value())) {
    return broken;
  }
  if (user.to && route.back() != *user.to) {
    return fmt::format("the route does not end at the user's destination \"{}\"", *user.to);
  }
  if (user.chain) {
    return std::nullopt;
  }
  if (user.paths && !starts_a_given_path(*user.paths, route)) {
    return "the route is not the start of any of the user's paths";
  }
  if (!user.paths && !continues_to_cloud()) {
    return fmt::format("no loop-free path goes on from \"{}\" to a cloud", route.back());
  }
  return std::nullopt;
}

std::optional<std::string> RouteChecker::trace(const std::vector<std::string>& route,
                                               bool is_any_walk) {
  ++round_;
  nodes_.clear();
  links_.clear();
  for (const std::string& id : route) {
    const auto node = instance_->find_node(id);
    if (!node) {
      return fmt::format("there is no node \"{}\"", id);
    }
    if (seen_in_round_[*node] == round_ && !is_any_walk) {
      return fmt::format("the route visits \"{}\" twice", id);
    }
    seen_in_round_[*node] = round_;
    if (!nodes_.empty()) {
      const Node& previous = instance_->data().nodes[nodes_.back()];
      const auto link = instance_->find_link(nodes_.back(), *node);
      if (!link) {
        return fmt::format("no link leads from \"{}\" to \"{}\"", previous.id, id);
      }
      if (previous.cloud && !is_any_walk) {
        return fmt::format("the route goes on past the cloud \"{}\"", previous.id);
      }
      links_.push_back(*link);
    }
    nodes_.push_back(*node);
  }
  return std::nullopt;
}

bool RouteChecker::continues_to_cloud() {
  std::array<std::size_t, 3> lowest{kNoWayToCloud, kNoWayToCloud, kNoWayToCloud};
  for (std::size_t kind = 0; kind < descents_.size(); ++kind) {
    for (const std::size_t node : nodes_) {
      lowest[kind] = std::min(lowest[kind], descents_[kind][node]);
    }
  }
  if (lowest[0] == kNoWayToCloud) {
    return false;
  }
  // From a node as low as any on the route, the way down misses the route.
  const auto is_clear = [&](std::size_t node) {
    return descents_[0][node] <= lowest[0] || descents_[1][node] <= lowest[1] ||
           descents_[2][node] <= lowest[2];
  };
  frontier_.assign(1, nodes_.back());
  std::size_t next = 0;
  for (; next < frontier_.size() && !is_clear(frontier_[next]); ++next) {
    for (const std::size_t after : successors_[frontier_[next]]) {
      if (seen_in_round_[after] != round_) {
        seen_in_round_[after] = round_;
        frontier_.push_back(after);
      }
    }
  }
  // Only the route's own nodes stay marked.
  for (std::size_t reached = 1; reached < frontier_.size(); ++reached) {
    seen_in_round_[frontier_[reached]] = 0;
  }
  return next < frontier_.size();
}

}  // namespace jsrin

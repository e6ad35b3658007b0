#include "routing/room.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

namespace jsrin {
namespace {

template <class Length>
std::vector<double> distances_to_room(const Problem& problem, const Room& room, double least_rate,
                                      Length length_of) {
  using Entry = std::pair<double, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::vector<double> distance(room.nodes.size());
  for (int node = 0; node < problem.node_count(); ++node) {
    distance[node] = room.nodes[node] > 0 ? 0 : kInfinity;
  }
  const auto relax = [&](int node) {
    for (const Problem::Arc& arc : problem.arcs_into(node)) {
      const double through = distance[node] + length_of(problem.links[arc.link]);
      if (through < distance[arc.head] && room.carries(arc.link, least_rate)) {
        distance[arc.head] = through;
        queue.emplace(through, arc.head);
      }
    }
  };
  for (int node = 0; node < problem.node_count(); ++node) {
    if (room.nodes[node] > 0) {
      relax(node);
    }
  }
  while (!queue.empty()) {
    const auto [reached, node] = queue.top();
    queue.pop();
    if (reached == distance[node]) {
      relax(node);
    }
  }
  return distance;
}

}  // namespace

Room::Room(const Problem& problem, double share) {
  for (const Problem::Node& node : problem.nodes) {
    nodes.push_back(share * node.capacity);
  }
  for (const Problem::Link& link : problem.links) {
    links.push_back(share * link.capacity);
  }
}

void Room::book(const Problem::User& user, std::span<const Hop> route) {
  for (const Hop& hop : route) {
    double& left = nodes[hop.node];
    // What rounding leaves of a full node is not room.
    left = left - hop.work > kRounding * hop.work ? left - hop.work : 0;
    if (hop.link != kNone) {
      links[hop.link] -= user.rate;
    }
  }
}

RateRange::RateRange(const Problem& problem, std::span<const int> users) {
  for (const int user : users) {
    least = std::min(least, problem.users[user].rate);
    most = std::max(most, problem.users[user].rate);
  }
}

Horizon::Horizon(const Problem& problem, const Room& room, RateRange rates)
    : energy(distances_to_room(problem, room, rates.least, std::mem_fn(&Problem::Link::energy))),
      delay(distances_to_room(problem, room, rates.least, [&](const Problem::Link& link) {
        return link.delay + link.latency / rates.most;
      })) {
  for (int node = 0; node < problem.node_count(); ++node) {
    if (room.nodes[node] > 0) {
      all_room += room.nodes[node];
      least_node_energy = std::min(least_node_energy, problem.nodes[node].energy);
      least_node_delay = std::min(least_node_delay, problem.nodes[node].delay);
    }
  }
}

}  // namespace jsrin

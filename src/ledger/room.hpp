#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "indexed/solution.hpp"

namespace jsrin {

/// What a slice may still put on a node or link. No other code knows how slices divide a capacity,
/// apart from the linear models that state this rule as a row.
inline double slice_room(double capacity, double share, double load = 0) {
  return share * capacity - load;
}

/// What one slice has booked on each node and link, and has left there.
class Room {
 public:
  Room(const Problem& problem, double share);

  [[nodiscard]] double share() const { return share_; }
  void set_share(double share) { share_ = share; }

  /// Never negative. What rounding leaves of a full node is not room.
  [[nodiscard]] double on_node(int node) const {
    const double room = node_room(node);
    return room > kSumNoise * node_load_[node] ? room : 0;
  }
  [[nodiscard]] double on_link(int link) const { return std::max(0.0, link_room(link)); }
  [[nodiscard]] bool carries(int link, double rate) const { return within(rate, link_room(link)); }
  [[nodiscard]] double node_load(int node) const { return node_load_[node]; }
  [[nodiscard]] double link_load(int link) const { return link_load_[link]; }

  /// Whether the route fits as well. One that fills a node to the brim does, whatever the order of
  /// the sums.
  [[nodiscard]] bool holds(const Problem::User& user, std::span<const Hop> route) const {
    return std::ranges::all_of(route, [&](const Hop& hop) {
      return (hop.work == 0 ||
              within(hop.work, node_room(hop.node) + kRounding * node_load_[hop.node])) &&
             (hop.link == kNone ||
              within(user.rate, link_room(hop.link) + kRounding * link_load_[hop.link]));
    });
  }
  /// Whether the hop's node or link is booked past its room by more than this part of its load.
  [[nodiscard]] bool is_overbooked(const Hop& hop, double margin) const {
    return (hop.work > 0 && node_room(hop.node) < -margin * node_load_[hop.node]) ||
           (hop.link != kNone && link_room(hop.link) < -margin * link_load_[hop.link]);
  }
  [[nodiscard]] bool is_overbooked(std::span<const Hop> route, double margin) const {
    return std::ranges::any_of(route, [&](const Hop& hop) { return is_overbooked(hop, margin); });
  }
  /// The least share that holds all that is booked.
  [[nodiscard]] double least_share() const;

  /// Adds the route's loads `times` times; -1 takes them off again.
  void book(const Problem::User& user, std::span<const Hop> route, double times = 1) {
    for (const Hop& hop : route) {
      node_load_[hop.node] += times * hop.work;
      if (hop.link != kNone) {
        link_load_[hop.link] += times * user.rate;
      }
    }
  }
  void clear();

  /// For asking what would fit if these had no limit.
  void lift_link_limits() { std::ranges::fill(link_load_, -kInfinity); }
  void lift_node_limit(int node) { node_load_[node] = -kInfinity; }

 private:
  [[nodiscard]] double node_room(int node) const {
    return slice_room(problem_->nodes[node].capacity, share_, node_load_[node]);
  }
  [[nodiscard]] double link_room(int link) const {
    return slice_room(problem_->links[link].capacity, share_, link_load_[link]);
  }

  const Problem* problem_;
  double share_;
  std::vector<double> node_load_;
  std::vector<double> link_load_;
};

}  // namespace jsrin

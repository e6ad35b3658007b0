#pragma once

#include <limits>
#include <span>
#include <vector>

#include "jsrin/instance.hpp"

namespace jsrin {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr int kNone = -1;

/// The part of a limit by which solvers let rounding pass it: far inside the checker's margin.
inline constexpr double kRounding = 1e-9;

inline bool within(double value, double limit) {
  return value <= limit + kRounding * limit;
}

/// Users at one node are worked on together, so with many users it pays to store them together.
enum class UserOrder { as_in_file, by_node };

/// An instance as the solvers see it: flat, and scaled so that a typical rate, work and user's
/// energy are near 1. Delays keep the instance's unit. All but users keep the instance's order.
struct Problem {
  struct Node {
    double capacity;
    double delay;
    double energy;
    double activation;
    bool cloud;
  };
  struct Link {
    double capacity;
    double delay;
    double energy;
    double latency;
  };
  struct Arc {
    int head;
    int link;
  };
  struct User {
    int slice;
    int node;
    double rate;
    double work;
    double max_delay;  ///< kInfinity without a budget
    double worth;      ///< alpha × weight
    int paths;         ///< position in `prescribed`, or kNone
    bool has_path;
  };
  struct Slice {
    double min_share;
    double max_share;        ///< what the other slices' minimums leave
    std::vector<int> users;  ///< those with a path, in file order
  };
  /// One unit here, in the instance's units. Powers of two, so scaling loses nothing.
  struct Scale {
    double rate = 1;
    double work = 1;
    double energy = 1;  ///< also of worth, objective and bound
  };

  explicit Problem(Instance source, UserOrder order = UserOrder::as_in_file);

  [[nodiscard]] int node_count() const { return static_cast<int>(nodes.size()); }
  [[nodiscard]] int link_count() const { return static_cast<int>(links.size()); }
  [[nodiscard]] int user_count() const { return static_cast<int>(users.size()); }
  [[nodiscard]] int slice_count() const { return static_cast<int>(slices.size()); }

  /// The arcs that a path can take from or to a node. None leaves a cloud or enters a dead end.
  /// In arcs_into(), `head` is the node that the arc comes from.
  [[nodiscard]] std::span<const Arc> arcs_from(int node) const { return outgoing[node]; }
  [[nodiscard]] std::span<const Arc> arcs_into(int node) const { return incoming[node]; }

  [[nodiscard]] double link_delay(const User& user, int link) const {
    return user.rate * links[link].delay + links[link].latency;
  }

  Instance instance;
  Scale scale;
  std::vector<Node> nodes;
  std::vector<Link> links;
  std::vector<User> users;
  std::vector<int> user_at;  ///< [position in the instance]: the position in `users`
  std::vector<Slice> slices;
  std::vector<std::vector<std::vector<int>>> prescribed;  ///< lists of paths, as nodes
  std::vector<int> hops_to_cloud;                         ///< kNone where no cloud is reached
  std::vector<std::vector<Arc>> outgoing;
  std::vector<std::vector<Arc>> incoming;
};

/// The same problem with no computing outside the clouds.
Problem with_clouds_only(Problem problem);

}  // namespace jsrin

#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "model/quotas.hpp"
#include "model/tolerances.hpp"

namespace jsrin {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr int kNone = -1;
/// The size of what has no limit. Unlike kInfinity, a share of 0 may multiply it.
inline constexpr double kLimitless = 1e150;

/// How local sharing divides a capacity: each slice has its least part, and competes with the
/// others for the rest.
struct Pool {
  /// Scales minimums that sum to a rounding error above 1, and lowers maximums that are out of
  /// reach.
  explicit Pool(std::vector<ShareRange> given);

  /// Whether the slice's maximum keeps it from taking the whole pool.
  [[nodiscard]] bool caps(int slice) const {
    return ranges[slice].most < ranges[slice].least + part;
  }

  std::vector<ShareRange> ranges;  ///< [slice]
  double part;                     ///< what the minimums leave
};

/// One row of a problem's table: something that routes load, such as a node's computing or a
/// link's bandwidth.
struct Capacity {
  double size;
  double unit_cost;        ///< energy for each unit of load
  double fixed_cost = 0;   ///< energy for having any load at all, which is that of the first server
  double server_cost = 0;  ///< energy for each further server
  double server_size = kInfinity;  ///< finite only if further servers cost anything
  int servers = 1;
  /// Its position in Problem::pools. With kNone each slice has its global share of it.
  int pool = kNone;
  /// If not, as for a supply or what has no limit, it has a pool that any slice may take whole.
  bool is_divided = true;

  [[nodiscard]] bool is_pooled() const { return pool != kNone; }
  [[nodiscard]] bool has_servers() const { return server_size < kInfinity; }

  /// The most that one server holds.
  [[nodiscard]] double server_limit() const { return server_size * (1 + kServerMargin); }

  /// The servers that a load above 0 keeps awake.
  [[nodiscard]] int servers_for(double load) const {
    const double needed = std::ceil(load / (server_limit() * (1 + kServerRounding)));
    return static_cast<int>(std::clamp<double>(needed, 1, servers));
  }

  /// The energy of so many awake servers.
  [[nodiscard]] double activation(int awake) const {
    return awake > 0 ? fixed_cost + (awake - 1) * server_cost : 0;
  }

  /// What plans aim to put on so many servers.
  [[nodiscard]] double size_of(int awake) const {
    return awake > 0 ? std::min(size, awake * server_size) : 0;
  }

  /// From now on it pays only its fixed cost.
  void merge_servers() {
    server_cost = 0;
    server_size = kInfinity;
    servers = 1;
  }
};

struct CapacityUse {
  int capacity;
  double amount;
};

}  // namespace jsrin

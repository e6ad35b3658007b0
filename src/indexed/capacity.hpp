#pragma once

namespace jsrin {

/// How the slices divide a capacity.
enum class Sharing : char {
  global,  ///< each has its one share of it, the same as of every other
};

/// One row of a problem's table: something that routes load, such as a node's computing or a
/// link's bandwidth.
struct Capacity {
  double size;
  double unit_cost;       ///< energy for each unit of load
  double fixed_cost = 0;  ///< its activation: energy for having any load at all
  Sharing sharing = Sharing::global;

  /// What a slice with this share may load it with. This is the only place that applies the rule.
  /// The linear models and the bounds rely on its being proportional to the share.
  [[nodiscard]] double room(double share) const {
    switch (sharing) {
      case Sharing::global:
        break;
    }
    return share * size;
  }
};

}  // namespace jsrin

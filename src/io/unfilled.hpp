#pragma once

#include <cmath>
#include <limits>
#include <string>
#include <utility>

#include "jsrin/instance.hpp"

// A figure that the input leaves to the preset is NaN, which no valid instance holds.
namespace jsrin {

inline constexpr double kUnfilled = std::numeric_limits<double>::quiet_NaN();

/// Until users are filled in, a `max_delay` of none that their slice's must not replace.
inline constexpr double kStatedUnlimited = std::numeric_limits<double>::infinity();

inline bool is_unfilled(double figure) {
  return std::isnan(figure);
}

/// Leaves the figure as it is if the value is unfilled.
inline void overwrite(double& figure, double value) {
  figure = is_unfilled(value) ? figure : value;
}

inline Node unfilled_node(std::string id) {
  return {std::move(id), kUnfilled, kUnfilled, kUnfilled, kUnfilled};
}

/// A position that lacks a coordinate is none.
inline void set_position(Node& node, double x, double y) {
  if (!is_unfilled(x) && !is_unfilled(y)) {
    node.x = x;
    node.y = y;
  }
}

inline Link unfilled_link(std::string from, std::string to) {
  return {std::move(from), std::move(to), kUnfilled, kUnfilled, kUnfilled, kUnfilled};
}

/// Its slice is left open too.
inline User unfilled_user(std::string id, std::string node) {
  return {.id = std::move(id), .node = std::move(node), .rate = kUnfilled, .max_delay = kUnfilled};
}

}  // namespace jsrin

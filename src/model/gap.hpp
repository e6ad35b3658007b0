#pragma once

#include <algorithm>

#include "jsrin/instance.hpp"

namespace jsrin {

/// The least that a gap is divided by: the smallest energy that one node or link of the instance
/// can cost a user, or without any energy the least worth of a user. It follows the instance's
/// units, and is above 0.
double least_energy_step(const Instance& instance);

/// The gap of a plan with this energy whose bound is `margin` above its objective.
inline double gap_of(double margin, double energy, double least_step) {
  return margin / std::max(energy, least_step);
}

}  // namespace jsrin

#pragma once

#include <string>
#include <vector>

#include "run/run.hpp"

namespace jsrin {

/// Something for want of which a problem has no plan that admits everyone.
struct Shortage {
  enum class Kind { node, link, min_share, max_share, delay, resource };
  Kind kind;
  int position;       ///< of the node, link, resource, slice, or user in the instance
  double weight;      ///< how much depends on it; only the order has a meaning
  std::string place;  ///< of a share under local sharing
};

/// From the LP's prices, and from what stands in the way of those whom a search leaves out. It
/// starts from the run's plan. The weightiest come first.
std::vector<Shortage> find_shortages(Run& run);

}  // namespace jsrin

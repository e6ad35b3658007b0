#pragma once

#include <vector>

#include "support/random.hpp"
#include "support/watch.hpp"

namespace jsrin {

/// A generalised assignment problem: each item takes one of its options, which loads one bin.
struct Assignments {
  struct Option {
    int bin;
    double cost;
    double size;
  };
  struct Item {
    int first_option;
    int end_option;
    int chosen;  ///< among all options
  };

  std::vector<Item> items;
  std::vector<Option> options;
  std::vector<double> rooms;   ///< [bin]
  std::vector<double> prices;  ///< [bin]: a first guess at what a unit of its room is worth
};

/// Changes the items' choices to the cheapest found that overfill no bin, or else to some that
/// overfill few. It anneals with shifts and exchanges, and lets bins overflow at a penalty that
/// rises while they do: tight packings cannot be reached through valid ones alone. `price_scale` is
/// that of the costs, per unit of size.
void pack(Assignments& assignments, double price_scale, std::int64_t moves, Random& random,
          Watch watch);

}  // namespace jsrin

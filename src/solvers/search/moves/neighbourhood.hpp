#pragma once

#include "solvers/search/trial.hpp"

// What several moves do to find nodes and users near each other.
namespace jsrin {

/// A random neighbour in the region, or the node itself.
int step_from(const Trial& trial, int node, Random& random);

/// The same after a random number of steps, up to `most_steps`.
int wander_from(const Trial& trial, int node, int most_steps, Random& random);

/// Takes out up to `count` users along a chain of those who compete: from a node to one of its
/// visitors, and on along its route.
void evict_chain(Trial& trial, int slice, int node, int count, Random& random);

}  // namespace jsrin

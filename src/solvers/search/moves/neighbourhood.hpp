#pragma once

#include "solvers/search/trial.hpp"

// What several moves do to find nodes and users near each other.
namespace jsrin {

/// A random neighbour in the region, or the node itself.
int step_from(const Trial& trial, int node, Random& random);

/// The same after a random number of steps, up to `most_steps`.
int wander_from(const Trial& trial, int node, int most_steps, Random& random);

/// A node near `node` that has an activation and is awake, or else asleep but promising; or kNone.
int nearby_node(const Trial& trial, int node, bool awake, Random& random);

/// Takes out up to `count` users along a chain of those who compete: from a node to one of its
/// visitors, and on along its route.
void evict_chain(Trial& trial, int slice, int node, int count, Random& random);

/// Opens the node, and takes out about as many of the users who would spend less there as it holds.
void open_for_gainers(Trial& trial, int node, Random& random);

/// The part of all steps for a move that involves about all the users of one node.
double chance_of_node_move(const Trial& trial);

/// A move takes out at most this many users of a node.
inline constexpr std::size_t kMostUsersToMoveOff = 2000;

}  // namespace jsrin

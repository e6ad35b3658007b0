#pragma once

#include <span>
#include <vector>

#include "ledger/room.hpp"

namespace jsrin {

struct RateRange {
  RateRange(const Problem& problem, std::span<const int> users);

  double least = kInfinity;
  double most = 0;
};

/// Lower bounds on what a user with a rate in the range spends to get from a node to one with room.
/// They stay true while the room shrinks.
struct Horizon {
  Horizon(const Problem& problem, const Room& room, RateRange rates);

  std::vector<double> energy;  ///< [node] on links, per unit of rate; kInfinity without a way
  std::vector<double> delay;   ///< [node] likewise
  double all_room = 0;         ///< on all nodes together
  double least_node_energy = kInfinity;
  double least_node_delay = kInfinity;
};

}  // namespace jsrin

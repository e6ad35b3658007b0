#pragma once

#include "io/network/network.hpp"
#include "presets/preset.hpp"

// The steps from the links that a file lists to those of an instance, in their order.
namespace jsrin {

/// Joins each site to its three nearest, and adds a minimum spanning tree so that none is cut off.
void link_sites(Network& network, Remarks& remarks);

/// Gives links without a latency the one that their length, or their ends' coordinates, imply.
void latency_from_lengths(Network& network, const Preset& preset, Remarks& remarks);

/// Makes `data.links`: drops loops, and leaves one link between two nodes.
void merge_links(Network& network, Remarks& remarks);

}  // namespace jsrin

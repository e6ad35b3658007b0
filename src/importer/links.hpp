#pragma once

#include "io/network/network.hpp"
#include "io/network/reading.hpp"
#include "jsrin/import.hpp"
#include "presets/preset.hpp"

// The steps from the links that a file lists to those of an instance, in their order.
namespace jsrin {

/// Joins each site to its three nearest, and adds a minimum spanning tree so that none is cut off.
/// A site that lacks a coordinate gets no link.
void link_sites(Network& network, std::string_view source, Remarks& remarks);

/// Gives links without a latency the one that their length, or their ends' coordinates, imply.
/// Warns where those two disagree.
void latency_from_lengths(Network& network, const Preset& preset, Remarks& remarks);

/// Makes `data.links`: drops loops, and makes one link of those that are listed in both directions
/// and, if wanted, of parallel ones. Returns how many are left that need a junction. `duplex` is
/// for the links that do not say.
std::size_t merge_links(Network& network, Parallel wanted, bool duplex, Remarks& remarks);

/// Throws InputError unless it is merge or keep, in any letter case.
Parallel parse_parallel(const std::string& text);

/// Adds a line such as "dropped 3 self-loops", unless the count is 0.
void note_count(std::vector<std::string>& lines, std::size_t count, std::string_view before,
                std::string_view noun, std::string_view after = "");

}  // namespace jsrin

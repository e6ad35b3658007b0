#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "jsrin/instance.hpp"
#include "presets/preset.hpp"
#include "support/random.hpp"

namespace jsrin {

/// Rounded to four digits, so that instances are easy to read.
double draw_from(Range range, Random random);

/// The stream of random numbers that belongs to a name.
std::uint64_t stream_of(std::string_view name);

/// The preset's slices, cut short or continued to `count`, with their minimums unfilled.
std::vector<Slice> preset_slices(const Preset& preset, std::size_t count);

/// The nodes that are neither clouds nor mere forwarders, if there are any.
std::vector<const Node*> sites_for_users(const std::vector<Node>& nodes);

/// Unfilled users, each at a random one of those.
std::vector<User> draw_users(const std::vector<Node>& nodes, std::size_t count, std::uint64_t seed);

/// Of each kind, once fill() has drawn those that no node lists.
std::vector<Amount> most_on_a_node(const std::vector<Node>& nodes, const Preset& preset);

/// Draws every unfilled figure, and deals users without a slice to the slices in turn. A draw
/// depends only on the seed, the figure's name and the ids of its owner, so no draw moves another.
/// Returns what was filled, as in "capacity of 12 nodes".
std::vector<std::string> fill(InstanceData& data, const Preset& preset, std::uint64_t seed);

}  // namespace jsrin

#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "jsrin/instance.hpp"
#include "presets/preset.hpp"

namespace jsrin {

/// The preset's slices, cut short or continued to `count`, with their minimums unfilled.
std::vector<Slice> preset_slices(const Preset& preset, std::size_t count);

/// Unfilled users, each at a random node that is neither a cloud nor a mere forwarder, if there is
/// such a node.
std::vector<User> draw_users(const std::vector<Node>& nodes, std::size_t count, std::uint64_t seed);

/// Draws every unfilled figure, and deals users without a slice to the slices in turn. A draw
/// depends only on the seed, the figure's name and the ids of its owner, so no draw moves another.
/// Returns what was filled, as in "capacity of 12 nodes".
std::vector<std::string> fill(InstanceData& data, const Preset& preset, std::uint64_t seed);

}  // namespace jsrin

#pragma once

#include <cstddef>
#include <span>

#include "jsrin/instance.hpp"

namespace jsrin {

/// Leaves no capacity on the nodes at these positions, nor on their links, and no way in at them.
void take_out_nodes(InstanceData& data, std::span<const std::size_t> nodes);

}  // namespace jsrin

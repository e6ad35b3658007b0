#pragma once

#include <string>
#include <vector>

#include "io/network/reading.hpp"

namespace jsrin {

/// Makes the named nodes clouds. If the network then has none, chooses a central node. Warns of
/// nodes that reach no cloud.
void place_clouds(InstanceData& data, const std::vector<std::string>& names, Remarks& remarks);

}  // namespace jsrin

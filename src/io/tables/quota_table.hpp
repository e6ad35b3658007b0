#pragma once

#include "io/network/reading.hpp"
#include "io/text.hpp"

namespace jsrin {

/// Writes the table's shares over those of the nodes, links and slices that it names. A slice that
/// is given a minimum somewhere gets none from the preset elsewhere.
void read_quota_table(const Source& source, InstanceData& data, const NodeTraits& traits,
                      Reading& reading);

}  // namespace jsrin

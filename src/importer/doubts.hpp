#pragma once

#include "io/network/reading.hpp"

namespace jsrin {

/// Warns of what is valid in a finished instance, but seldom meant: ids that look alike, far
/// more work than capacity, and chains that are cut off. `when` goes in front of the last two.
void warn_of_doubts(const InstanceData& data, Remarks& remarks, std::string_view when = {});

}  // namespace jsrin

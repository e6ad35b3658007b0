#pragma once

#include <vector>

#include "periods/timeline_clock.hpp"

namespace jsrin {

/// Warns where a table of prices or carbon leaves a part of the timeline, or some places, without
/// any. `stays` are on the timeline's clock and by start.
void warn_of_missing_prices(const Moments& table, ItemKind kind, const std::vector<Stay>& stays,
                            const InstanceData& network, Interval timeline,
                            const TimelineClock& clock, Remarks& remarks);

}  // namespace jsrin

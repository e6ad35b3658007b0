#pragma once

#include "io/network/network.hpp"
#include "io/network/reading.hpp"
#include "presets/preset.hpp"

// A file's real units never stand beside the numbers of a preset that has none.
namespace jsrin {

/// Turns link speeds into capacities in the preset's unit, or leaves them out if it has none.
void capacity_from_speeds(Network& network, const Preset& preset, Remarks& remarks);

/// Makes the demands the users. Their rates are converted to the preset's unit or, if it has none,
/// scaled so that their mean is the preset's mean rate.
/// Returns the factor. For a series of files, give the first one's as `scale`.
double users_from_demands(Network& network, const Preset& preset, Remarks& remarks,
                          std::optional<double> scale = {});

}  // namespace jsrin

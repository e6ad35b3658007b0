#pragma once

#include <optional>
#include <vector>

#include "io/times/schedule.hpp"

// Local dates around the changes to and from summer time. The stays are in the order of their rows,
// and rows about one thing have one owner.
namespace jsrin {

/// A zone whose clocks went back where these rows go through an hour twice, if they do.
std::optional<Zone> zone_by_repeated_hour(const std::vector<Stay>& stays);

/// Turns local times into instants. Returns the positions of the rows that start at a time which
/// the clocks skip.
std::vector<std::size_t> convert_to_utc(std::vector<Stay>& stays, const Zone& zone);

}  // namespace jsrin

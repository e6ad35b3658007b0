#pragma once

#include <memory>

#include "io/network/reading.hpp"
#include "periods/demand.hpp"

namespace jsrin {

/// Gives the rows of a user without a slice one slice, the next in turn.
void deal_slices_to_rows(InstanceData& data, const Schedule& schedule, Remarks& remarks);

/// The users of a table with times. Of a user's rows in a period, the one that starts last counts,
/// and of the snapshots in a period, the last.
std::unique_ptr<Demand> listed_users(std::vector<User> rows, Schedule schedule);

}  // namespace jsrin

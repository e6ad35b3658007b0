#pragma once

#include <vector>

#include "io/network/reading.hpp"
#include "io/times/schedule.hpp"

namespace jsrin {

/// Makes each id the owner of its rows, and sorts the stays by owner. A row without an end lasts
/// until its user's next, and one with empty cells takes them from the row before.
/// `ids_are_places` is for ids that we made, which are numbered where they repeat at one time.
void join_rows_of_users(const Source& source, std::vector<User>& rows, Schedule& schedule,
                        bool ids_are_places, Remarks& remarks);

}  // namespace jsrin

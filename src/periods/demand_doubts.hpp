#pragma once

#include <vector>

#include "io/network/reading.hpp"
#include "periods/demand.hpp"

// The rules that make periods of rows can spoil the totals. Each check here compares the two, and
// warns with both figures and the remedy. Periods are in order, and in the input's own times.
namespace jsrin {

/// For a table of users, whose stays are by owner.
void check_against_rows(const std::vector<User>& rows, const Schedule& schedule,
                        const std::vector<Interval>& periods, Remarks& remarks);

/// For one whose rows have starts and ends.
void check_against_stays(const std::vector<User>& rows, const Schedule& schedule,
                         const std::vector<Interval>& periods, Remarks& remarks);

/// `loads` are by the snapshots' times.
void check_against_snapshots(const Moments& snapshots, const std::vector<Load>& loads,
                             const std::vector<Interval>& periods, Remarks& remarks);

/// For users who arrive at random, and stay for `lifetime` on average.
void check_against_lifetime(TimeKind kind, double lifetime, double step, Remarks& remarks);

}  // namespace jsrin

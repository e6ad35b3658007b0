#pragma once

#include "ledger/ledger.hpp"
#include "solvers/bound/waking_lp.hpp"
#include "support/watch.hpp"

namespace jsrin {

/// Books each user with a chain whom the LP serves on one of its cohort's columns, as far as they
/// fit on the servers that the LP has awake.
void round_chains(const WakingLp& lp, Ledger& ledger, Watch& watch);

/// If the LP rejects some of the cohort, it is those who are worth least for their work. The others
/// are listed from the largest down.
void list_served_members(const WakingLp& lp, int cohort, std::vector<Member>& served);

}  // namespace jsrin

#pragma once

#include <span>

#include "indexed/solution.hpp"
#include "solvers/bound/lagrangian.hpp"

// How a WakingLp gets and loses columns.
namespace jsrin {

/// An LP over the users who are `counted`, at the point that the solution stands for.
WakingLp start_lp(const Problem& problem, const std::vector<char>& counted,
                  const Solution& solution);

/// Takes in the bids for nodes that are awake or near to it, and drops columns that are of no use.
void renew_columns(WakingLp& lp, const LagrangianBound& bound, std::span<const Bids> bids);

/// Drops the columns of nodes that were decided asleep.
void drop_sleeping_columns(WakingLp& lp);

}  // namespace jsrin

#pragma once

#include <span>

#include "indexed/solution.hpp"
#include "solvers/bound/lagrangian.hpp"

// How a WakingLp gets and loses columns.
namespace jsrin {

/// An LP over these cohorts, at the point that the solution stands for.
WakingLp start_lp(const Problem& problem, Cohorts cohorts, const Solution& solution);

/// Lists the next cohort, with those columns of a `parent` cohort that it can use, each
/// with the same part of its work.
void inherit_columns(const WakingLp& source, int parent, const Problem& problem,
                     const Cohort& cohort, double dual_factor, PathColumns& columns);

/// Takes in the bids for nodes that are awake or near to it, and drops columns that are of no use.
void renew_columns(WakingLp& lp, const LagrangianBound& bound, std::span<const Bids> bids);

/// Drops the columns that compute on nodes that were decided asleep.
void drop_sleeping_columns(WakingLp& lp);

}  // namespace jsrin

#pragma once

#include "solvers/search/search.hpp"

// The steps of optimise() that replan() takes too.
namespace jsrin {

/// A replanning solves the relaxation to this part of the energy.
inline constexpr double kSlackForChange = 2e-3;

bool wants_proof(const Run& run);
/// It has a time limit or a gap.
bool may_stop_short(const Run& run);
/// Throws InputError if the run wants a proof that could never end.
void refuse_hopeless_proof(Run& run);

/// The most that the relaxation gets.
double relaxation_effort(const Run& run);
/// A first plan, a bound and prices.
void begin_afresh(Run& run, Search& search);
void bound_admission(Run& run, Search& search);
/// Makes a plan that follows the relaxation, with this part of the usual effort for packing it.
void follow_prices(Run& run, Search& search, double packing);
/// Where a slice's part of a node holds few users and the gap is wide: bounds and plans that know
/// that each user takes one whole route.
void plan_small_rooms(Run& run, Search& search);
/// What follows the prices in `search`.
void improve(Run& run, Search& search);
/// That, or the proof.
void go_on(Run& run, Search& search);

}  // namespace jsrin

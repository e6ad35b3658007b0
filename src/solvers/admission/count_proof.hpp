#pragma once

#include "run/budget.hpp"

namespace jsrin {

struct CountProof {
  int most;          ///< no plan admits more, or else none admits the fewest that were sought
  Solution fullest;  ///< whatever its energy
  double effort;     ///< of all threads
};

/// How many users are sought. No plan admits more than `most`, or more are of no interest.
struct CountsSought {
  int fewest;
  int most;
};

/// Branch and price on a counting_problem(), from a valid plan. Counts are whole in each slice, so
/// this is quick even with many.
CountProof branch_on_count(Run& run, const Problem& counting, Solution start, CountsSought sought,
                           double effort, const Budget& budget);

}  // namespace jsrin

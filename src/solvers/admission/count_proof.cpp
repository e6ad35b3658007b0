#include "solvers/admission/count_proof.hpp"

#include <utility>

#include "solvers/bound/count_bound.hpp"
#include "solvers/exact/decomposition.hpp"
#include "solvers/formulations/milp_methods.hpp"

namespace jsrin {

CountProof branch_on_count(Run& run, const Problem& counting, Solution start, CountsSought sought,
                           double effort, const Budget& budget) {
  Run proof(run, counting, 1);
  proof.offer(std::move(start));
  proof.accept_gap(0);
  const bool asks_yes_or_no = sought.fewest == sought.most;
  // Among few slices, such an answer takes half the time without each slice's whole steps.
  if (!asks_yes_or_no || proof.regime().has_small_slices) {
    proof.count_in_whole_steps();
  }
  proof.aim_at(sought.fewest);
  proof.prove(sought.most);
  Decomposition decomposition(proof);
  decomposition.advance(budget, effort);
  // The decomposition lets each group have all of a supply. The MILP does not, and soon says yes or
  // no.
  if (decomposition.exhausted() && !proof.finished() && asks_yes_or_no &&
      counting.group_count() > 1 && counting.kind_count() > 0 && proof.regime().is_in_reach) {
    solve_route_model(proof);
  }
  return {whole_users(proof.bound()), proof.best(), decomposition.effort()};
}

}  // namespace jsrin

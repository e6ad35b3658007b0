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
  proof.count_in_whole_steps();
  proof.aim_at(sought.fewest);
  proof.prove(sought.most);
  Decomposition decomposition(proof);
  decomposition.advance(budget, effort);
  // It lets each group have all of a supply. The MILP does not, and soon says yes or no.
  if (decomposition.exhausted() && !proof.finished() && sought.fewest == sought.most &&
      counting.group_count() > 1 && counting.kind_count() > 0 && proof.regime().is_in_reach) {
    solve_route_model(proof);
  }
  return {whole_users(proof.bound()), proof.best(), decomposition.effort()};
}

}  // namespace jsrin

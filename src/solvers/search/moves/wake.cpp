#include "solvers/search/moves/move.hpp"
#include "solvers/search/moves/neighbourhood.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

void ruin_for_waking(Trial& trial, int focus, Random& random) {
  const int node = nearby_node(trial, trial.problem().users[focus].node, false, random);
  if (node == kNone) {
    return;
  }
  open_for_gainers(trial, node, random);
  // Some others, who may take the places that those leave.
  for (int group = 0; group < trial.visitors().groups(); ++group) {
    evict_chain(trial, group, step_from(trial, node, random), random.below(3), random);
  }
}

}  // namespace

const Move kWake{[](const Trial& trial) {
                   return MechanismCall(Mechanism::wake_move) ? chance_of_node_move(trial) : 0.0;
                 },
                 ruin_for_waking};

}  // namespace jsrin

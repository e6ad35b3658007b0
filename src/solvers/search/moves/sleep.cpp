#include <algorithm>

#include "solvers/search/moves/move.hpp"
#include "solvers/search/moves/neighbourhood.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// The neighbours may have to make room.
constexpr double kChanceOfStirring = 0.5;
constexpr double kChanceOfSubstitute = 0.5;

void evict_all_computing_at(Trial& trial, int node) {
  const auto computes = [&](const Hop& hop) { return hop.node == node && hop.work > 0; };
  for (int group = 0; group < trial.visitors().groups(); ++group) {
    for (const int user : trial.visitors().of(group, node)) {
      // Another thread may be changing the route of a user from outside.
      if (trial.region().holds(trial.problem().users[user].node) &&
          std::ranges::any_of(trial.ledger().route(user), computes)) {
        trial.evict(user);
      }
    }
  }
}

void ruin_for_sleep(Trial& trial, int focus, Random& random) {
  const int node = nearby_node(trial, trial.problem().users[focus].node, true, random);
  if (node == kNone ||
      static_cast<std::size_t>(trial.ledger().awake().users_on(node)) > kMostUsersToMoveOff) {
    return;
  }
  const int substitute =
      random.chance(kChanceOfSubstitute) ? nearby_node(trial, node, false, random) : kNone;
  evict_all_computing_at(trial, node);
  trial.close(node);
  if (random.chance(kChanceOfStirring)) {
    for (int group = 0; group < trial.visitors().groups(); ++group) {
      evict_chain(trial, group, step_from(trial, node, random), random.below(3), random);
    }
  }
  if (substitute != kNone) {
    open_for_gainers(trial, substitute, random);
  }
}

}  // namespace

const Move kSleep{[](const Trial& trial) {
                    return MechanismCall(Mechanism::sleep_move) ? chance_of_node_move(trial) : 0.0;
                  },
                  ruin_for_sleep};

}  // namespace jsrin

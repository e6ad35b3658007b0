#include "solvers/search/moves/move.hpp"
#include "solvers/search/moves/neighbourhood.hpp"

namespace jsrin {
namespace {

/// It takes out from 2 users up, in this many sizes.
constexpr int kRuinSizes = 6;

void ruin_around_user(Trial& trial, int focus, Random& random) {
  const Problem::User& user = trial.problem().users[focus];
  const int count = 2 + random.below(kRuinSizes);
  const int start = random.chance(0.5) ? user.node : step_from(trial, user.node, random);
  evict_chain(trial, user.slice, start, count, random);
}

}  // namespace

const Move kReroute{[](const Trial& /*trial*/) { return 1.0; }, ruin_around_user};

}  // namespace jsrin

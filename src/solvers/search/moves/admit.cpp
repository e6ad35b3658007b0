#include "solvers/search/moves/move.hpp"
#include "solvers/search/moves/neighbourhood.hpp"

namespace jsrin {
namespace {

/// While the search is pressing. The other moves make room further off.
constexpr double kChanceOfAdmitting = 0.7;
constexpr int kMostStepsToStart = 2;
constexpr int kMostUsersInTheWay = 8;

void ruin_for_admission(Trial& trial, int focus, Random& random) {
  const Problem::User& user = trial.problem().users[focus];
  trial.evict(focus);
  const int start = wander_from(trial, user.node, kMostStepsToStart, random);
  evict_chain(trial, user.slice, start, 1 + random.below(kMostUsersInTheWay), random);
}

}  // namespace

const Move kAdmit{[](const Trial& trial) { return trial.is_pressing() ? kChanceOfAdmitting : 0.0; },
                  ruin_for_admission, 1, std::nullopt, true};

}  // namespace jsrin

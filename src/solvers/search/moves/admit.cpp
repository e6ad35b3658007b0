#include <algorithm>
#include <vector>

#include "solvers/search/moves/move.hpp"
#include "solvers/search/moves/neighbourhood.hpp"

namespace jsrin {
namespace {

/// While the search is pressing. The other moves make room further off.
constexpr double kChanceOfAdmitting = 0.7;
constexpr int kMostStepsToStart = 2;
constexpr int kMostUsersInTheWay = 8;

constexpr double kChanceOfClearingLinks = 0.5;

/// A link that lacks room, and one of the users on it. The more of it a user takes, the likelier.
struct Obstacle {
  int capacity;
  int user = kNone;
  double weights = 0;  ///< of the users seen
};

/// A chain's way to its destination may be shut far from its own node. Returns whether it is.
bool clear_links_for(Trial& trial, int focus, Random& random) {
  const Problem& problem = trial.problem();
  const Problem::User& waiting = problem.users[focus];
  std::vector<Obstacle> obstacles;
  for (const auto& [capacity, amount] :
       total_uses(problem, waiting, trial.route_through_others(focus))) {
    if (!within(amount, trial.ledger().room(waiting.slice).left(capacity))) {
      obstacles.push_back({capacity});
    }
  }
  if (obstacles.empty()) {
    return false;
  }
  std::ranges::sort(obstacles, {}, &Obstacle::capacity);
  for (const int user : problem.groups()[problem.group_of(waiting.slice)].users) {
    trial.count_hops(trial.ledger().route(user).size());
    for_each_use(
        problem, problem.users[user], trial.ledger().route(user), [&](int capacity, double amount) {
          const auto found = std::ranges::lower_bound(obstacles, capacity, {}, &Obstacle::capacity);
          if (found != obstacles.end() && found->capacity == capacity) {
            found->weights += amount * amount;
            found->user = random.uniform() * found->weights < amount * amount ? user : found->user;
          }
        });
  }
  for (const Obstacle& obstacle : obstacles) {
    if (obstacle.user != kNone) {
      trial.evict(obstacle.user);
    }
  }
  return true;
}

void ruin_for_admission(Trial& trial, int focus, Random& random) {
  const Problem::User& user = trial.problem().users[focus];
  trial.evict(focus);
  if (user.has_chain() && trial.region().is_whole() && random.chance(kChanceOfClearingLinks) &&
      clear_links_for(trial, focus, random)) {
    return;
  }
  const int start = wander_from(trial, user.node, kMostStepsToStart, random);
  evict_chain(trial, user.slice, start, 1 + random.below(kMostUsersInTheWay), random);
}

}  // namespace

const Move kAdmit{[](const Trial& trial) { return trial.is_pressing() ? kChanceOfAdmitting : 0.0; },
                  ruin_for_admission};

}  // namespace jsrin

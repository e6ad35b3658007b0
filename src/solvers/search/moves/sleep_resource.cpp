#include <algorithm>
#include <vector>

#include "solvers/search/moves/move.hpp"
#include "solvers/search/moves/neighbourhood.hpp"

namespace jsrin {
namespace {

/// The move is made this often for each awake row's worth of users, and takes at least as long as
/// for so many.
constexpr double kResourceMoves = 3;
constexpr double kLeastUsersInMove = 6;
constexpr int kMostUsesToMoveOff = 4000;
/// It may put one row to sleep, wake another, or both.
constexpr double kChanceOfOnlyWaking = 0.2;
constexpr double kChanceOfAlsoWaking = 0.4;
constexpr int kMostStepsToSleeper = 2;
/// Those who are taken out near a row that wakes.
constexpr int kMostUsersToAttract = 24;

/// Draws one of the rows with a fixed cost that the links offered to it use.
class RowDraw {
 public:
  RowDraw(const Trial& trial, bool awake, Random& random)
      : trial_(trial), awake_(awake), random_(random) {}

  void offer(Problem::Arc arc) {
    for (const CapacityUse& use :
         arc.link == kNone ? std::span<const CapacityUse>() : trial_.problem().uses_of(arc.link)) {
      if (trial_.problem().capacities[use.capacity].fixed_cost > 0 &&
          trial_.ledger().awake().contains(use.capacity) == awake_ &&
          random_.below(++offered_) == 0) {
        row = use.capacity;
        node = arc.head;
      }
    }
  }

  int row = kNone;
  int node = kNone;  ///< that the link leads to

 private:
  const Trial& trial_;
  bool awake_;
  Random& random_;
  int offered_ = 0;
};

/// It goes through all users, since a resource may be used anywhere.
void put_to_sleep(Trial& trial, int row, Random& random) {
  const Problem& problem = trial.problem();
  const int offset = random.below(problem.user_count());
  for (int index = 0; index < problem.user_count() && trial.ledger().awake().contains(row);
       ++index) {
    const int user = (index + offset) % problem.user_count();
    const Route& route = trial.ledger().route(user);
    trial.count_hops(route.size());
    if (std::ranges::any_of(route,
                            [&](const Hop& hop) { return problem.is_used_by(hop.link, row); })) {
      trial.evict(user);
    }
  }
  trial.close(row, 0);
}

void wake_near(Trial& trial, const Problem::User& user, int node, Random& random) {
  RowDraw sleeper(trial, false, random);
  for (const Problem::Arc& way : trial.problem().starts_of(user)) {
    sleeper.offer(way);
  }
  if (sleeper.row == kNone || random.chance(0.5)) {
    for (const Problem::Arc& arc :
         trial.problem().links_from(wander_from(trial, node, kMostStepsToSleeper, random))) {
      sleeper.offer(arc);
    }
  }
  if (sleeper.row != kNone) {
    trial.waive(sleeper.row);
    evict_chain(trial, user.slice, sleeper.node, 1 + random.below(kMostUsersToAttract), random);
  }
}

void ruin_for_resource(Trial& trial, int focus, Random& random) {
  const Problem::User& user = trial.problem().users[focus];
  RowDraw awake(trial, true, random);
  for (const Hop& hop : trial.ledger().route(focus)) {
    awake.offer({hop.node, hop.link});
  }
  const bool only_wakes = awake.row == kNone || random.chance(kChanceOfOnlyWaking) ||
                          trial.ledger().awake().users_on(awake.row) > kMostUsesToMoveOff;
  if (only_wakes || random.chance(kChanceOfAlsoWaking)) {
    wake_near(trial, user, awake.row == kNone ? user.node : awake.node, random);
  }
  if (!only_wakes) {
    put_to_sleep(trial, awake.row, random);
  }
}

double chance_of_resource_move(const Trial& trial) {
  const double users_each = static_cast<double>(trial.problem().user_count()) / trial.awake_count();
  return trial.problem().wakes_links ? kResourceMoves / (kLeastUsersInMove + users_each) : 0;
}

}  // namespace

const Move kSleepResource{chance_of_resource_move, ruin_for_resource, 1, Mechanism::resource_move};

}  // namespace jsrin

#include <algorithm>

#include "solvers/search/moves/move.hpp"

namespace jsrin {
namespace {

/// As a part of an even share. Most shifts are much smaller.
constexpr double kLargestShift = 0.5;
/// Users on one node have nothing to gain from more share, as a rule.
constexpr double kChanceOfMovingSettledUser = 0.2;
/// A shift moves much of a slice. In a larger one that takes long, and the LP's shares are good.
constexpr std::size_t kMostUsersInSlice = 20'000;
constexpr double kUsersInSmallestShift = 6;
/// Among more slices, a user is often left out only for want of share. Pressing then shifts this
/// many times as often.
constexpr int kFewSlices = 6;
constexpr double kShiftsWhilePressing = 4;
/// A shift puts many users back greedily, and later moves win back most of what that loses.
constexpr double kHeatOfShift = 20;

bool stays_home(const Route& route) {
  return !route.empty() &&
         std::ranges::all_of(route, [](const Hop& hop) { return hop.link == kNone; });
}

double chance_of_shift(const Trial& trial) {
  const Problem& problem = trial.problem();
  const auto is_huge = [](const Problem::Slice& slice) {
    return slice.users.size() > kMostUsersInSlice;
  };
  const bool shares_move = std::ranges::none_of(problem.slices, is_huge) &&
                           trial.region().is_whole() && problem.shares_can_move();
  const bool lacks_share = trial.is_pressing() && problem.slice_count() > kFewSlices;
  return shares_move ? (lacks_share ? kShiftsWhilePressing : 1) /
                           (kUsersInSmallestShift +
                            static_cast<double>(problem.user_count()) / problem.slice_count())
                     : 0;
}

void ruin_for_shift(Trial& trial, int focus, Random& random) {
  const Problem& problem = trial.problem();
  const Ledger& ledger = trial.ledger();
  const int slices = problem.slice_count();
  auto [loser, winner] = random.two_below(slices);
  // While users wait, the focus is in the slice of one of them.
  if (!trial.waiting().empty()) {
    const int needy = problem.users[focus].slice;
    loser = loser == needy ? winner : loser;
    winner = needy;
  }
  const double size = random.uniform();
  const double amount = std::min(kLargestShift * size * size * size / slices,
                                 ledger.room(loser).share() - problem.slices[loser].min_share);
  if (amount <= 0) {
    return;
  }
  trial.move_share(loser, winner, amount);

  const std::vector<int>& losers = problem.slices[loser].users;
  const std::size_t offset = losers.empty() ? 0 : random.below(losers.size());
  for (std::size_t index = 0; index < losers.size(); ++index) {
    const int user = losers[(index + offset) % losers.size()];
    if (ledger.room(loser).is_overbooked(problem.users[user], ledger.route(user), kSumNoise)) {
      trial.evict(user);
    }
  }
  for (const int user : problem.slices[winner].users) {
    if (!stays_home(ledger.route(user)) || random.chance(kChanceOfMovingSettledUser)) {
      trial.evict(user);
    }
  }
}

}  // namespace

const Move kShiftShare{chance_of_shift, ruin_for_shift, kHeatOfShift, Mechanism::share_move};

}  // namespace jsrin

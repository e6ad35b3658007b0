#include "solvers/admission/more_users.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "indexed/derived.hpp"
#include "ledger/salvage.hpp"
#include "solvers/admission/packing.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// A user who is worth so many typical energies pays for any disorder that packing leaves. Then
/// rough prices will do, and many users are sought at once.
constexpr double kLeastWorthForLeaps = 100;
constexpr double kPricesTimePart = 0.3;
constexpr int kMostUsersOneByOne = 5;
/// A user who is admitted keeps its place against one that is cheaper by less than this part.
constexpr double kIncumbentBonus = 0.01;
/// Of the effort, for the tries at one more user. Most packings succeed soon or are stuck, and a
/// few need long.
constexpr std::array kTryEffortParts{0.25, 0.375, 0.55, 0.825};
/// After a failure, other users are tried: their costs are blurred by this part.
constexpr double kNoiseAfterFailure = 0.03;

/// What the LP of the count says, in users.
struct CountPrices {
  std::vector<double> cost;       ///< [user]: of the room that it takes
  std::vector<double> shares;     ///< [slice]
  std::vector<double> per_share;  ///< [slice]: the price of all its room, for each unit of share

  explicit CountPrices(const WakingLp& lp)
      : cost(lp.problem->users.size(), kInfinity), shares(lp.prices.shares) {
    const Problem& problem = *lp.problem;
    for (int cohort = 0; cohort < lp.cohorts->size(); ++cohort) {
      double cheapest = kInfinity;
      for (const PathColumn& column : lp.columns.of(cohort)) {
        cheapest = std::min(cheapest, cost_of(lp, cohort, column));
      }
      for (const Member& member : lp.cohorts->members(cohort)) {
        cost[member.user] = cheapest * member.work / problem.most_worth;
      }
    }
    for (const SlicePrices& prices : lp.prices.slices) {
      per_share.push_back(prices.per_share(problem) / problem.most_worth);
    }
  }
};

/// The `count` users who take least room, in order.
std::vector<int> cheapest_users(const CountPrices& prices, const Solution& incumbent, int count,
                                double noise, Random& random) {
  std::vector<std::pair<double, int>> ranked;
  for (int user = 0; user < std::ssize(prices.cost); ++user) {
    const double bonus = incumbent.routes[user].empty() ? 0 : kIncumbentBonus;
    ranked.emplace_back(prices.cost[user] * (1 - bonus + noise * random.uniform()), user);
  }
  std::ranges::sort(ranked);
  std::vector<int> users;
  users.reserve(count);
  for (int rank = 0; rank < count; ++rank) {
    users.push_back(ranked[rank].second);
  }
  std::ranges::sort(users);
  return users;
}

/// Each slice that is short of room gets what these users need at the prices, and the same part
/// more.
std::vector<double> shares_for(const Problem& problem, const CountPrices& prices,
                               std::span<const int> users) {
  std::vector<double> needs(problem.slices.size());
  for (const int user : users) {
    needs[problem.users[user].slice] += std::min(1.0, prices.cost[user]);
  }
  std::vector<double> shares = prices.shares;
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    if (prices.per_share[slice] * shares[slice] > 1) {
      shares[slice] = std::min(1.0, needs[slice] / prices.per_share[slice]);
    }
  }
  return shares;
}

/// What still holds of the users' routes, in their own problem.
Solution start_in(const Problem& part, const Solution& start, std::span<const int> users) {
  Solution own = routes_of(start, users);
  tidy(part, own);
  return salvage(part, own);
}

/// A plan that admits as many of these users as it can, and no others.
Solution pack(Run& run, const Search& guide, std::span<const int> users, const Solution& start,
              std::size_t attempt, double effort, const Budget& budget) {
  const Problem chosen = with_users(run.problem(), users);
  Solution found;
  // Long walks need the prices to find their way, and no cooling could mend so large a plan.
  if (chosen.has_chains() && run.regime().has_slow_root) {
    Run part_run(run, chosen, 1);
    Search search(part_run, attempt);
    search.take_advice_of(guide);
    search.start_from(start_in(chosen, start, users));
    search.clear_ways(effort, budget);
    found = part_run.best();
  } else {
    Packing packing(run, chosen, attempt);
    packing.search().start_from(start_in(*packing.problem(), start, users));
    packing.press(effort, budget);
    found = packing.run().best();
  }
  Solution packed{std::move(found.shares), std::vector<Route>(start.routes.size())};
  for (int member = 0; member < chosen.user_count(); ++member) {
    packed.routes[users[member]] = std::move(found.routes[member]);
  }
  return packed;
}

}  // namespace

Solution admit_more(Run& run, Search& search, Solution start, double effort, const Budget& budget) {
  const Problem& problem = run.problem();
  const int most = run.most_admitted().value_or(0);
  int accepted = score_of(problem, start).accepted;
  if (accepted >= most || run.finished() || !is_on(Mechanism::more_users)) {
    return start;
  }
  MechanismCall call(Mechanism::more_users);
  const bool is_bold = run.score().worth > kLeastWorthForLeaps * run.score().energy;
  const CountPrices prices(search.admission().count_relaxation(budget).settled(
      effort, is_bold ? budget.part(kPricesTimePart) : budget));

  Random random(run.options().seed, 2);
  Solution incumbent = std::move(start);
  std::size_t failures = 0;
  // Far from the limit, the first try is for nearly all, of whom it may well place most.
  bool leaps = is_bold && most - accepted > kMostUsersOneByOne;
  while (failures < kTryEffortParts.size() && accepted < most && !budget.spent()) {
    const int sought = leaps ? most - (most - accepted) / kMostUsersOneByOne : accepted + 1;
    const double noise = failures > 0 ? kNoiseAfterFailure : 0;
    const std::vector<int> users = cheapest_users(prices, incumbent, sought, noise, random);
    const Solution shifted{shares_for(problem, prices, users), incumbent.routes};
    Solution packed =
        pack(run, search, users, shifted, failures, kTryEffortParts[failures] * effort, budget);
    const int placed = score_of(problem, packed).accepted;
    const bool has_gained = call.gains(placed > accepted);
    if (has_gained) {
      incumbent = std::move(packed);
      accepted = placed;
    }
    failures = has_gained || leaps ? 0 : failures + 1;
    leaps = leaps && has_gained && most - accepted > kMostUsersOneByOne;
  }
  return incumbent;
}

}  // namespace jsrin

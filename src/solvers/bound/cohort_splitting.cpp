#include "solvers/bound/cohort_splitting.hpp"

#include <algorithm>
#include <cmath>

#include "ledger/route_cost.hpp"
#include "solvers/bound/columns.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// A column with less of its cohort's work says little about the cohort.
constexpr double kTellingPart = 0.02;
/// Members whose densities are nearer than this part are not worth parting.
constexpr double kAlikeDensities = 1e-3;
/// Past this the LP would be too slow to gain from it.
constexpr int kMostCohorts = 400'000;

/// Members whose needs for their work are nearer than this part are not worth parting either.
constexpr double kAlikeNeeds = 0.05;

double strain_of_chain(const Problem& problem, const Problem::User& user,
                       std::span<const int> path) {
  const Chain& chain = problem.chain_of(user);
  double strain = 0;
  for_each_chain_use(problem, chain, user.node, path, [&](int capacity, double amount) {
    strain = std::max(strain, amount / problem.most_room(user.slice, capacity));
  });
  const double delay = walk_delay(problem, chain, user.node, path);
  return std::max(strain, delay > 0 ? delay / user.max_delay : 0);
}

double need_per_work(const Problem& problem, const Member& member, int kind) {
  return problem.chain_of(problem.users[member.user]).need_of(kind) / member.work;
}

/// A cohort counts the needs of its most frugal members. That matters on the supplies that have a
/// price, or that all its members' real needs would overfill.
class ShortSupplies {
 public:
  explicit ShortSupplies(const WakingLp& lp) : lp_(lp), problem_(*lp.problem) {
    if (problem_.kinds.empty()) {
      return;
    }
    loads_.resize(problem_.capacities.size());
    std::vector<double> excess(problem_.kinds.size());
    for (int position = 0; position < lp.cohorts->size(); ++position) {
      for (int kind = 0; kind < problem_.kind_count(); ++kind) {
        excess[kind] = excess_of(position, kind);
      }
      for_each_supply(position, [&](int capacity, double load) {
        loads_[capacity] += load * excess[problem_.kind_of_supply(capacity)];
      });
    }
  }

  /// One that the cohort undercounts on such a supply, or kNone.
  [[nodiscard]] int undercounted_kind(int position) const {
    const SlicePrices& prices = lp_.prices.slices[(*lp_.cohorts)[position].slice];
    int found = kNone;
    for_each_supply(position, [&](int capacity, double /*load*/) {
      const double room =
          lp_.awake[problem_.node_of_supply(capacity)] * problem_.capacities[capacity].size;
      const int kind = problem_.kind_of_supply(capacity);
      if (found == kNone && (prices.on(capacity) > 0 || loads_[capacity] > room) &&
          excess_of(position, kind) > 1 + kAlikeNeeds) {
        found = kind;
      }
    });
    return found;
  }

 private:
  /// Its members' real need of the kind over what the cohort counts.
  [[nodiscard]] double excess_of(int position, int kind) const {
    const Cohort& cohort = (*lp_.cohorts)[position];
    const double counted = cohort.chain ? cohort.work * cohort.chain->per_work.need_of(kind) : 0;
    if (counted == 0) {
      return 1;
    }
    double need = 0;
    for (const Member& member : lp_.cohorts->members(position)) {
      need += member.work * need_per_work(problem_, member, kind);
    }
    return need / counted;
  }

  /// Calls visit(capacity, load) for the cohort's columns that are telling.
  template <class Visit>
  void for_each_supply(int position, Visit visit) const {
    const Cohort& cohort = (*lp_.cohorts)[position];
    for (const PathColumn& column : lp_.columns.of(position)) {
      if (!problem_.kinds.empty() && column.work >= kTellingPart * cohort.work) {
        for_each_supply_use(lp_, cohort, column, [&](int capacity, double amount) {
          visit(capacity, amount * column.work);
        });
      }
    }
  }

  const WakingLp& lp_;
  const Problem& problem_;
  std::vector<double> loads_;  ///< [capacity]
};

/// How near the column comes to the user's limits. It is above 1 if the user cannot take it.
double strain_of(const Problem& problem, const Problem::User& user, const PathColumn& column,
                 std::span<const int> path) {
  if (user.has_chain()) {
    return strain_of_chain(problem, user, path);
  }
  double delay = work_delay(problem, column.node, user.work);
  for (const int link : path) {
    if (!within(user.rate, problem.most_link_room(user.slice, link))) {
      return kInfinity;
    }
    delay += link_delay(problem, user, link);
  }
  return delay > 0 ? delay / user.max_delay : 0;
}

/// Marks the members whom the cohort's point does not suit. Returns whether those are some, not
/// all.
bool mark_misfits(const WakingLp& lp, const ShortSupplies& supplies, const CutsetIndex& cutsets,
                  int position, std::vector<char>& marked) {
  const Problem& problem = *lp.problem;
  const std::span<const Member> members = lp.cohorts->members(position);
  const auto mark_where = [&](auto is_misfit) {
    std::size_t count = 0;
    for (const Member& member : members) {
      marked[member.user] = is_misfit(member) ? 1 : 0;
      count += marked[member.user];
    }
    return count > 0 && count < members.size();
  };
  const double service = lp.cohort_prices[position].service;
  const Cohort& cohort = (*lp.cohorts)[position];
  const auto density_of = [&](const Member& member) { return cutsets.net_density(cohort, member); };
  const double lowest = density_of(members.front());
  if (lowest + kAlikeDensities * std::abs(lowest) < std::min(service, density_of(members.back())) &&
      mark_where([&](const Member& member) { return density_of(member) < service; })) {
    return true;
  }
  for (const PathColumn& column : lp.columns.of(position)) {
    const std::span<const int> path = lp.columns.path(column);
    const auto strain = [&](const Member& member) {
      return strain_of(problem, problem.users[member.user], column, path);
    };
    if (column.work < kTellingPart * cohort.work ||
        std::ranges::all_of(members,
                            [&](const Member& member) { return within(strain(member), 1); })) {
      continue;
    }
    if (mark_where([&](const Member& member) { return !within(strain(member), 1); })) {
      return true;
    }
    const double middle = strain(members[members.size() / 2]);
    if (mark_where([&](const Member& member) { return strain(member) > middle; }) ||
        mark_where([&](const Member& member) { return strain(member) < middle; })) {
      return true;
    }
  }
  const int kind = supplies.undercounted_kind(position);
  if (kind == kNone) {
    return false;
  }
  const auto need_of = [&](const Member& member) { return need_per_work(problem, member, kind); };
  const auto [least, most] = std::ranges::minmax(members, {}, need_of);
  const double middle = std::sqrt(need_of(least) * need_of(most));
  return mark_where([&](const Member& member) { return need_of(member) > middle; });
}

}  // namespace

void split_cohorts(WakingLp& lp) {
  MechanismCall call(Mechanism::cohort_splitting);
  if (!call) {
    return;
  }
  const Problem& problem = *lp.problem;
  std::vector<char> marked(problem.users.size());
  const ShortSupplies supplies(lp);
  const CutsetIndex cutsets(problem, lp.cutsets);
  bool any = false;
  for (int cohort = 0; cohort < lp.cohorts->size() && lp.cohorts->size() < kMostCohorts; ++cohort) {
    any = (lp.cohorts->members(cohort).size() > 1 &&
           mark_misfits(lp, supplies, cutsets, cohort, marked)) ||
          any;
  }
  if (!call.gains(any)) {
    return;
  }
  auto cohorts = std::make_shared<Cohorts>(*lp.cohorts);
  PathColumns columns;
  std::vector<CohortPrices> prices;
  for (const int parent : cohorts->split(problem, marked)) {
    const Cohort& cohort = (*cohorts)[static_cast<int>(prices.size())];
    inherit_columns(lp, parent, problem, cohort, 1, columns);
    prices.push_back(lp.cohort_prices[parent]);
  }
  lp.cohorts = std::move(cohorts);
  lp.columns = std::move(columns);
  lp.cohort_prices = std::move(prices);
}

}  // namespace jsrin

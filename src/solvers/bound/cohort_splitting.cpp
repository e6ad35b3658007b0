#include "solvers/bound/cohort_splitting.hpp"

#include <algorithm>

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

/// The part of the user's budget that the column takes; infinite if a link cannot carry the user.
double strain_of(const Problem& problem, const Problem::User& user, const PathColumn& column,
                 std::span<const int> path) {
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
bool mark_misfits(const WakingLp& lp, int position, std::vector<char>& marked) {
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
  if (members.front().density * (1 + kAlikeDensities) < std::min(service, members.back().density) &&
      mark_where([&](const Member& member) { return member.density < service; })) {
    return true;
  }
  const Cohort& cohort = (*lp.cohorts)[position];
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
  return false;
}

}  // namespace

void split_cohorts(WakingLp& lp) {
  MechanismCall call(Mechanism::cohort_splitting);
  if (!call) {
    return;
  }
  const Problem& problem = *lp.problem;
  std::vector<char> marked(problem.users.size());
  bool any = false;
  for (int cohort = 0; cohort < lp.cohorts->size() && lp.cohorts->size() < kMostCohorts; ++cohort) {
    any = (lp.cohorts->members(cohort).size() > 1 && mark_misfits(lp, cohort, marked)) || any;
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
    columns.end_cohort();
    prices.push_back(lp.cohort_prices[parent]);
  }
  lp.cohorts = std::move(cohorts);
  lp.columns = std::move(columns);
  lp.cohort_prices = std::move(prices);
}

}  // namespace jsrin

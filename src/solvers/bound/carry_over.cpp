#include "solvers/bound/carry_over.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "model/user_finder.hpp"
#include "solvers/bound/columns.hpp"

namespace jsrin {
namespace {

/// A user with access looks for its like among so many cohorts.
constexpr int kMostCohortsCompared = 16;

/// A slice, a node, whether that is only the first of some ways in, and for a chain its length and
/// destination. Those who have the same can take the same paths, if they have the ways in.
using Errand = std::tuple<int, int, bool, int, int>;

Errand errand_of(int slice, int node, bool has_access, const Chain* chain) {
  return {slice, node, has_access, chain != nullptr ? chain->length() : kNone,
          chain != nullptr ? chain->to() : kNone};
}

Errand errand_of(const Cohort& cohort) {
  return errand_of(cohort.slice, cohort.node, cohort.has_access(),
                   cohort.chain ? &cohort.chain->least : nullptr);
}

Errand errand_of(const Problem& problem, const Problem::User& user) {
  return errand_of(user.slice, user.node, user.has_access,
                   user.has_chain() ? &problem.chain_of(user) : nullptr);
}

/// The part of the cohort's work that enters where the user has no way in.
double part_out_of_reach(const WakingLp& earlier, int cohort, const Problem& problem,
                         const Problem::User& user) {
  double work = 0;
  for (const PathColumn& column : earlier.columns.of(cohort)) {
    const int entry = earlier.problem->other_end(earlier.columns.path(column).front(), user.node);
    work += problem.start_at(user, entry) == nullptr ? column.work : 0;
  }
  return work / (*earlier.cohorts)[cohort].work;
}

/// [user]: the earlier cohort that it belongs with, or kNone.
std::vector<int> find_kin(const WakingLp& earlier, const Problem& problem) {
  const Problem& then = *earlier.problem;
  const Cohorts& cohorts = *earlier.cohorts;
  std::vector<int> cohort_of(then.users.size(), kNone);
  std::multimap<Errand, int> cohorts_at;
  for (int cohort = 0; cohort < cohorts.size(); ++cohort) {
    if (cohorts[cohort].paths == kNone) {
      cohorts_at.emplace(errand_of(cohorts[cohort]), cohort);
      for (const Member& member : cohorts.members(cohort)) {
        cohort_of[member.user] = cohort;
      }
    }
  }
  const auto likest = [&](const Problem::User& user) {
    const double haste = DelayWeights::of(user).latency;
    const auto distance = [&](const auto& entry) {
      return std::pair(
          user.has_access ? part_out_of_reach(earlier, entry.second, problem, user) : 0,
          std::abs(cohorts[entry.second].delay.latency - haste));
    };
    const Errand errand = errand_of(problem, user);
    const auto first = cohorts_at.lower_bound(errand);
    const auto last = cohorts_at.upper_bound(errand);
    const auto end = user.has_access ? std::ranges::next(first, kMostCohortsCompared, last) : last;
    return first == end ? kNone : std::ranges::min_element(first, end, {}, distance)->second;
  };

  std::vector<int> kin(problem.users.size(), kNone);
  const bool has_ids = then.users.size() == then.instance.data().users.size();
  UserFinder finder(then.instance);
  for (int listed = 0; listed < problem.user_count(); ++listed) {
    const Problem::User& user = problem.users[problem.user_at[listed]];
    const auto found =
        has_ids ? finder.find(problem.instance.data().users[listed].id) : std::nullopt;
    const int own = found ? cohort_of[then.user_at[*found]] : kNone;
    const bool stays = own != kNone && errand_of(cohorts[own]) == errand_of(problem, user);
    if (user.paths == kNone) {
      kin[problem.user_at[listed]] = stays ? own : likest(user);
    }
  }
  return kin;
}

}  // namespace

bool has_same_rows(const Problem& one, const Problem& other) {
  return one.wakeable_count == other.wakeable_count && one.first_resource == other.first_resource &&
         one.waking_links == other.waking_links &&
         std::ranges::equal(one.kinds, other.kinds, {}, &Problem::Kind::name, &Problem::Kind::name);
}

WakingLp carry_over(const WakingLp& earlier, const Problem& problem,
                    const std::vector<char>& counted, const Solution& solution) {
  const std::vector<int> kin = find_kin(earlier, problem);
  WakingLp lp = start_lp(problem, Cohorts(problem, counted, kin), solution);

  const Problem::Scale& then = earlier.problem->scale;
  const double per_energy = then.energy / problem.scale.energy;
  const double per_work = per_energy * problem.scale.work / then.work;
  lp.price_weight = earlier.price_weight;
  lp.prices = earlier.prices;
  for (SlicePrices& prices : lp.prices.slices) {
    for (int capacity = 0; capacity < prices.listed(); ++capacity) {
      prices.duals[capacity] *=
          per_energy * problem.unit_of(capacity) / earlier.problem->unit_of(capacity);
    }
  }
  lp.local_shares = earlier.local_shares;
  for (LocalShare& local_share : lp.local_shares) {
    const double size = earlier.problem->capacities[local_share.capacity].size;
    local_share.price *= per_work * problem.capacities[local_share.capacity].size / size;
  }
  for (int capacity = 0; capacity < problem.wakeable_count; ++capacity) {
    if (lp.waking[capacity] == Waking::undecided) {
      lp.awake[capacity] = earlier.awake[capacity];
    }
    if (lp.further_at(capacity).most > 0) {
      FurtherServers& further = lp.further[capacity];
      further.count = std::min<double>(earlier.further_at(capacity).count, further.most);
      further.dual = per_work * earlier.further_at(capacity).dual;
    }
  }

  PathColumns columns;
  for (int position = 0; position < lp.cohorts->size(); ++position) {
    const Cohort& cohort = (*lp.cohorts)[position];
    const int parent = kin[lp.cohorts->members(position).front().user];
    if (parent == kNone) {
      for (const PathColumn& column : lp.columns.of(position)) {
        columns.add(column, lp.columns.path(column));
      }
      columns.end_cohort();
    } else {
      const CohortPrices prices = earlier.cohort_prices[parent];
      lp.cohort_prices[position] = {prices.service * per_work, prices.delay * per_work};
      inherit_columns(earlier, parent, problem, cohort, per_work, columns);
    }
  }
  lp.columns = std::move(columns);
  return lp;
}

}  // namespace jsrin

#pragma once

#include <algorithm>
#include <climits>
#include <cmath>
#include <compare>
#include <memory>
#include <span>
#include <vector>

#include "indexed/uses.hpp"
#include "solvers/bound/cohorts.hpp"
#include "solvers/bound/cutset.hpp"
#include "solvers/bound/prices.hpp"

namespace jsrin {

enum class Waking : char { undecided, awake, asleep };

/// Some of a cohort's work, done on one node that it reaches by one path. For a chain it is a whole
/// walk, and the node is that of the main stage, or Problem::nowhere().
struct PathColumn {
  int node;
  int first_link;  ///< its path is [first_link, end_link) of PathColumns::links
  int end_link;
  double energy;      ///< per unit of work, with the links
  double delay_part;  ///< of the budget, if all the work were done so
  double work = 0;
  double linking_dual = 0;  ///< per unit of work: what the cohort pays toward the node's activation
};

/// Where a walk needs a row awake: it runs the stage of this leg on the node, if the row is the
/// node's, or else it enters the node on this leg by a link or a way in that uses the row. No walk
/// need do either twice.
struct SidePlace {
  int leg;
  int node;
  int capacity = kNone;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparison with 0
  auto operator<=>(const SidePlace&) const = default;
};

/// A cohort does that only as far as the row is awake, as it does its main work. Few of those
/// limits ever bind, so it has them only where its columns have called for them.
struct SideLink {
  SidePlace place;
  double dual;  ///< per unit of work
};

/// Each cohort's columns and side links, in flat lists.
struct PathColumns {
  std::vector<int> starts{0};  ///< [cohort], and the end
  std::vector<PathColumn> items;
  std::vector<int> links;           ///< with kNone for each stage of a chain
  std::vector<int> side_starts{0};  ///< [cohort], and the end
  std::vector<SideLink> sides;

  [[nodiscard]] std::span<const PathColumn> of(int cohort) const {
    return {items.data() + starts[cohort], items.data() + starts[cohort + 1]};
  }
  [[nodiscard]] std::span<const SideLink> sides_of(int cohort) const {
    return {sides.data() + side_starts[cohort], sides.data() + side_starts[cohort + 1]};
  }
  [[nodiscard]] std::span<const int> path(const PathColumn& column) const {
    return {links.data() + column.first_link, links.data() + column.end_link};
  }

  /// Adds to the cohort that is being listed.
  void add(PathColumn column, std::span<const int> path) {
    column.first_link = static_cast<int>(links.size());
    links.insert(links.end(), path.begin(), path.end());
    column.end_link = static_cast<int>(links.size());
    items.push_back(column);
  }
  void end_cohort() {
    starts.push_back(static_cast<int>(items.size()));
    side_starts.push_back(static_cast<int>(sides.size()));
  }
};

/// What a unit of a cohort's work is worth to the LP, and what its whole delay budget is.
struct CohortPrices {
  double service = 0;
  double delay = 0;
};

/// One slice's part of the free share on an undecided node: at most its part elsewhere, and summed
/// over the slices at most how far the node is awake. This stands for share × awake.
struct LocalShare {
  int slice;
  int capacity;
  double part;
  double price;  ///< of the first limit
};

/// A node's servers after the first.
struct FurtherServers {
  int fewest = 0;
  int most = 0;
  double count = 0;  ///< in the LP's point
  double dual = 0;   ///< of the node's total load. It is a part of each slice's dual there
};

/// Limits on how many servers that cost anything are awake.
struct AwakeCount {
  int fewest = 0;
  int most = INT_MAX;
  double fewest_dual = 0;
  double most_dual = 0;
};

/// The linear relaxation that sees waking (docs/search.md), with a point near its optimum. Users'
/// work may go to several nodes by several paths, but to each only as far as the node is awake.
struct WakingLp {
  const Problem* problem;
  std::shared_ptr<const Cohorts> cohorts;
  std::vector<Waking> waking;  ///< [wakeable capacity]
  AwakeCount count;
  std::vector<CutsetRow> cutsets;
  /// The part of a node or resource that users may fill. Below 1 it leaves room to pack whole
  /// users, and bounds cover only the plans that do so.
  double fill = 1;
  PathColumns columns;

  std::vector<double> awake;             ///< [wakeable capacity], from 0 to 1
  std::vector<FurtherServers> further;   ///< [wakeable capacity]; empty if no node has any
  std::vector<LocalShare> local_shares;  ///< in order of slice
  Prices prices;
  std::vector<CohortPrices> cohort_prices;
  /// How far prices move in a step, against work. PrimalDual adapts it.
  double price_weight = 1;

  [[nodiscard]] FurtherServers further_at(int capacity) const {
    return further.empty() ? FurtherServers() : further[capacity];
  }
  /// In the LP's point.
  [[nodiscard]] double servers(int capacity) const {
    return awake[capacity] + further_at(capacity).count;
  }
  /// How many of its servers are awake is not yet decided.
  [[nodiscard]] bool is_open(int capacity) const {
    return waking[capacity] == Waking::undecided ||
           further_at(capacity).fewest < further_at(capacity).most;
  }
};

/// The server that the LP's point has only in part.
struct PartServer {
  int before;  ///< the whole ones
  double part;
  double cost;
};

inline PartServer part_server_of(const WakingLp& lp, int capacity) {
  constexpr double kMostlyAwake = 0.9;
  const Capacity& row = lp.problem->capacities[capacity];
  if (lp.waking[capacity] == Waking::undecided &&
      (lp.further_at(capacity).count == 0 || lp.awake[capacity] < kMostlyAwake)) {
    return {0, lp.awake[capacity], row.fixed_cost};
  }
  const double whole = std::floor(lp.servers(capacity));
  return {static_cast<int>(whole), lp.servers(capacity) - whole,
          whole > 0 ? row.server_cost : row.fixed_cost};
}

/// Calls use(capacity, amount) for what a unit of the cohort's work loads in the column.
template <class Use>
void for_each_use(const WakingLp& lp, const Cohort& cohort, const PathColumn& column, Use&& use) {
  if (cohort.chain) {
    for_each_chain_use(*lp.problem, cohort.chain->per_work, cohort.node, lp.columns.path(column),
                       use);
    return;
  }
  use(column.node, 1.0);
  for (const int link : lp.columns.path(column)) {
    lp.problem->for_each_link_use(link, cohort.rate_per_work, use);
  }
}

/// Calls visit(stage, node) for each stage on a walk of the cohort.
template <class Visit>
void for_each_stage(const Problem& problem, const Cohort& cohort, std::span<const int> path,
                    Visit visit) {
  const int stages = cohort.chain ? cohort.chain->least.length() : 0;
  int node = cohort.node;
  for (int place = 0, stage = 0; stage < stages; ++place) {
    if (path[place] == kNone) {
      visit(stage++, node);
    } else {
      node = problem.other_end(path[place], node);
    }
  }
}

/// Calls visit(place) for each such place on a path of the cohort, also where its main stage runs.
template <class Visit>
void for_each_side_place(const Problem& problem, const Cohort& cohort, std::span<const int> path,
                         Visit visit) {
  if (!problem.wakes_links) {
    for_each_stage(problem, cohort, path, [&](int stage, int node) {
      visit(SidePlace{stage, node, node});
    });
    return;
  }
  int node = cohort.node;
  int leg = 0;
  for (const int link : path) {
    if (link == kNone) {
      visit(SidePlace{leg++, node, node});
      continue;
    }
    node = problem.other_end(link, node);
    for (const CapacityUse& use : problem.uses_of(link)) {
      visit(SidePlace{leg, node, use.capacity});
    }
  }
}

/// The uses of supplies alone.
template <class Use>
void for_each_supply_use(const WakingLp& lp, const Cohort& cohort, const PathColumn& column,
                         Use use) {
  for_each_stage(*lp.problem, cohort, lp.columns.path(column), [&](int stage, int node) {
    for (int kind = 0; kind < lp.problem->kind_count(); ++kind) {
      if (const double need = cohort.chain->per_work.needs(stage)[kind]; need > 0) {
        use(lp.problem->supply_of(node, kind), need);
      }
    }
  });
}

/// A capacity this many times all that a slice could load it with stands for "unlimited".
inline constexpr double kUnlimited = 1e4;

/// What a unit of the cohort's work costs in the column at the LP's prices, linking duals of any
/// kind apart.
inline double cost_of(const WakingLp& lp, int position, const PathColumn& column) {
  const Cohort& cohort = (*lp.cohorts)[position];
  const SlicePrices& prices = lp.prices.slices[cohort.slice];
  double cost = column.energy + lp.cohort_prices[position].delay * (column.delay_part - 1);
  for_each_use(lp, cohort, column,
               [&](int capacity, double amount) { cost += amount * prices.on(capacity); });
  return cost;
}

inline std::span<const LocalShare> local_shares_of(const WakingLp& lp, int slice) {
  return {std::ranges::lower_bound(lp.local_shares, slice, {}, &LocalShare::slice),
          std::ranges::upper_bound(lp.local_shares, slice, {}, &LocalShare::slice)};
}

inline double energy_of(const WakingLp& lp) {
  double energy = 0;
  for (const PathColumn& column : lp.columns.items) {
    energy += column.work * column.energy;
  }
  for (int capacity = 0; capacity < lp.problem->wakeable_count; ++capacity) {
    const Capacity& row = lp.problem->capacities[capacity];
    energy += lp.awake[capacity] * row.fixed_cost + lp.further_at(capacity).count * row.server_cost;
  }
  return energy;
}

inline double served_work(const WakingLp& lp) {
  double work = 0;
  for (const PathColumn& column : lp.columns.items) {
    work += column.work;
  }
  return work;
}

/// The mean energy of a unit of work in the LP's point; 1 if that is 0.
inline double typical_price(const WakingLp& lp) {
  const double work = served_work(lp);
  const double energy = energy_of(lp);
  return energy > 0 && work > 0 ? energy / work : 1;
}

inline PathColumn make_chain_column(const Problem& problem, const Cohort& cohort,
                                    std::span<const int> path) {
  PathColumn column{.node = problem.nowhere(), .energy = 0, .delay_part = 0};
  for_each_stage(problem, cohort, path, [&](int stage, int node) {
    column.node = stage == cohort.chain->main_stage ? node : column.node;
  });
  for_each_chain_use(problem, cohort.chain->per_work, cohort.node, path,
                     [&](int capacity, double amount) {
                       column.energy += amount * problem.capacities[capacity].unit_cost;
                     });
  return column;
}

/// A column for a cohort's work at the end of a path, or for its chain along it.
inline PathColumn make_column(const Problem& problem, const Cohort& cohort, int node,
                              std::span<const int> path) {
  if (cohort.chain) {
    return make_chain_column(problem, cohort, path);
  }
  PathColumn column{.node = node,
                    .energy = problem.capacities[node].unit_cost,
                    .delay_part = cohort.delay.node_delay * problem.nodes[node].delay};
  for (const int link : path) {
    column.energy += cohort.rate_per_work * problem.link_unit_cost(link);
    column.delay_part += cohort.delay.part_for(problem.links[link]);
  }
  return column;
}

}  // namespace jsrin

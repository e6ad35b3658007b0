#include "solvers/bound/columns.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "ledger/awake_set.hpp"
#include "ledger/route_cost.hpp"
#include "solvers/bound/side_links.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// Bids for a node that sleeps become columns if waking it would lose less than this part of its
/// activation. Most nodes are far from that, which keeps the LP small.
constexpr double kPromisingLoss = 0.05;
/// In one round a cohort gets so many new columns of each kind, plus half as many as it has. More
/// would flood the LP while prices are far off.
constexpr std::size_t kNewColumnsToSleepers = 4;
constexpr std::size_t kNewColumnsToOthers = 3;
/// Of those with neither work nor linking dual, a cohort keeps the cheapest few.
constexpr std::size_t kIdleColumnsKept = 2;
/// A side link comes when a column breaks it by this part of its cohort.
constexpr double kLeastSideExcess = 0.1;
/// Each price needs a row. Past both of these, most would be of nodes that their slice never sees.
constexpr double kMostStartingPrices = 2e5;
constexpr double kStartingPricesPerUser = 50;
/// The start takes only so much of a route, since each of its columns spells out a path.
constexpr std::size_t kLongestStartingPath = 64;

/// Puts the columns of the cohort that is being listed in order of node, with one linking dual for
/// each.
void end_cohort(PathColumns& columns) {
  const std::span<PathColumn> own = std::span(columns.items).subspan(columns.starts.back());
  std::ranges::sort(
      own, {}, [](const PathColumn& column) { return std::pair(column.node, column.first_link); });
  for (std::size_t index = 1; index < own.size(); ++index) {
    if (own[index].node == own[index - 1].node) {
      own[index].linking_dual = own[index - 1].linking_dual;
    }
  }
  columns.end_cohort();
}

/// Of several paths to one node, the cohort that is being listed starts with the first.
void add_work(const Problem& problem, const Cohort& cohort, int node, std::span<const int> path,
              double work, PathColumns& columns) {
  const std::span<PathColumn> own = std::span(columns.items).subspan(columns.starts.back());
  if (const auto known = std::ranges::find(own, node, &PathColumn::node); known != own.end()) {
    known->work += work;
  } else {
    columns.add(make_column(problem, cohort, node, path), path);
    columns.items.back().work = work;
  }
}

void add_chain_route(const Problem& problem, const Cohort& cohort, const Route& route, double work,
                     PathColumns& columns) {
  if (!route.empty()) {
    std::vector<int> path;
    for (const int link : StepsOf(route)) {
      path.push_back(link);
    }
    add_work(problem, cohort, make_chain_column(problem, cohort, path).node, path, work, columns);
  }
}

void add_route(const Problem& problem, const Cohort& cohort, const Route& route,
               PathColumns& columns) {
  std::vector<int> path;
  for (const Hop& hop : std::span(route).first(std::min(route.size(), kLongestStartingPath))) {
    if (hop.link != kNone) {
      path.push_back(hop.link);
    }
    if (hop.work > 0) {
      add_work(problem, cohort, hop.node, path, hop.work, columns);
    }
  }
}

/// Whether the easiest member could take the walk, each step by itself.
bool can_walk(const Problem& problem, const Cohort& cohort, std::span<const int> path) {
  const Chain& chain = cohort.chain->least;
  bool fits = true;
  for_each_chain_use(problem, chain, cohort.node, path, [&](int capacity, double amount) {
    fits = fits && within(amount, problem.most_room(cohort.slice, capacity));
  });
  return fits && within(walk_delay(problem, chain, cohort.node, path), cohort.chain->max_delay);
}

/// Whether some member could send work down the path.
bool can_take(const Problem& problem, const Cohort& cohort, std::span<const int> path) {
  if (cohort.chain) {
    return can_walk(problem, cohort, path);
  }
  double delay_part = cohort.delay.node_delay * problem.fastest_node;
  for (const int link : path) {
    if (!cohort.may_cross(problem, link)) {
      return false;
    }
    delay_part += cohort.delay.part_for(problem.links[link]);
  }
  return within(delay_part, 1);
}

/// While there are servers to spare, a unit of load costs its part of one.
void start_servers(const AwakeSet& awake, WakingLp& lp) {
  const Problem& problem = *lp.problem;
  lp.further.resize(problem.has_servers() ? problem.wakeable_count : 0);
  for (int capacity = 0; capacity < std::ssize(lp.further); ++capacity) {
    const Capacity& row = problem.capacities[capacity];
    // One more than the demand needs leaves room to spare (see WakingLp::fill).
    const int most = std::min(row.servers_for(problem.total_work), row.servers - 1);
    if (most > 0 && row.size > 0) {
      const double dual = row.server_cost / row.server_size;
      lp.further[capacity] = {
          0, most, std::clamp(awake.load(capacity) / row.server_size - 1, 0.0, 1.0 * most), dual};
      for (SlicePrices& prices : lp.prices.slices) {
        prices.duals[capacity] = dual;
      }
    }
  }
}

class Renewal {
 public:
  Renewal(const WakingLp& lp, const LagrangianBound& bound)
      : lp_(lp), bound_(bound), cutsets_(*lp.problem, lp.cutsets), sides_(*lp.problem) {
    fresh_.items.reserve(lp.columns.items.size() + lp.columns.items.size() / 4);
    fresh_.links.reserve(lp.columns.links.size() + lp.columns.links.size() / 4);
  }

  /// `findings` may be null.
  void add_cohort(int cohort, const Findings* findings, int index) {
    sides_.take(lp_.columns.sides_of(cohort));
    sides_.credits.take(cutsets_, (*lp_.cohorts)[cohort]);
    keep_columns(cohort, findings == nullptr);
    if (findings != nullptr) {
      take_sites(cohort, *findings, index);
    }
    link_sides(cohort);
    end_cohort(fresh_);
  }

  PathColumns take() && { return std::move(fresh_); }

 private:
  [[nodiscard]] bool sleeps(int node) const { return lp_.awake[node] <= kBarelyAwake; }

  [[nodiscard]] bool is_closed(int cohort, const PathColumn& column) const {
    bool closed = lp_.waking[column.node] == Waking::asleep;
    for_each_side_place(
        *lp_.problem, (*lp_.cohorts)[cohort], lp_.columns.path(column),
        [&](SidePlace place) { closed = closed || lp_.waking[place.capacity] == Waking::asleep; });
    return closed;
  }

  /// Keeps the side links that bind, and adds those that the fresh columns call for.
  void link_sides(int position) {
    const Cohort& cohort = (*lp_.cohorts)[position];
    if (!links_sides_ || (!cohort.chain && !lp_.problem->wakes_links)) {
      return;
    }
    const std::span<const SideLink> earlier = lp_.columns.sides_of(position);
    const auto is_kept = [&](const SideLink& side) {
      return side.dual > 0 && lp_.waking[side.place.capacity] == Waking::undecided;
    };
    std::ranges::copy_if(earlier, std::back_inserter(fresh_.sides), is_kept);
    wanted_sides_.clear();
    for (const PathColumn& column : std::span(fresh_.items).subspan(fresh_.starts.back())) {
      for_each_side_place(*lp_.problem, cohort, fresh_.path(column), [&](SidePlace place) {
        const int known = sides_.find(place);
        if ((known == kNone || !is_kept(earlier[known])) && calls_for_side(cohort, column, place)) {
          wanted_sides_.push_back(place);
        }
      });
    }
    std::ranges::sort(wanted_sides_);
    wanted_sides_.erase(std::unique(wanted_sides_.begin(), wanted_sides_.end()),
                        wanted_sides_.end());
    for (const SidePlace& place : wanted_sides_) {
      fresh_.sides.push_back({place, 0});
    }
  }

  /// A node's load pays its part of the activation anyway. What has no limit would be free.
  [[nodiscard]] bool calls_for_side(const Cohort& cohort, const PathColumn& column,
                                    SidePlace place) const {
    if (lp_.waking[place.capacity] != Waking::undecided || place.capacity == column.node) {
      return false;
    }
    return !lp_.problem->is_computing(place.capacity) ||
           column.work > (lp_.awake[place.capacity] + kLeastSideExcess) * cohort.work;
  }

  /// The columns of a node that sleeps come anew from the bids, with the linking duals that they
  /// show.
  void keep_columns(int cohort, bool keep_all) {
    ranked_.clear();
    for (int item = lp_.columns.starts[cohort]; item < lp_.columns.starts[cohort + 1]; ++item) {
      const PathColumn& column = lp_.columns.items[item];
      if (is_closed(cohort, column)) {
        continue;
      }
      if (keep_all || column.work > kBarelyAwake * (*lp_.cohorts)[cohort].work ||
          (column.linking_dual > 0 && !sleeps(column.node))) {
        fresh_.add(column, lp_.columns.path(column));
      } else if (!sleeps(column.node)) {
        ranked_.emplace_back(sides_.cost_with_sides(lp_, cohort, column), item);
      }
    }
    for (const auto& [cost, item] : lowest_ranked(kIdleColumnsKept)) {
      fresh_.add(lp_.columns.items[item], lp_.columns.path(lp_.columns.items[item]));
    }
  }

  void take_sites(int cohort, const Findings& findings, int index) {
    const std::size_t first = fresh_.starts.back();
    const std::size_t kept = fresh_.items.size() - first;
    const std::span<const Findings::Site> sites = findings.of(index);
    // Returns whether the site's column is new.
    const auto take = [&](const Findings::Site& site) {
      findings.spell_out((*lp_.cohorts)[cohort], site, path_);
      for (const PathColumn& column : std::span(fresh_.items).subspan(first, kept)) {
        if (column.node == site.node && std::ranges::equal(fresh_.path(column), path_)) {
          return false;
        }
      }
      PathColumn column = make_column(*lp_.problem, (*lp_.cohorts)[cohort], site.node, path_);
      column.linking_dual = sleeps(site.node) ? std::max(0.0, site.cost) : 0;
      fresh_.add(column, path_);
      return true;
    };
    ranked_.clear();
    to_sleepers_.clear();
    for (int place = 0; place < std::ssize(sites); ++place) {
      const Findings::Site& site = sites[place];
      if (!sleeps(site.node)) {
        ranked_.emplace_back(-site.cost, place);
      } else if (site.cost >= 0 &&
                 bound_.profit[site.node] >
                     -kPromisingLoss * lp_.problem->capacities[site.node].fixed_cost) {
        to_sleepers_.emplace_back(-bound_.profit[site.node], place);
      }
    }
    // All cohorts take the most profitable nodes, which the LP can then wake for them together.
    const std::size_t most = kNewColumnsToSleepers + lp_.columns.of(cohort).size() / 2;
    if (to_sleepers_.size() > most) {
      std::ranges::sort(to_sleepers_);
      to_sleepers_.resize(most);
    }
    for (const auto& [rank, place] : to_sleepers_) {
      take(sites[place]);
    }
    std::ranges::sort(ranked_);
    std::size_t wanted = kNewColumnsToOthers + kept / 2;
    for (std::size_t rank = 0; rank < ranked_.size() && wanted > 0; ++rank) {
      wanted -= take(sites[ranked_[rank].second]) ? 1 : 0;
    }
    // A cohort that is left out needs a way in, whatever the node would lose by it.
    if (fresh_.items.size() == first && !sites.empty()) {
      take(*std::ranges::max_element(
          sites, {}, [&](const Findings::Site& site) { return bound_.profit[site.node]; }));
    }
  }

  std::span<const std::pair<double, int>> lowest_ranked(std::size_t count) {
    std::ranges::sort(ranked_);
    return std::span(ranked_).first(std::min(count, ranked_.size()));
  }

  const WakingLp& lp_;
  const LagrangianBound& bound_;
  bool links_sides_ =
      (lp_.problem->has_chains() || lp_.problem->wakes_links) && uses(Mechanism::side_links);
  CutsetIndex cutsets_;
  SideIndex sides_;
  std::vector<SidePlace> wanted_sides_;
  PathColumns fresh_;
  std::vector<std::pair<double, int>> ranked_;
  std::vector<std::pair<double, int>> to_sleepers_;
  std::vector<int> path_;
};

}  // namespace

WakingLp start_lp(const Problem& problem, Cohorts cohorts, const Solution& solution) {
  WakingLp lp{&problem, std::make_shared<const Cohorts>(std::move(cohorts))};
  lp.prices = amortised_prices(problem);
  lp.cohort_prices.resize(lp.cohorts->size());
  const AwakeSet awake(problem, solution);
  const bool starts_unpriced =
      1.0 * problem.slice_count() * problem.wakeable_count >
      std::max(kMostStartingPrices, kStartingPricesPerUser * problem.user_count());
  for (int capacity = 0; capacity < problem.wakeable_count; ++capacity) {
    const Capacity& given = problem.capacities[capacity];
    const Waking able = given.fixed_cost > 0 ? Waking::undecided : Waking::awake;
    lp.waking.push_back(given.size > 0 ? able : Waking::asleep);
    lp.awake.push_back(lp.waking.back() == Waking::awake || awake.contains(capacity) ? 1 : 0);
    if (given.size >= problem.most_loads[capacity] || starts_unpriced) {
      for (SlicePrices& prices : lp.prices.slices) {
        prices.duals[capacity] = 0;
      }
    }
  }
  start_servers(awake, lp);
  for (int cohort = 0; cohort < lp.cohorts->size(); ++cohort) {
    for (const Member& member : lp.cohorts->members(cohort)) {
      const Cohort& own = (*lp.cohorts)[cohort];
      if (own.chain) {
        add_chain_route(problem, own, solution.routes[member.user], member.work, lp.columns);
      } else {
        add_route(problem, own, solution.routes[member.user], lp.columns);
      }
    }
    end_cohort(lp.columns);
  }
  return lp;
}

void inherit_columns(const WakingLp& source, int parent, const Problem& problem,
                     const Cohort& cohort, double dual_factor, PathColumns& columns) {
  std::vector<int> own_path;
  for (const PathColumn& earlier : source.columns.of(parent)) {
    std::span<const int> path = source.columns.path(earlier);
    if (cohort.has_access()) {
      const int entry = source.problem->other_end(path.front(), cohort.node);
      const auto way = std::ranges::find(cohort.starts, entry, &Problem::Arc::head);
      if (way == cohort.starts.end()) {
        continue;
      }
      own_path.assign(path.begin(), path.end());
      own_path.front() = way->link;
      path = own_path;
    }
    if (problem.capacities[earlier.node].size > 0 && can_take(problem, cohort, path)) {
      PathColumn column = make_column(problem, cohort, earlier.node, path);
      column.work = earlier.work * cohort.work / (*source.cohorts)[parent].work;
      column.linking_dual = dual_factor * earlier.linking_dual;
      columns.add(column, path);
    }
  }
  for (const SideLink& side : source.columns.sides_of(parent)) {
    columns.sides.push_back({side.place, dual_factor * side.dual});
  }
  end_cohort(columns);
}

void renew_columns(WakingLp& lp, const LagrangianBound& bound, std::span<const Bids> bids) {
  Renewal renewal(lp, bound);
  int cohort = 0;
  for (const Bids& some : bids) {
    for (; cohort < some.end_cohort; ++cohort) {
      renewal.add_cohort(cohort, &some.findings, cohort - some.first_cohort);
    }
  }
  for (; cohort < lp.cohorts->size(); ++cohort) {
    renewal.add_cohort(cohort, nullptr, 0);
  }
  lp.columns = std::move(renewal).take();
}

void drop_sleeping_columns(WakingLp& lp) {
  renew_columns(lp, {}, {});
}

}  // namespace jsrin

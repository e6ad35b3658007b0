#include "solvers/bound/cutset_finder.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <optional>
#include <utility>

namespace jsrin {
namespace {

/// Sets grow from a node that is partly awake, up to this size.
constexpr std::size_t kMostNodesInCutset = 45;
/// A server that is nearer than this to awake or asleep counts as that.
constexpr double kNearlyDecided = 0.01;
/// In servers.
constexpr double kLeastViolation = 0.03;
/// Of the demand: plans may pass each capacity, and fall short of their work, by the checker's
/// margin.
constexpr double kDemandMargin = 10 * kCheckMargin;
/// Of a server. A row for a smaller remainder would need a dual out of all proportion.
constexpr double kLeastRemainder = 2e-3;
/// So many sizes of server are tried as the unit of rounding.
constexpr std::size_t kMostUnitsTried = 3;
/// A slice whose global share is below this part of its most has room to spare in every row.
constexpr double kNearlyMostShare = 0.8;
/// With more slices, only their sum is tried.
constexpr int kMostSlicesTriedAlone = 6;
constexpr int kMostIdleRounds = 2;
constexpr double kEffortPerCutStep = 6;

/// The users of one slice, or of all, as the LP's point has them.
struct Demand {
  struct Home {
    double work = 0;
    double rejected = 0;
    double rejected_users = 0;
    double least_part = 1;                   ///< see Cohort::part_on_site
    double least_rate_per_work = kInfinity;  ///< on the way to the site
    std::vector<CapacityUse> sent;           ///< work, by site
    std::vector<CapacityUse> received;       ///< work, by home
  };

  Demand(const WakingLp& lp, int only)
      : slice(only), homes(lp.problem->nodes.size()), link_loads(lp.problem->link_count()) {
    for (int position = 0; position < lp.cohorts->size(); ++position) {
      const Cohort& cohort = (*lp.cohorts)[position];
      if ((slice == kNone || cohort.slice == slice) && Cutset::suits(cohort)) {
        add(lp, position);
      }
    }
  }

  void add(const WakingLp& lp, int position) {
    const Cohort& cohort = (*lp.cohorts)[position];
    Home& home = homes[cohort.node];
    double rate_per_work = cohort.rate_per_work;
    for (int leg = 0; cohort.chain && leg <= cohort.chain->main_stage; ++leg) {
      rate_per_work = std::min(rate_per_work, cohort.chain->per_work.rate(leg));
    }
    home.work += cohort.work;
    double rejected = cohort.work;
    home.least_part = std::min(home.least_part, cohort.part_on_site());
    home.least_rate_per_work = std::min(home.least_rate_per_work, rate_per_work);
    for (const PathColumn& column : lp.columns.of(position)) {
      if (column.work > 0) {
        rejected -= column.work;
        home.sent.push_back({column.node, column.work});
        homes[column.node].received.push_back({cohort.node, column.work});
        for (const int link : lp.columns.path(column)) {
          if (link != kNone) {
            link_loads[link] += rate_per_work * column.work;
          }
        }
      }
    }
    home.rejected += std::max(0.0, rejected);
    home.rejected_users += std::max(0.0, rejected) / cohort.work * (cohort.end - cohort.first);
  }

  int slice;
  std::vector<Home> homes;         ///< [node]
  std::vector<double> link_loads;  ///< [link]
};

struct Violated {
  double merit;
  Cutset cutset;
};

/// How a set chooses its next node. A link with room to spare weakens the row, and so does work
/// that runs on the other side of the border.
enum class Growth { by_spare_room, by_work_exchanged };

class CutsetFinder {
 public:
  CutsetFinder(const WakingLp& lp, int slice)
      : lp_(lp),
        problem_(*lp.problem),
        demand_(lp, slice),
        is_inside_(problem_.nodes.size()),
        own_work_on_(problem_.nodes.size()),
        pull_(problem_.nodes.size()) {}

  /// The best of the sets on the way.
  std::optional<Violated> grow_from(int node, Growth growth) {
    best_.reset();
    for (; node != kNone && inside_.size() < kMostNodesInCutset; node = next_node()) {
      take_in(node, growth);
      try_set();
    }
    for (const int inner : std::exchange(inside_, {})) {
      is_inside_[inner] = 0;
      own_work_on_[inner] = 0;
    }
    for (const int outer : std::exchange(pulled_, {})) {
      pull_[outer] = 0;
    }
    sums_ = {};
    return std::move(best_);
  }

  [[nodiscard]] bool is_partly_awake(int node) const {
    const double part = lp_.servers(node) - std::floor(lp_.servers(node));
    return lp_.is_open(node) && part > kNearlyDecided && part < 1 - kNearlyDecided;
  }
  [[nodiscard]] std::int64_t steps() const { return steps_; }

 private:
  /// Of the set's own cohorts.
  struct Sums {
    double work = 0;
    double rejected = 0;
    double rejected_users = 0;
    double served_inside = 0;
    double least_part = 1;
    double least_rate_per_work = kInfinity;
  };
  /// One way to write the row before it is rounded.
  struct Form {
    bool counts_work_outside;  ///< or else the links out are taken as full
    bool takes_awake_as_full;
  };

  [[nodiscard]] double room_of(int capacity) const {
    return demand_.slice == kNone ? problem_.capacities[capacity].size
                                  : problem_.most_room(demand_.slice, capacity);
  }
  [[nodiscard]] double link_room(int link) const {
    return problem_.most_rate(link, [&](int capacity) { return room_of(capacity); });
  }
  /// In the cohorts' work.
  [[nodiscard]] double node_room(int node) const {
    return std::min(sums_.work, room_of(node) / sums_.least_part);
  }
  [[nodiscard]] double server_room(int node) const {
    return std::min(node_room(node), problem_.capacities[node].server_limit() / sums_.least_part);
  }

  void pull(int node, double amount) {
    if (is_inside_[node] == 0 && !problem_.nodes[node].cloud && amount > 0) {
      if (pull_[node] == 0) {
        pulled_.push_back(node);
      }
      pull_[node] += amount;
    }
  }

  void take_in(int node, Growth growth) {
    const Demand::Home& home = demand_.homes[node];
    for (const auto& [from, work] : home.received) {
      own_work_on_[node] += is_inside_[from] != 0 ? work : 0;
    }
    sums_.served_inside += own_work_on_[node];
    is_inside_[node] = 1;
    inside_.push_back(node);
    for (const auto& [site, work] : home.sent) {
      if (is_inside_[site] != 0) {
        own_work_on_[site] += work;
        sums_.served_inside += work;
      }
      pull(site, growth == Growth::by_work_exchanged ? work : 0);
    }
    for (const auto& [from, work] : home.received) {
      pull(from, work);
    }
    sums_.work += home.work;
    sums_.rejected += home.rejected;
    sums_.rejected_users += home.rejected_users;
    sums_.least_part = std::min(sums_.least_part, home.least_part);
    sums_.least_rate_per_work = std::min(sums_.least_rate_per_work, home.least_rate_per_work);
    if (growth == Growth::by_spare_room) {
      const double rate_per_work = problem_.total_rate / problem_.total_work;
      for (const auto [head, link] : problem_.links_from(node)) {
        pull(head, (std::min(link_room(link), problem_.total_rate) - demand_.link_loads[link]) /
                       rate_per_work);
      }
    }
    steps_ += std::ssize(home.sent) + std::ssize(home.received);
  }

  [[nodiscard]] int next_node() {
    int next = kNone;
    for (const int node : pulled_) {
      next = is_inside_[node] == 0 && (next == kNone || pull_[node] > pull_[next]) ? node : next;
    }
    steps_ += std::ssize(pulled_);
    return next;
  }

  /// The most of the set's own work that can leave it.
  [[nodiscard]] double room_out() {
    double rate = 0;
    for (const int node : inside_) {
      for (const auto [head, link] : problem_.links_from(node)) {
        ++steps_;
        rate += is_inside_[head] == 0 ? link_room(link) : 0;
        if (rate >= sums_.work * sums_.least_rate_per_work) {
          return sums_.work;
        }
      }
    }
    return rate / sums_.least_rate_per_work;
  }

  [[nodiscard]] bool is_taken_as_full(int node, Form form) const {
    const Capacity& row = problem_.capacities[node];
    return (row.fixed_cost == 0 && !row.has_servers()) ||
           (form.takes_awake_as_full && lp_.servers(node) > row.servers - kNearlyDecided);
  }

  void try_set() {
    if (sums_.work == 0) {
      return;
    }
    const double out = room_out();
    for (const Form form : {Form{false, false}, {false, true}, {true, false}, {true, true}}) {
      double left = sums_.work * (1 - kDemandMargin) - (form.counts_work_outside ? 0 : out);
      for (std::size_t place = 0; place < inside_.size() && left > 0; ++place) {
        left -= is_taken_as_full(inside_[place], form) ? node_room(inside_[place]) : 0;
      }
      units_.clear();
      for (std::size_t place = 0; place < inside_.size() && left > 0; ++place) {
        const double unit = std::min(left, server_room(inside_[place]));
        if (units_.size() < kMostUnitsTried && unit > 0 && is_partly_awake(inside_[place]) &&
            std::ranges::count(units_, unit) == 0) {
          units_.push_back(unit);
          try_rounding(form, left, unit);
        }
      }
      steps_ += std::ssize(inside_);
    }
  }

  /// The servers must hold `left` together.
  void try_rounding(Form form, double left, double unit) {
    const double units = std::ceil(left / unit);
    const double remainder = left - (units - 1) * unit;
    if (remainder < kLeastRemainder * unit) {
      return;
    }
    const DemandRounding rounding{unit, remainder, remainder * units};
    const auto site_for = [&](int node) {
      if (is_taken_as_full(node, form)) {
        return Cutset::Site{node, 0, false};
      }
      const double per_server = rounding.rounded(server_room(node));
      const bool counts_work =
          own_work_on_[node] < per_server * (lp_.servers(node) - kNearlyDecided);
      return Cutset::Site{node, counts_work ? 0 : per_server, counts_work};
    };
    double met = std::min(sums_.rejected, sums_.rejected_users * remainder) +
                 (form.counts_work_outside ? sums_.work - sums_.served_inside - sums_.rejected : 0);
    double activation = 0;
    for (const int node : inside_) {
      const Cutset::Site site = site_for(node);
      met += site.counts_work ? own_work_on_[node] : site.per_server * lp_.servers(node);
      if (site.per_server > 0 && is_partly_awake(node)) {
        activation = std::max(activation, part_server_of(lp_, node).cost);
      }
    }
    steps_ += 3 * std::ssize(inside_);
    const double violation = (rounding.demand - met) / remainder;
    const double merit = violation * activation / std::sqrt(inside_.size());
    if (violation > kLeastViolation && merit > (best_ ? best_->merit : 0)) {
      best_ = {merit, {demand_.slice, {}, form.counts_work_outside, rounding}};
      std::ranges::transform(inside_, std::back_inserter(best_->cutset.sites), site_for);
      std::ranges::sort(best_->cutset.sites, {}, &Cutset::Site::node);
    }
  }

  const WakingLp& lp_;
  const Problem& problem_;
  Demand demand_;
  std::vector<int> inside_;
  std::vector<char> is_inside_;      ///< [node]
  std::vector<double> own_work_on_;  ///< [node], for those inside
  std::vector<double> pull_;         ///< [node]: the highest comes next
  std::vector<int> pulled_;
  Sums sums_;
  std::vector<double> units_;
  std::optional<Violated> best_;
  std::int64_t steps_ = 0;
};

/// kNone stands for all together.
std::vector<int> slices_to_try(const WakingLp& lp) {
  const Problem& problem = *lp.problem;
  std::vector<int> slices{kNone};
  if (problem.slice_count() == 1 || problem.slice_count() > kMostSlicesTriedAlone) {
    return slices;
  }
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    if (problem.shares_locally() ||
        lp.prices.shares[slice] > kNearlyMostShare * problem.slices[slice].max_share) {
      slices.push_back(slice);
    }
  }
  return slices;
}

/// Rounding errors differ with the order in which a set grew.
bool is_alike(const Cutset& one, const Cutset& other) {
  const auto is_same_site = [](const Cutset::Site& first, const Cutset::Site& second) {
    return first.node == second.node && first.counts_work == second.counts_work;
  };
  return one.slice == other.slice && one.counts_work_outside == other.counts_work_outside &&
         std::abs(one.rounding.demand - other.rounding.demand) <=
             kCheckMargin * one.rounding.demand &&
         std::ranges::equal(one.sites, other.sites, is_same_site);
}

}  // namespace

int renew_cutsets(WakingLp& lp, Watch watch, double& effort) {
  for (CutsetRow& row : lp.cutsets) {
    row.idle_rounds = row.dual > 0 ? 0 : row.idle_rounds + 1;
  }
  std::erase_if(lp.cutsets, [](const CutsetRow& row) { return row.idle_rounds > kMostIdleRounds; });
  std::multimap<int, const Cutset*> by_first_node;
  for (const CutsetRow& row : lp.cutsets) {
    by_first_node.emplace(row.cutset->sites.front().node, row.cutset.get());
  }
  int added = 0;
  const auto add_if_new = [&](Cutset cutset) {
    const auto [first, end] = by_first_node.equal_range(cutset.sites.front().node);
    if (std::none_of(first, end,
                     [&](const auto& known) { return is_alike(*known.second, cutset); })) {
      lp.cutsets.push_back({std::make_shared<const Cutset>(std::move(cutset))});
      const Cutset* kept = lp.cutsets.back().cutset.get();
      by_first_node.emplace(kept->sites.front().node, kept);
      ++added;
    }
  };
  for (const int slice : slices_to_try(lp)) {
    CutsetFinder finder(lp, slice);
    for (int node = 0; node < lp.problem->node_count() && !watch.stopped(); ++node) {
      const std::int64_t before = finder.steps();
      for (const Growth growth : {Growth::by_spare_room, Growth::by_work_exchanged}) {
        if (auto found =
                finder.is_partly_awake(node) ? finder.grow_from(node, growth) : std::nullopt) {
          add_if_new(std::move(found->cutset));
        }
      }
      watch.stops_after(finder.steps() - before);
    }
    effort +=
        kEffortPerCutStep * static_cast<double>(finder.steps() + std::ssize(lp.columns.links));
  }
  return added;
}

}  // namespace jsrin

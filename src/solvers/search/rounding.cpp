#include "solvers/search/rounding.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "ledger/ledger.hpp"
#include "routing/path_rules.hpp"
#include "solvers/bound/reach.hpp"
#include "solvers/search/assignment.hpp"
#include "solvers/search/bins.hpp"
#include "solvers/search/chain_rounding.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// A user may go where its work costs up to this many typical prices more than the LP has it pay.
constexpr double kWidestMargin = 0.4;
/// Of those places it keeps the cheapest few, out of a short search.
constexpr std::size_t kMostOptions = 10;
constexpr int kLabelsPerCohort = 40;
/// A large cohort may have far more ways. Its members then move along them as the quotas run out.
constexpr int kMostWaysTried = 16;
/// A user's best ways in differ by a small part of its cost, so they are packed this much colder.
constexpr double kScaleAmongWaysIn = 0.1;
/// Of a watch.
constexpr int kStepsPerUser = 200;
constexpr double kEffortPerMove = 70;
/// With fewer moves for each user, packing would only undo what the LP did.
constexpr double kFewestMovesPerUser = 300;

/// Books the chains first. For the others it sets up the assignment problems, and books their
/// answers.
class Rounding {
 public:
  Rounding(const WakingLp& lp, Solution& solution, Watch watch)
      : lp_(lp),
        problem_(*lp.problem),
        ledger_(problem_, solution),
        rules_(problem_),
        reach_(problem_),
        no_sides_(problem_),
        bins_(lp, ledger_),
        watch_(std::move(watch)),
        price_scale_(typical_price(lp)) {
    no_sides_.take({});
    round_chains(lp, ledger_, watch_);
  }

  /// For the cohorts of one slice, or of all if they compete for the nodes.
  void round_together(int first, int end, double moves_per_user, Random& random,
                      const Budget& budget) {
    assignments_ = {};
    users_.clear();
    ways_ = {};
    way_of_.clear();
    bins_.open(first, end, assignments_);
    const bool may_pack = moves_per_user >= kFewestMovesPerUser && is_on(Mechanism::packing);
    bool packs = false;
    std::optional<Tariff> tariff;
    for (int cohort = first; cohort < end; ++cohort) {
      const int slice = (*lp_.cohorts)[cohort].slice;
      if (cohort == first || slice != (*lp_.cohorts)[cohort - 1].slice) {
        tariff =
            may_pack && may_fill_nodes(slice) ? std::optional(Tariff(lp_, slice)) : std::nullopt;
        packs = packs || tariff.has_value();
      }
      if (!(*lp_.cohorts)[cohort].chain) {
        list_ways(cohort, tariff && !budget.spent() ? &*tariff : nullptr);
        add_members(cohort);
      }
    }
    if (packs) {
      const MechanismCall call(Mechanism::packing);
      const bool chooses_ways = std::ranges::any_of(
          users_, [&](int user) { return problem_.starts_of(problem_.users[user]).size() > 1; });
      pack(assignments_, (chooses_ways ? kScaleAmongWaysIn : 1) * price_scale_ * work_per_size(),
           static_cast<std::int64_t>(moves_per_user * static_cast<double>(users_.size())), random,
           budget.watch());
    }
    book();
  }

 private:
  /// A bin may be a resource's, whose unit is not that of work.
  [[nodiscard]] double work_per_size() const {
    double work = 0;
    double size = 0;
    for (std::size_t item = 0; item < users_.size(); ++item) {
      work += problem_.users[users_[item]].work;
      size += assignments_.options[assignments_.items[item].chosen].size;
    }
    return size > 0 ? work / size : 1;
  }

  /// Only such a slice has anything to pack.
  [[nodiscard]] bool may_fill_nodes(int slice) const {
    return std::ranges::any_of(
        std::span(lp_.prices.slices[slice].duals).first(problem_.wakeable_count),
        [](double dual) { return dual > 0; });
  }

  /// The LP's own columns with work, and then the cheapest to other nodes or by other ways in.
  /// Their `work` is a quota.
  void list_ways(int position, const Tariff* tariff) {
    const Cohort& cohort = (*lp_.cohorts)[position];
    for (const PathColumn& column : lp_.columns.of(position)) {
      if (column.work > 0 && lp_.waking[column.node] != Waking::asleep) {
        ways_.add(column, lp_.columns.path(column));
      }
    }
    if (tariff != nullptr) {
      findings_.sites.clear();
      findings_.trail.clear();
      const double ceiling = lp_.cohort_prices[position].service + kWidestMargin * price_scale_;
      // A cheap way in would hide the others, which lead through other bins.
      Cohort entering = cohort;
      for (const Problem::Arc& start : cohort.starts) {
        entering.starts = {&start, 1};
        reach_.search(entering, {ceiling, 0}, no_sides_, ceiling, *tariff, kLabelsPerCohort,
                      findings_);
      }
      std::ranges::stable_sort(findings_.sites, {}, &Findings::Site::cost);
      for (const Findings::Site& site : findings_.sites) {
        const std::span<const PathColumn> own = std::span(ways_.items).subspan(ways_.starts.back());
        if (own.size() >= kMostOptions) {
          break;
        }
        findings_.spell_out(cohort, site, path_);
        if (std::ranges::none_of(own, [&](const PathColumn& way) {
              return way.node == site.node &&
                     (!cohort.has_access() || ways_.path(way).front() == path_.front());
            })) {
          ways_.add(make_column(problem_, cohort, site.node, path_), path_);
        }
      }
    }
    ways_.end_cohort();
  }

  void add_members(int cohort) {
    list_served_members(lp_, cohort, waiting_);
    first_way_ = ways_.starts[ways_.starts.size() - 2];
    for (const Member& member : waiting_) {
      if (watch_.stops_after(kStepsPerUser)) {
        return;
      }
      while (first_way_ + kMostWaysTried < ways_.starts.back() &&
             ways_.items[first_way_].work < member.work / 2) {
        ++first_way_;
      }
      add_user(member.user);
    }
  }

  /// It loads the bin of the route's dearest node or resource. Its cost counts the duals of all
  /// else, since packing does not see those limits.
  [[nodiscard]] std::optional<Assignments::Option> option_if_valid(const Problem::User& user,
                                                                   const PathColumn& way) {
    spell_out(user, way);
    if (!meets_budget(problem_, user, route_) || !ledger_.room(user.slice).holds(user, route_) ||
        !rules_.starts_a_path(user, route_)) {
      return std::nullopt;
    }
    const SlicePrices& duals = lp_.prices.slices[user.slice];
    CapacityUse dearest{way.node, user.work};
    const auto price_of = [&](CapacityUse use) { return use.amount * duals.on(use.capacity); };
    double cost = route_energy(problem_, user, route_);
    for (const CapacityUse& use : total_uses(problem_, user, route_)) {
      cost += use.capacity == way.node ? 0 : price_of(use);
      if (problem_.given_resource(use.capacity) != kNone &&
          problem_.capacities[use.capacity].is_divided &&
          (price_of(use) > price_of(dearest) ||
           (dearest.capacity == way.node && is_never_full(way.node)))) {
        dearest = use;
      }
    }
    cost += dearest.capacity == way.node ? 0 : price_of({way.node, user.work}) - price_of(dearest);
    return Assignments::Option{bins_.of(user.slice, dearest.capacity), cost, dearest.amount};
  }

  [[nodiscard]] bool is_never_full(int node) const {
    return problem_.capacities[node].size_of(1) >= problem_.total_work;
  }

  /// The user starts on the way with the most quota left. Of several ways to one bin, it likewise
  /// keeps only that one.
  void add_user(int position) {
    const Problem::User& user = problem_.users[position];
    std::vector<Assignments::Option>& options = assignments_.options;
    const int first = static_cast<int>(options.size());
    const auto quota_of = [&](int option) { return ways_.items[way_of_[option]].work; };
    for (int way = first_way_; way < std::min(ways_.starts.back(), first_way_ + kMostWaysTried);
         ++way) {
      const std::optional<Assignments::Option> offered = option_if_valid(user, ways_.items[way]);
      if (!offered) {
        continue;
      }
      const auto known = std::ranges::find(options.begin() + first, options.end(), offered->bin,
                                           &Assignments::Option::bin);
      if (known == options.end()) {
        options.push_back(*offered);
        way_of_.push_back(way);
      } else if (const int option = static_cast<int>(known - options.begin());
                 ways_.items[way].work > quota_of(option)) {
        *known = *offered;
        way_of_[option] = way;
      }
    }
    Assignments::Item item{first, static_cast<int>(options.size()), first};
    for (int option = first; option < item.end_option; ++option) {
      item.chosen = quota_of(option) > quota_of(item.chosen) ? option : item.chosen;
    }
    if (first < item.end_option) {
      ways_.items[way_of_[item.chosen]].work -= user.work;
      assignments_.items.push_back(item);
      users_.push_back(position);
    }
  }

  void spell_out(const Problem::User& user, const PathColumn& column) {
    follow_steps(problem_, user, ways_.path(column), route_);
  }

  /// Where not all fit, those with the longest routes are the ones left out.
  void book() {
    const auto way = [&](int item) -> const PathColumn& {
      return ways_.items[way_of_[assignments_.items[item].chosen]];
    };
    std::vector<int> order(users_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {},
                             [&](int item) { return way(item).end_link - way(item).first_link; });
    for (const int item : order) {
      const Problem::User& user = problem_.users[users_[item]];
      const int node = way(item).node;
      if (ledger_.awake().servers_with(node, user.work) <= 1 + lp_.further_at(node).most) {
        spell_out(user, way(item));
        ledger_.admit_if_valid(users_[item], route_);
      }
    }
  }

  const WakingLp& lp_;
  const Problem& problem_;
  Ledger ledger_;
  PathRules rules_;
  Reach reach_;
  SideIndex no_sides_;
  Bins bins_;
  Watch watch_;
  double price_scale_;

  Assignments assignments_;
  std::vector<int> users_;   ///< [item]
  PathColumns ways_;         ///< for the cohorts that are rounded together
  std::vector<int> way_of_;  ///< [option]

  int first_way_ = 0;  ///< of those that the cohort's next member tries

  Findings findings_;
  std::vector<Member> waiting_;
  std::vector<int> path_;
  Route route_;
};

}  // namespace

Solution round_to_users(const WakingLp& lp, double effort, Random& random, const Budget& budget) {
  const Problem& problem = *lp.problem;
  Solution solution{lp.prices.shares, std::vector<Route>(problem.users.size())};
  tidy(problem, solution);
  Rounding rounding(lp, solution, budget.whole().watch());
  const Cohorts& cohorts = *lp.cohorts;
  if (problem.shares_locally() || problem.has_servers()) {
    rounding.round_together(0, cohorts.size(), effort / kEffortPerMove / problem.user_count(),
                            random, budget);
    return solution;
  }
  for (int first = 0, end = 0; first < cohorts.size() && !budget.whole().spent(); first = end) {
    while (end < cohorts.size() && cohorts[end].slice == cohorts[first].slice) {
      ++end;
    }
    // Slices get effort in proportion to their work.
    const Problem::Slice& slice = problem.slices[cohorts[first].slice];
    const double moves = effort / kEffortPerMove * slice.work / problem.total_work;
    rounding.round_together(first, end, moves / static_cast<double>(slice.users.size()), random,
                            budget);
  }
  return solution;
}

}  // namespace jsrin

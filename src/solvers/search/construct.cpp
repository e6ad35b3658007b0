#include "solvers/search/construct.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "indexed/search_tree.hpp"
#include "solvers/search/placer.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// A search first looks at this many walks, and more after a long route.
constexpr int kFewWalks = 40;
constexpr int kWalksPerHop = 4;
constexpr int kMostTurns = 20;
/// Shared by the longer searches of those who find nothing, or only a way that costs a whole
/// activation.
constexpr double kWalksForAllUsers = 5e5;
constexpr int kMostWalks = 5000;
/// The guide follows the filling whenever placing has taken this many times as long as that does.
constexpr double kPlacingPerFollowing = 3;
/// Between those times, a node that wakes shows itself to the nodes nearby. Each could, so they
/// share this many.
constexpr int kBeaconNodesForAll = 500'000;
constexpr int kLeastBeaconReach = 4;
/// Effort, at about a nanosecond each, for one of a watch's steps.
constexpr double kEffortPerWatchedStep = 8;

double worth_per_work(const Problem::User& user) {
  return user.worth / user.work;
}

class Constructor {
 public:
  Constructor(const Problem& problem, std::shared_ptr<const Advice> advice,
              WakingPrice waking_price, const Budget& budget, Solution& solution)
      : problem_(problem),
        ledger_(problem, solution),
        guide_(problem, std::move(advice), waking_price),
        watch_(budget.watch()),
        placer_(problem, watch_),
        users_left_(
            static_cast<int>(std::ranges::count_if(solution.routes, std::mem_fn(&Route::empty)))) {}

  /// A chain that is steered toward a link that has just filled may find no way round it, so those
  /// that fail get further turns.
  void place(int slice, std::vector<int> users) {
    for (int turn = 0; turn < kMostTurns && !users.empty(); ++turn) {
      take_turn(slice, users);
      const std::size_t placed =
          std::erase_if(users, [&](int user) { return !ledger_.route(user).empty(); });
      std::erase_if(users,
                    [&](int user) { return placed == 0 || !problem_.users[user].has_chain(); });
    }
  }

  [[nodiscard]] bool stopped() const { return watch_.stopped(); }
  [[nodiscard]] double effort() const { return placer_.effort() + guide_.effort(); }

 private:
  void take_turn(int slice, std::span<const int> users) {
    double next_following = 0;
    for (const int user : users) {
      if (stopped()) {
        return;
      }
      const double before = effort();
      if (placer_.effort() >= next_following && (next_following == 0 || changed_)) {
        changed_ = false;
        guide_.follow_filling(ledger_, slice);
        next_following = placer_.effort() + kPlacingPerFollowing * (effort() - before);
      }
      place(user);
      watch_.stops_after(static_cast<std::int64_t>((effort() - before) / kEffortPerWatchedStep));
    }
  }

  void place(int user) {
    Bias bias{
        .dual_weight = 1, .salt = scramble(user), .walks = kFewWalks + kWalksPerHop * last_length_};
    std::span<const Hop> route = placer_.find(ledger_, guide_, user, bias, {});
    // Few need the longer search, unless the network is full and it is in vain.
    const double fair_walks = walks_left_ / (1 + std::clamp<double>(users_left_--, 0, failures_));
    if (route.empty() ? fair_walks > 2 * kFewWalks || guide_.shortlists().are_needed()
                      : fair_walks > 2 * kFewWalks && wakes_at_full_price(user, route) &&
                            is_on(Mechanism::second_look)) {
      MechanismCall call(Mechanism::second_look);
      const double before = placer_.walks();
      bias.walks =
          static_cast<int>(std::max<double>(bias.walks, std::min<double>(fair_walks, kMostWalks)));
      bias.past_shortlists = route.empty();
      near_.assign(route.begin(), route.end());
      route = placer_.find(ledger_, guide_, user, bias, {});
      call.gains(!route.empty() && (near_.empty() || route.back().node != near_.back().node));
      if (route.empty()) {
        route = near_;
        failures_ += kFailuresForeseen;
      }
      walks_left_ -= placer_.walks() - before;
    }
    last_length_ = route.empty() ? last_length_ : static_cast<int>(route.size());
    changed_ = changed_ || !route.empty();
    const int woken = last_to_wake(route);
    if (ledger_.admit(user, route) < 0 && guide_.waking_price() == WakingPrice::full) {
      ledger_.reject(user);
    } else if (woken != kNone && uses(Mechanism::first_beacons)) {
      const int reach = std::max(kLeastBeaconReach, kBeaconNodesForAll / problem_.node_count());
      placer_.beacon().light(woken, reach, guide_.shortlists(), {});
    }
  }

  /// kNone if the route wakes no node.
  [[nodiscard]] int last_to_wake(std::span<const Hop> route) const {
    int node = kNone;
    for (const Hop& hop : route) {
      node = hop.work > 0 && ledger_.awake().waking_cost(hop.node) > 0 ? hop.node : node;
    }
    return node;
  }

  [[nodiscard]] bool wakes_at_full_price(int user, std::span<const Hop> route) const {
    const SlicePrices& duals = guide_.advice().prices.slices[problem_.users[user].slice];
    return std::ranges::any_of(route, [&](const Hop& hop) {
      return hop.work > 0 &&
             ledger_.awake().waking_cost(hop.node) >
                 route_energy(problem_, problem_.users[user], route) &&
             guide_.pays_in_full(duals.duals[hop.node]);
    });
  }

  /// Each search that fails foretells this many more.
  static constexpr double kFailuresForeseen = 200;

  const Problem& problem_;
  Ledger ledger_;
  Guide guide_;
  Watch watch_;
  Placer placer_;
  int users_left_;
  double walks_left_ = kWalksForAllUsers;
  double failures_ = 0;
  bool changed_ = false;  ///< since the guide followed
  int last_length_ = 0;   ///< of a route
  Route near_;
};

/// Where slices compete for pools, each reckons with a part that goes by its work.
double computing_room(const Problem& problem, int slice, double share) {
  double size = 0;
  for (const Capacity& node : problem.computing()) {
    size += node.size;
  }
  return size *
         (problem.shares_locally() ? problem.slices[slice].work / problem.total_work : share);
}

/// If the users' work is more than `room`, those who are worth most for their work and would fill
/// it come first. The order is otherwise kept.
void put_best_buys_first(const Problem& problem, double room, std::vector<int>& users) {
  double work = 0;
  for (const int user : users) {
    work += problem.users[user].work;
  }
  if (work <= room || !uses(Mechanism::best_buys)) {
    return;
  }
  const auto merit = [&](int user) { return worth_per_work(problem.users[user]); };
  std::vector<int> ranked = users;
  std::ranges::sort(ranked, std::greater{}, merit);
  double least_merit = 0;
  for (const int user : ranked) {
    least_merit = merit(user);
    room -= problem.users[user].work;
    if (room <= 0) {
      break;
    }
  }
  std::stable_partition(users.begin(), users.end(),
                        [&](int user) { return merit(user) >= least_merit; });
}

}  // namespace

double place_rejected(const Problem& problem, std::shared_ptr<const Advice> advice,
                      WakingPrice waking_price, const Budget& budget, Solution& solution) {
  const bool amortised = waking_price == WakingPrice::amortised;
  std::vector<int> slices(problem.slices.size());
  std::iota(slices.begin(), slices.end(), 0);
  // The largest slice decides which nodes wake.
  std::ranges::stable_sort(slices, std::greater{},
                           [&](int slice) { return problem.slices[slice].work; });
  const std::vector<int> tour =
      amortised ? SearchTree(problem.nodes, problem.incoming).vertex_of : std::vector<int>();
  // Neighbours who come one after another fill the node that the first of them wakes. Where nodes
  // are decided, room is what is short, and those who are worth most for it go first.
  const auto rank = [&](int position) {
    const Problem::User& user = problem.users[position];
    return amortised ? tour[user.node] : worth_per_work(user);
  };

  Constructor constructor(problem, std::move(advice), waking_price, budget, solution);
  std::vector<int> waiting;
  for (const int slice : slices) {
    if (constructor.stopped()) {
      break;
    }
    waiting.clear();
    std::ranges::copy_if(problem.slices[slice].users, std::back_inserter(waiting),
                         [&](int user) { return solution.routes[user].empty(); });
    std::ranges::stable_sort(waiting, std::greater{}, rank);
    if (amortised) {
      put_best_buys_first(problem, computing_room(problem, slice, solution.shares[slice]), waiting);
    }
    constructor.place(slice, waiting);
  }
  return constructor.effort();
}

}  // namespace jsrin

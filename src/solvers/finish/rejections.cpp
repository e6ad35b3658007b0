#include "solvers/finish/rejections.hpp"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <map>
#include <memory>
#include <numeric>
#include <optional>
#include <span>

#include <fmt/format.h>
#include "indexed/derived.hpp"
#include "ledger/awake_set.hpp"
#include "ledger/quota_blame.hpp"
#include "routing/route_enumerator.hpp"
#include "routing/work_division.hpp"
#include "solvers/finish/chain_reasons.hpp"

namespace jsrin {
namespace {

constexpr std::int64_t kRoutesForAllSearches = 2'000'000;
constexpr std::int64_t kFewestRoutesPerSearch = 100;

/// Tells whether one more user would fit into a slice's room.
class FitTest {
 public:
  FitTest(const Problem& problem, Room room, RateRange rates, const AwakeSet& awake,
          std::int64_t limit, const Watch& watch)
      : problem_(&problem),
        awake_(&awake),
        room_(std::move(room)),
        horizon_(problem, room_, rates),
        routes_(problem, watch),
        limit_(limit) {}

  /// Its answers since then mean nothing.
  [[nodiscard]] bool stopped() const { return routes_.stopped(); }

  /// Whether it fits for less than this energy.
  bool fits(const Problem::User& user, double energy = kInfinity) {
    bool found = false;
    routes_.run(user, room_, horizon_, limit_, [&](const RouteEnumerator::Step& step) {
      const double link_energy = step.link_energy + user.rate * horizon_.energy[step.node];
      if (link_energy + user.work * horizon_.least_node_energy >= energy) {
        return RouteEnumerator::Next::turn_back;
      }
      gathered_.resize(step.depth + 1);
      gathered_.push_back(gathered_.back() + room_.left(step.node));
      if (room_.left(step.node) == 0 || !within(user.work, gathered_.back())) {
        return RouteEnumerator::Next::extend;
      }
      if (!routes_.is_route(user)) {
        return RouteEnumerator::Next::turn_back;
      }
      found =
          can_fill(user, energy - step.link_energy - awake_->cost_of_links(user, routes_.walk()),
                   step.link_delay);
      return found ? RouteEnumerator::Next::stop : RouteEnumerator::Next::extend;
    });
    return found;
  }

  [[nodiscard]] const Room& room() const { return room_; }
  /// The walk of the last user who fitted.
  [[nodiscard]] std::span<const Hop> walk() { return routes_.walk(); }

 private:
  /// Whether the walk's nodes can do the work in time, for less than this energy. It tries the
  /// cheapest fill with activation left out, and with it spread over the work.
  bool can_fill(const Problem::User& user, double energy, double link_delay) {
    for (const double spread : {0.0, 1.0}) {
      offers_.clear();
      for (const Hop& hop : routes_.walk()) {
        if (const double room = std::min(user.work, room_.left(hop.node)); room > 0) {
          const double price = problem_->capacities[hop.node].unit_cost +
                               spread * awake_->cost_of_adding(hop.node, room) / room;
          offers_.push_back({price, room, problem_->nodes[hop.node].delay, hop.node});
        }
      }
      sort_offers(offers_);
      if (cheapest_fill(offers_, user, user.max_delay - link_delay) >= energy) {
        return false;
      }
      double spent = 0;
      for (const Offer& offer : offers_) {
        spent += work_energy(*problem_, offer.position, offer.taken) +
                 (offer.taken > 0 ? awake_->cost_of_adding(offer.position, offer.taken) : 0);
      }
      if (spent < energy) {
        return true;
      }
    }
    return false;
  }

  const Problem* problem_;
  const AwakeSet* awake_;
  Room room_;
  Horizon horizon_;
  RouteEnumerator routes_;
  std::int64_t limit_;
  std::vector<double> gathered_ = {0};  ///< [i]: the room on the walk's first i nodes
  std::vector<Offer> offers_;           ///< each has its node for a position
};

/// A quota that keeps the user off a walk on which it would otherwise fit.
std::optional<BindingQuota> quota_against(const QuotaBook& quotas, const Problem::User& user,
                                          std::span<const Hop> walk) {
  const Room& room = quotas.room(user.slice);
  if (const int capacity = room.first_shortage(user, walk); capacity != kNone) {
    return quotas.quota_on(user.slice, capacity);
  }
  const auto withheld = [&](const Hop& hop) {
    return std::min(user.work, quotas.undivided().left(hop.node)) - room.left(hop.node);
  };
  return quotas.quota_on(user.slice, std::ranges::max_element(walk, {}, withheld)->node);
}

struct SliceTests {
  FitTest alone;       ///< the largest share of an empty network
  FitTest nodes_only;  ///< what the plan leaves of the nodes, with unlimited links
  FitTest left;        ///< what the plan leaves

  const QuotaBook* quotas;           ///< null under global sharing
  std::optional<FitTest> undivided;  ///< what the plan leaves, if there were no quotas

  [[nodiscard]] bool stopped() const {
    return alone.stopped() || nodes_only.stopped() || left.stopped() ||
           (undivided && undivided->stopped());
  }
};

/// A user who fits wherever any of these, all at one node, does.
Problem::User easiest_of(const Problem& problem, std::span<const int> users) {
  Problem::User easiest = problem.users[users.front()];
  easiest.paths = kNone;
  for (const int position : users) {
    const Problem::User& user = problem.users[position];
    easiest.rate = std::min(easiest.rate, user.rate);
    easiest.work = std::min(easiest.work, user.work);
    easiest.max_delay = std::max(easiest.max_delay, user.max_delay);
  }
  return easiest;
}

/// The tests that the easiest user at a node has not failed already.
struct Hopes {
  bool nodes;
  bool links;
  bool undivided;
};

Reason find_reason(const Problem& problem, SliceTests& tests, const Problem::User& user,
                   Hopes hopes) {
  const bool nodes_fit = hopes.nodes && tests.nodes_only.fits(user);
  if (nodes_fit && hopes.links && tests.left.fits(user)) {
    return {tests.left.fits(user, user.worth) ? "not placed" : "not worth its energy"};
  }
  if (hopes.undivided && tests.undivided && tests.undivided->fits(user)) {
    if (const auto quota = quota_against(*tests.quotas, user, tests.undivided->walk())) {
      return {"quota", quota};
    }
  }
  Problem::User patient = user;
  patient.max_delay = kInfinity;
  if (user.max_delay < kInfinity && !tests.alone.fits(user) && tests.alone.fits(patient)) {
    return {"delay"};
  }
  if (!nodes_fit) {
    return {"node capacity"};
  }
  return lack_of(problem, tests.left.room().first_shortage(user, tests.nodes_only.walk()));
}

std::string describe(const Problem& problem, const BindingQuota& quota) {
  return fmt::format("the {} share of {} on {}", quota.is_maximum ? "maximum" : "minimum",
                     problem.instance.data().slices[quota.slice].id,
                     place_name(problem, quota.capacity));
}

/// What all slices' explanations have in common.
struct Outcome {
  const Problem& problem;
  const Solution& solution;
  AwakeSet awake;
  std::unique_ptr<QuotaBook> book;  ///< null without pools
  std::optional<Problem> open;      ///< with limits on its nodes alone, if a chain is rejected
  std::int64_t limit;

  [[nodiscard]] const QuotaBook* quotas() const {
    return problem.shares_locally() ? book.get() : nullptr;
  }

  [[nodiscard]] Room left_for(int slice) const {
    if (book) {
      return book->room(slice);
    }
    Room left(problem, slice, solution.shares[slice]);
    for (const int user : problem.slices[slice].users) {
      left.book(problem.users[user], solution.routes[user]);
    }
    return left;
  }

  [[nodiscard]] std::vector<int> rejected_of(int slice, bool with_chains) const {
    std::vector<int> rejected;
    std::ranges::copy_if(problem.slices[slice].users, std::back_inserter(rejected), [&](int user) {
      return solution.routes[user].empty() && problem.users[user].has_chain() == with_chains;
    });
    return rejected;
  }
};

void explain_chains(const Outcome& outcome, int slice, const Watch& watch,
                    std::vector<Reason>& reasons) {
  const std::vector<int> rejected = outcome.rejected_of(slice, true);
  if (rejected.empty()) {
    return;
  }
  const Room left = outcome.left_for(slice);
  const Room alone = Room::widest(outcome.problem, slice);
  ChainReasons chains(outcome.open.value(), slice, left, alone, outcome.awake, outcome.quotas(),
                      outcome.limit, watch);
  for (const int user : rejected) {
    const Reason reason = chains.of(outcome.problem.users[user]);
    if (chains.stopped()) {
      return;
    }
    reasons[user] = reason;
  }
}

void explain_others(const Outcome& outcome, int slice, const Watch& watch,
                    std::vector<Reason>& reasons) {
  const std::vector<int> rejected = outcome.rejected_of(slice, false);
  if (rejected.empty()) {
    return;
  }
  const Problem& problem = outcome.problem;
  const AwakeSet& awake = outcome.awake;
  const QuotaBook* quotas = outcome.quotas();
  const std::int64_t limit = outcome.limit;
  std::map<std::pair<int, int>, std::vector<int>> with_same_starts;
  for (const int user : rejected) {
    with_same_starts[{problem.users[user].node, problem.users[user].first_start}].push_back(user);
  }
  Room left = outcome.left_for(slice);
  Room nodes_only = left;
  nodes_only.lift_link_limits();
  const RateRange rates(problem, rejected);
  SliceTests tests{{problem, Room::widest(problem, slice), rates, awake, limit, watch},
                   {problem, std::move(nodes_only), rates, awake, limit, watch},
                   {problem, std::move(left), rates, awake, limit, watch},
                   quotas};
  if (quotas != nullptr) {
    tests.undivided.emplace(problem, quotas->undivided(), rates, awake, limit, watch);
  }
  for (const auto& [starts, users] : with_same_starts) {
    // A search that fails is the slow kind, and one for the easiest user stands for all of them.
    const Problem::User easiest = easiest_of(problem, users);
    const bool shared = users.size() > 1;
    Hopes hopes{.nodes = !shared || tests.nodes_only.fits(easiest)};
    hopes.links = !shared || (hopes.nodes && tests.left.fits(easiest));
    hopes.undivided = !shared || (tests.undivided && tests.undivided->fits(easiest));
    for (const int user : users) {
      const Reason reason = find_reason(problem, tests, problem.users[user], hopes);
      if (tests.stopped()) {
        return;
      }
      reasons[user] = reason;
    }
  }
}

}  // namespace

std::vector<Rejection> explain_rejections(const Problem& problem, const Solution& solution,
                                          const Workers& workers,
                                          const std::function<bool()>& should_stop) {
  const auto count = std::ranges::count_if(solution.routes, std::mem_fn(&Route::empty));
  if (count == 0) {
    return {};
  }
  Outcome outcome{problem,
                  solution,
                  AwakeSet(problem, solution),
                  problem.has_pools() ? std::make_unique<QuotaBook>(problem, solution) : nullptr,
                  std::nullopt,
                  std::max(kFewestRoutesPerSearch, kRoutesForAllSearches / count)};
  if (std::ranges::any_of(rejected_users(solution),
                          [&](int user) { return problem.users[user].has_chain(); })) {
    outcome.open = without_limits(problem, problem.first_resource);
  }
  std::vector<Reason> reasons;
  reasons.reserve(problem.users.size());
  for (const Problem::User& user : problem.users) {
    reasons.push_back({user.has_path ? "not placed" : "no path"});
  }
  workers.run(problem.slice_count(), [&](int slice, int) {
    if (!should_stop || !should_stop()) {
      explain_chains(outcome, slice, Watch(should_stop), reasons);
      explain_others(outcome, slice, Watch(should_stop), reasons);
    }
  });
  std::vector<Rejection> rejections;
  rejections.reserve(count);
  for (int user = 0; user < problem.user_count(); ++user) {
    if (const int position = problem.user_at[user]; solution.routes[position].empty()) {
      const std::optional<std::vector<WayIn>>& access = problem.instance.data().users[user].access;
      const auto [words, quota, kind] =
          access && access->empty() ? Reason{"no coverage"} : reasons[position];
      rejections.push_back({problem.instance.data().users[user].id, words,
                            quota ? describe(problem, *quota) : "",
                            kind == kNone ? "" : problem.kinds[kind].name});
    }
  }
  return rejections;
}

}  // namespace jsrin

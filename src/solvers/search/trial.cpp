#include "solvers/search/trial.hpp"

#include <algorithm>
#include <cassert>

namespace jsrin {
namespace {

constexpr double kEffortPerEviction = 200;
constexpr double kEffortPerHop = 15;

/// The orders in which users are put back. Otherwise those with short routes go first.
constexpr double kChanceOfRandomOrder = 0.4;
constexpr double kChanceOfLargestFirst = 0.15;
constexpr double kChanceOfDensestFirst = 0.25;
/// The part by which chance changes a user's size in those orders.
constexpr double kBlur = 0.2;
/// While the search is pressing, this order is drawn before any other.
constexpr double kChanceOfUrgentFirst = 0.5;

/// `rule` and `jitter` are in [0, 1).
double rank_of(const Problem::User& user, int hops_before, double rule, double jitter) {
  if (rule < kChanceOfRandomOrder) {
    return jitter;
  }
  if (rule < kChanceOfRandomOrder + kChanceOfLargestFirst) {
    return -user.work * (1 + kBlur * jitter);
  }
  if (rule < kChanceOfRandomOrder + kChanceOfLargestFirst + kChanceOfDensestFirst) {
    return -user.worth / user.work * (1 + kBlur * jitter);
  }
  return hops_before + jitter;
}

}  // namespace

Trial::Trial(const Problem& problem)
    : problem_(&problem), visitors_(problem), placer_(problem), is_evicted_(problem.users.size()) {}

double Trial::effort() const {
  return placer_.effort() + kEffortPerEviction * static_cast<double>(evictions_) +
         kEffortPerHop * static_cast<double>(hops_evicted_);
}

void Trial::attach(Solution& solution, Region region, bool pressing) {
  if (ledger_ && &ledger_->solution() == &solution) {
    ledger_->recount();
  } else {
    ledger_.emplace(*problem_, solution);
  }
  region_ = region;
  visitors_.list_afresh(solution, [&](int user) { return is_movable(user); });
  awake_count_ = std::max(1, ledger_->awake().count());
  urgency_.resize(pressing ? problem_->users.size() : 0);
  waiting_.clear();
  if (pressing) {
    waiting_ = rejected_users(solution);
    std::erase_if(waiting_,
                  [&](int user) { return !problem_->users[user].has_path || !is_movable(user); });
  }
}

void Trial::press_for(int user, double amount) {
  urgency_[user] += amount;
}

void Trial::note_waiting(const Evicted& evicted) {
  const bool is_rejected = ledger_->route(evicted.user).empty();
  if (is_rejected && evicted.length > 0) {
    waiting_.push_back(evicted.user);
  } else if (!is_rejected && evicted.length == 0) {
    std::erase(waiting_, evicted.user);
  }
}

void Trial::begin(const Guide& guide, Bias bias, bool waive_emptied) {
  assert(evicted_.empty() && earlier_shares_.empty());
  guide_ = &guide;
  bias_ = bias;
  waive_emptied_ = waive_emptied;
  placer_.forget_waivers();
  change_ = 0;
  urgency_met_ = 0;
  // A step that finds nothing to do still takes time.
  ++evictions_;
}

bool Trial::is_movable(int user) const {
  return region_.is_whole() || (region_.holds(problem_->users[user].node) &&
                                std::ranges::all_of(ledger_->route(user), [&](const Hop& hop) {
                                  return region_.holds(hop.node);
                                }));
}

int Trial::node_on_last_route(Random& random) const {
  const std::span<const Hop> route = last_route();
  const Problem::User& user = problem_->users[evicted_.back().user];
  if (!user.has_chain()) {
    return random.pick(route).node;
  }
  int node = user.node;
  int seen = 1;
  for_each_busy_hop(*problem_, user, route,
                    [&](const Hop& hop) { node = random.below(++seen) == 0 ? hop.node : node; });
  return node;
}

bool Trial::evict(int user) {
  if (is_evicted_[user] != 0 || !is_movable(user)) {
    return false;
  }
  const Route& route = ledger_->route(user);
  evicted_.push_back(
      {user, static_cast<int>(earlier_hops_.size()), static_cast<int>(route.size())});
  for (const Hop& hop : route) {
    earlier_hops_.push_back(hop);
    if (waive_emptied_ && hop.work > 0) {
      placer_.waive(hop.node, ledger_->awake().servers(hop.node));
    }
    if (waive_emptied_ && problem_->wakes_links && hop.link != kNone) {
      for (const CapacityUse& use : problem_->uses_of(hop.link)) {
        waive(use.capacity);
      }
    }
  }
  is_evicted_[user] = 1;
  ++evictions_;
  hops_evicted_ += route.size();
  urgency_met_ -= route.empty() ? 0 : urgency_of(user);
  change_ += ledger_->reject(user);
  return true;
}

const Beacon& Trial::open(int node, int reach) {
  placer_.waive(node, 1 + std::max(placer_.waived(node), ledger_->awake().servers(node)));
  placer_.beacon().light(node, reach, guide_->shortlists(), region_);
  return placer_.beacon();
}

void Trial::move_share(int from, int to, double amount) {
  assert(region_.is_whole() && earlier_shares_.empty());
  earlier_shares_ = ledger_->solution().shares;
  ledger_->set_share(from, earlier_shares_[from] - amount);
  ledger_->set_share(to, earlier_shares_[to] + amount);
}

/// A guess that is seldom too low.
double Trial::best_gain(int user) const {
  const Problem::User& wanted = problem_->users[user];
  if (wanted.has_chain()) {
    return std::max(0.0, wanted.worth - placer_.guess_chain_cost(*ledger_, *guide_, wanted)) +
           urgency_of(user);
  }
  // The guide knows nothing of the links that this step waives.
  double least = problem_->wakes_links ? 0 : kInfinity;
  for (const auto [node, way] :
       problem_->wakes_links ? std::span<const Problem::Arc>() : problem_->starts_of(wanted)) {
    least = std::min(least, wanted.work * price_from(wanted, node) +
                                (way == kNone ? 0 : link_energy(*problem_, wanted, way)));
  }
  return std::max(0.0, wanted.worth - least) + urgency_of(user);
}

double Trial::price_from(const Problem::User& wanted, int node) const {
  const Capacity& home = problem_->capacities[node];
  double price = guide_->beyond(wanted.slice)[node].plain;
  if (ledger_->awake().waking_cost(node) == 0 || placer_.waived(node) > 0) {
    price = std::min(price, home.size > 0 ? home.unit_cost : kInfinity);
  } else {
    price = std::min(price,
                     home.unit_cost + home.fixed_cost / problem_->slices[wanted.slice].most_work);
  }
  if (const Beacon& beacon = placer_.beacon(); beacon.node() != kNone) {
    price = std::min(price, problem_->capacities[beacon.node()].unit_cost +
                                wanted.rate / wanted.work * beacon.energy_from(node));
  }
  return price;
}

void Trial::choose_order(Random& random) {
  const double rule = random.uniform();
  const bool by_urgency = is_pressing() && random.chance(kChanceOfUrgentFirst);
  for (Evicted& evicted : evicted_) {
    const double jitter = random.uniform();
    evicted.order = by_urgency
                        ? -(1 + urgency_[evicted.user]) * jitter
                        : rank_of(problem_->users[evicted.user], evicted.length, rule, jitter);
  }
  std::ranges::sort(evicted_, {}, &Evicted::order);
}

/// Returns false as soon as the change in the objective cannot reach `least_change`.
bool Trial::recreate(double least_change) {
  double still_possible = 0;
  for (Evicted& evicted : evicted_) {
    evicted.best_gain = best_gain(evicted.user);
    still_possible += evicted.best_gain;
  }
  for (const Evicted& evicted : evicted_) {
    if (change_ + urgency_met_ + still_possible < least_change) {
      return false;
    }
    change_ +=
        ledger_->admit(evicted.user, placer_.find(*ledger_, *guide_, evicted.user, bias_, region_));
    assert(!ledger_->room(problem_->users[evicted.user].slice)
                .is_overbooked(problem_->users[evicted.user], ledger_->route(evicted.user),
                               kSolutionMargin));
    urgency_met_ += ledger_->route(evicted.user).empty() ? 0 : urgency_of(evicted.user);
    still_possible -= evicted.best_gain;
  }
  return change_ + urgency_met_ >= least_change;
}

void Trial::undo() {
  for (const Evicted& evicted : evicted_) {
    ledger_->reject(evicted.user);
    ledger_->admit(evicted.user, route_before(evicted));
  }
  for (int slice = 0; slice < std::ssize(earlier_shares_); ++slice) {
    ledger_->set_share(slice, earlier_shares_[slice]);
  }
}

std::optional<double> Trial::finish(double least_change, Random& random) {
  choose_order(random);
  const bool kept = recreate(least_change);
  if (!kept) {
    undo();
  }
  for (const Evicted& evicted : evicted_) {
    if (kept) {
      visitors_.list_route(evicted.user, ledger_->route(evicted.user), route_before(evicted));
    }
    if (kept && is_pressing()) {
      note_waiting(evicted);
    }
    is_evicted_[evicted.user] = 0;
  }
  evicted_.clear();
  earlier_hops_.clear();
  earlier_shares_.clear();
  return kept ? std::optional(change_) : std::nullopt;
}

}  // namespace jsrin

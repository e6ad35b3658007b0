#include "solvers/exact/branching.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/mechanisms.hpp"
#include "support/random.hpp"

namespace jsrin {
namespace {

/// A disjunction that was never branched on is expected to do this much better than the mean, so
/// that each gets tried. That guess counts as so many observations.
constexpr double kOptimism = 1.5;
constexpr double kPriorObservations = 0.5;
/// A smaller weight would make noise look like a huge cost.
constexpr double kLeastObservedWeight = 0.05;
/// Ruling out one user's route only makes the LP send a similar user, so a disjunction on how many
/// cross a link does more for the whole tree than its own fall shows.
constexpr double kLinkPreference = 40;
/// Where users differ, what matters most is which of them go on to a cloud, and by which link. A
/// prefix rules out only one way there. In a larger group a similar user takes over, and such
/// disjunctions make a proof twice as long. They gain little on the whole, but the slowest proofs
/// of 30 users take four times as long without them.
constexpr std::size_t kMostUsersForWaypoints = 12;
constexpr double kWaypointPreference = 100;
constexpr double kCloudPreference = 200;
/// Once a chain's stages are placed, its legs seldom have a choice.
constexpr double kStagePreference = 100;
/// Well above an LP's rounding, so that no decision is taken twice.
constexpr double kLeastFractionalityIfPreferred = 0.01;
/// For a typical rate, in typical users' energies. On a cheaper link the LP can meet either branch
/// at next to no cost.
constexpr double kLeastEnergyOfTellingLink = 0.002;

double admitted_by(const FractionalSolution& fractional) {
  return std::accumulate(fractional.weights.begin(), fractional.weights.end(), 0.0);
}

/// [length]: the weight of the routes in [first, end) that share so many nodes with `route`.
void weigh_prefixes(const FractionalSolution& fractional, int first, int end,
                    std::span<const Hop> route, std::vector<double>& weights) {
  weights.assign(route.size() + 1, 0);
  for (int item = first; item < end; ++item) {
    const std::span<const Hop> other = fractional.routes.route(item);
    weights[0] += fractional.weights[item];
    for (std::size_t place = 0;
         place < std::min(route.size(), other.size()) && route[place].node == other[place].node;
         ++place) {
      weights[place + 1] += fractional.weights[item];
    }
  }
}

struct WeighedWaypoint {
  Waypoint waypoint;
  double weight;
};

/// The nodes that the routes in [first, end) come to, and their links into clouds.
void weigh_waypoints(const Problem& problem, const FractionalSolution& fractional, int first,
                     int end, std::vector<WeighedWaypoint>& weighed) {
  weighed.clear();
  const auto add = [&](Waypoint waypoint, double weight) {
    const auto known = std::ranges::find(weighed, waypoint, &WeighedWaypoint::waypoint);
    if (known == weighed.end()) {
      weighed.push_back({waypoint, weight});
    } else {
      known->weight += weight;
    }
  };
  for (int item = first; item < end; ++item) {
    for (const Hop& hop : fractional.routes.route(item).subspan(1)) {
      add({hop.node}, fractional.weights[item]);
      if (problem.nodes[hop.node].cloud) {
        add({hop.node, hop.link}, fractional.weights[item]);
      }
    }
  }
}

struct WeighedStep {
  ChainStep step;
  double weight = 0;  ///< of the routes that take it
  double rivals = 0;  ///< of those that its up branch rules out
};

/// The steps of the chain's routes in [first, end).
void weigh_steps(const FractionalSolution& fractional, int first, int end,
                 std::vector<WeighedStep>& weighed) {
  weighed.clear();
  for (int item = first; item < end; ++item) {
    for_each_chain_step(fractional.routes.route(item), [&](ChainStep step) {
      if (std::ranges::find(weighed, step, &WeighedStep::step) == weighed.end()) {
        weighed.push_back({step});
      }
    });
  }
  for (WeighedStep& candidate : weighed) {
    for (int item = first; item < end; ++item) {
      bool takes = false;
      bool has_rival = false;
      for_each_chain_step(fractional.routes.route(item), [&](ChainStep step) {
        takes = takes || step == candidate.step;
        has_rival = has_rival || candidate.step.rules_out(step);
      });
      candidate.weight += takes ? fractional.weights[item] : 0;
      candidate.rivals += !takes && has_rival ? fractional.weights[item] : 0;
    }
  }
}

}  // namespace

std::optional<Branching> open_admission(const Problem& problem, const Restrictions& restrictions,
                                        const FractionalSolution& fractional) {
  if (restrictions.fewest_admitted < restrictions.most_admitted) {
    const int admitted = static_cast<int>(std::lround(admitted_by(fractional)));
    return Branching{{.count = std::clamp(admitted, restrictions.fewest_admitted,
                                          restrictions.most_admitted - 1)}};
  }
  const std::vector<int>& users = problem.groups()[restrictions.group].users;
  for (int member = 0; member < std::ssize(users); ++member) {
    if (restrictions.users[member].admission_is_open()) {
      return Branching{{.member = member}};
    }
  }
  return std::nullopt;
}

void Brancher::learn(const Observation& observation) {
  const double weight =
      std::clamp(observation.weight, kLeastObservedWeight, 1 - kLeastObservedWeight);
  pseudo_costs_[observation.key].observe(observation.fall, weight);
  overall_.observe(observation.fall, weight);
}

double Brancher::score(std::uint64_t key, double weight) const {
  const auto found = pseudo_costs_.find(key);
  const PseudoCost own = found == pseudo_costs_.end() ? PseudoCost() : found->second;
  const auto [down, up] = overall_.mean({1, 1}, 1);
  return own.score(weight, {kOptimism * down, kOptimism * up}, kPriorObservations);
}

Brancher::Choice Brancher::best_prefix(int group, const FractionalSolution& fractional, int first,
                                       int end, bool about_traces) const {
  thread_local std::vector<double> weights;
  const int member = fractional.routes.member(first);
  const bool has_chain = problem_->users[problem_->groups()[group].users[member]].has_chain();
  Choice best;
  for (int item = first; item < end; ++item) {
    const std::span<const Hop> route = fractional.routes.route(item);
    weigh_prefixes(fractional, first, end, route, weights);
    std::uint64_t key = scramble(1 + problem_->groups()[group].users[member]);
    for (std::size_t length = 0; length <= (has_chain ? 0 : route.size()); ++length) {
      key = length == 0 ? key : scramble(key + route[length - 1].node);
      // With one start, the first node says no more than admission does.
      if (length == 1 && route.front().link == kNone) {
        continue;
      }
      const double weight = weights[length];
      // A trace counts only against the user's other routes, so that no decision is taken twice.
      const bool is_open =
          fractionality(weight) > kFaintWeight || (about_traces && weight < weights[0]);
      const double value = is_open ? score(key, std::clamp(weight, kTrace, 1 - kTrace)) : 0;
      if (value > best.score) {
        best = {value, {{.member = member}, key, weight}, route.first(length)};
      }
    }
  }
  return best;
}

Brancher::Choice Brancher::best_waypoint(int group, const FractionalSolution& fractional, int first,
                                         int end) const {
  thread_local std::vector<WeighedWaypoint> weighed;
  weigh_waypoints(*problem_, fractional, first, end, weighed);
  const int member = fractional.routes.member(first);
  const std::uint64_t user_key = scramble(~scramble(1 + problem_->groups()[group].users[member]));
  Choice best;
  for (const auto& [waypoint, weight] : weighed) {
    if (fractionality(weight) <= kLeastFractionalityIfPreferred) {
      continue;
    }
    const bool is_cloud = problem_->nodes[waypoint.node].cloud && waypoint.link == kNone;
    const std::uint64_t key = scramble(scramble(user_key + waypoint.node) + waypoint.link);
    const double value = (is_cloud ? kCloudPreference : kWaypointPreference) * score(key, weight);
    if (value > best.score) {
      best = {value, {{.member = member, .waypoint = waypoint}, key, weight}};
    }
  }
  return best;
}

Brancher::Choice Brancher::best_step(int group, const FractionalSolution& fractional, int first,
                                     int end, bool about_traces) const {
  thread_local std::vector<WeighedStep> weighed;
  if (end == first + 1) {
    return {};
  }
  weigh_steps(fractional, first, end, weighed);
  const int member = fractional.routes.member(first);
  const std::uint64_t user_key = scramble(~scramble(1 + problem_->groups()[group].users[member]));
  Choice best;
  for (const auto& [step, weight, rivals] : weighed) {
    if (std::min(weight, rivals) <= (about_traces ? 0 : kFaintWeight)) {
      continue;
    }
    const std::uint64_t key =
        scramble(scramble(scramble(user_key + step.node) + step.leg) + step.link);
    const double up_weight = std::clamp(weight / (weight + rivals), kTrace, 1 - kTrace);
    const double value =
        (step.link == kNone ? kStagePreference : 1) * (weight + rivals) * score(key, up_weight);
    if (value > best.score) {
      best = {value, {{.member = member, .step = step}, key, up_weight}};
    }
  }
  return best;
}

Brancher::Choice Brancher::best_link(int group, const FractionalSolution& fractional) const {
  thread_local std::vector<double> crossing;
  crossing.assign(problem_->links.size(), 0);
  for (int item = 0; item < fractional.routes.size(); ++item) {
    if (problem_->users[problem_->groups()[group].users[fractional.routes.member(item)]]
            .has_chain()) {
      continue;
    }
    for (const Hop& hop : fractional.routes.route(item).subspan(1)) {
      crossing[hop.link] += fractional.weights[item];
    }
  }
  Choice best;
  for (int link = 0; link < problem_->link_count(); ++link) {
    if (problem_->link_unit_cost(link) < kLeastEnergyOfTellingLink) {
      continue;
    }
    const int whole = static_cast<int>(crossing[link]);
    if (const double weight = crossing[link] - whole;
        fractionality(weight) > kLeastFractionalityIfPreferred) {
      const std::uint64_t key = scramble(scramble(~group) + link);
      if (const double value = kLinkPreference * score(key, weight); value > best.score) {
        best = {value, {{.count = whole, .link = link}, key, weight}};
      }
    }
  }
  return best;
}

std::optional<Branching> Brancher::choose(int group, const FractionalSolution& fractional,
                                          Request request) const {
  // A user is usually worth far more than any route costs, so the count matters most.
  const double admitted = admitted_by(fractional);
  if (const double whole = std::floor(admitted); fractionality(admitted - whole) > kCountNoise) {
    return Branching{.disjunction = {.count = static_cast<int>(whole)}, .weight = admitted - whole};
  }
  const bool about_waypoints = request.about_waypoints &&
                               problem_->groups()[group].users.size() <= kMostUsersForWaypoints &&
                               is_on(Mechanism::waypoint_branching);
  Choice best;
  const auto take_if_better = [&](Choice choice) {
    const bool is_better = choice.score > best.score;
    if (is_better) {
      best = std::move(choice);
    }
    return is_better;
  };
  for (int first = 0, end = 0; first < fractional.routes.size(); first = end) {
    const int member = fractional.routes.member(first);
    while (end < fractional.routes.size() && fractional.routes.member(end) == member) {
      ++end;
    }
    const Choice prefix = best_prefix(group, fractional, first, end, request.about_traces);
    take_if_better(prefix);
    if (problem_->users[problem_->groups()[group].users[member]].has_chain()) {
      take_if_better(best_step(group, fractional, first, end, request.about_traces));
    } else if (about_waypoints && prefix.score > 0) {
      MechanismCall call(Mechanism::waypoint_branching);
      call.gains(take_if_better(best_waypoint(group, fractional, first, end)));
    }
  }
  if (best.score == 0) {
    return std::nullopt;
  }
  if (request.about_links && is_on(Mechanism::link_branching)) {
    MechanismCall call(Mechanism::link_branching);
    call.gains(take_if_better(best_link(group, fractional)));
  }
  for (const Hop& hop : best.prefix) {
    best.branching.disjunction.prefix.push_back(hop.node);
  }
  return std::move(best.branching);
}

}  // namespace jsrin

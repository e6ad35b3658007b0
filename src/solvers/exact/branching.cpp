#include "solvers/exact/branching.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/mechanisms.hpp"
#include "support/random.hpp"

namespace jsrin {
namespace {

/// A question that was never asked is expected to do this much better than the mean, so that each
/// gets tried. That guess counts as so many lessons.
constexpr double kOptimism = 1.5;
constexpr double kPriorLessons = 0.5;
/// A smaller weight would make noise look like a huge cost.
constexpr double kLeastLessonWeight = 0.05;
/// A question that has had these needs no more trials.
constexpr double kReliableLessons = 4;
/// Ruling out one user's route only makes the LP send a similar user, so a question on how many
/// cross a link does more for the whole tree than its own fall shows.
constexpr double kLinkPreference = 40;
/// Where users differ, what matters most is which of them go on to a cloud, and by which link. A
/// prefix rules out only one way there. In a larger slice a similar user takes over, and such
/// questions make a proof twice as long.
constexpr std::size_t kMostUsersForWaypoints = 12;
constexpr double kWaypointPreference = 100;
constexpr double kCloudPreference = 200;
/// Well above an LP's rounding, so that an answer is never asked for again.
constexpr double kLeastDoubtIfPreferred = 0.01;
/// For a typical rate, in typical users' energies. On a cheaper link the LP can meet either answer
/// at next to no cost.
constexpr double kLeastEnergyOfTellingLink = 0.002;

double admitted_by(const Mixture& mixture) {
  return std::accumulate(mixture.weights.begin(), mixture.weights.end(), 0.0);
}

/// [length - 1]: the weight of the routes in [first, end) that share so many nodes with `route`.
void weigh_prefixes(const Mixture& mixture, int first, int end, std::span<const Hop> route,
                    std::vector<double>& weights) {
  weights.assign(route.size(), 0);
  for (int item = first; item < end; ++item) {
    const std::span<const Hop> other = mixture.routes.route(item);
    for (std::size_t place = 0;
         place < std::min(route.size(), other.size()) && route[place].node == other[place].node;
         ++place) {
      weights[place] += mixture.weights[item];
    }
  }
}

struct WeighedWaypoint {
  Waypoint waypoint;
  double weight;
};

/// The nodes that the routes in [first, end) come to, and their links into clouds.
void weigh_waypoints(const Problem& problem, const Mixture& mixture, int first, int end,
                     std::vector<WeighedWaypoint>& weighed) {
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
    for (const Hop& hop : mixture.routes.route(item).subspan(1)) {
      add({hop.node}, mixture.weights[item]);
      if (problem.nodes[hop.node].cloud) {
        add({hop.node, hop.link}, mixture.weights[item]);
      }
    }
  }
}

}  // namespace

std::vector<Branching> open_admission(const Problem& problem, const Restrictions& restrictions,
                                      const Mixture& mixture) {
  if (restrictions.fewest_admitted < restrictions.most_admitted) {
    const int admitted = static_cast<int>(std::lround(admitted_by(mixture)));
    return {Branching{{.count = std::clamp(admitted, restrictions.fewest_admitted,
                                           restrictions.most_admitted - 1)}}};
  }
  const std::vector<int>& users = problem.slices[restrictions.slice].users;
  for (int member = 0; member < std::ssize(users); ++member) {
    if (restrictions.users[member].admission_is_open()) {
      return {Branching{{.member = member, .prefix = {problem.users[users[member]].node}}}};
    }
  }
  return {};
}

void Brancher::learn(const Lesson& lesson) {
  const double weight = std::clamp(lesson.weight, kLeastLessonWeight, 1 - kLeastLessonWeight);
  for (Record* record : {&records_[lesson.key], &overall_}) {
    record->fall_per_weight[0] += lesson.fall[0] / weight;
    record->fall_per_weight[1] += lesson.fall[1] / (1 - weight);
    ++record->lessons;
  }
}

double Brancher::promise(std::uint64_t key, double weight) const {
  const auto found = records_.find(key);
  const Record own = found == records_.end() ? Record{} : found->second;
  const auto expected = [&](int answer) {
    const double prior = kOptimism * overall_.fall_per_weight[answer] / overall_.lessons;
    return (own.fall_per_weight[answer] + kPriorLessons * prior) / (own.lessons + kPriorLessons);
  };
  return expected(0) * weight * expected(1) * (1 - weight);
}

bool Brancher::is_reliable(const Branching& branching) const {
  const auto found = records_.find(branching.key);
  return found != records_.end() && found->second.lessons >= kReliableLessons;
}

Brancher::Choice Brancher::best_prefix(int slice, const Mixture& mixture, int first, int end,
                                       bool about_traces) const {
  thread_local std::vector<double> weights;
  const int member = mixture.routes.member(first);
  Choice best;
  for (int item = first; item < end; ++item) {
    const std::span<const Hop> route = mixture.routes.route(item);
    weigh_prefixes(mixture, first, end, route, weights);
    std::uint64_t key = scramble(1 + problem_->slices[slice].users[member]);
    for (std::size_t length = 1; length <= route.size(); ++length) {
      key = scramble(key + route[length - 1].node);
      const double weight = weights[length - 1];
      // A trace counts only against the user's other routes, so that no question is asked twice.
      const bool is_open = doubt(weight) > kFaintWeight || (about_traces && weight < weights[0]);
      const double value = is_open ? promise(key, std::clamp(weight, kTrace, 1 - kTrace)) : 0;
      if (value > best.promise) {
        best = {value, {{.member = member}, key, weight}, route.first(length)};
      }
    }
  }
  return best;
}

Brancher::Choice Brancher::best_waypoint(int slice, const Mixture& mixture, int first,
                                         int end) const {
  thread_local std::vector<WeighedWaypoint> weighed;
  weigh_waypoints(*problem_, mixture, first, end, weighed);
  const int member = mixture.routes.member(first);
  const std::uint64_t user_key = scramble(~scramble(1 + problem_->slices[slice].users[member]));
  Choice best;
  for (const auto& [waypoint, weight] : weighed) {
    if (doubt(weight) <= kLeastDoubtIfPreferred) {
      continue;
    }
    const bool is_cloud = problem_->nodes[waypoint.node].cloud && waypoint.link == kNone;
    const std::uint64_t key = scramble(scramble(user_key + waypoint.node) + waypoint.link);
    const double value = (is_cloud ? kCloudPreference : kWaypointPreference) * promise(key, weight);
    if (value > best.promise) {
      best = {value, {{.member = member, .waypoint = waypoint}, key, weight}};
    }
  }
  return best;
}

void Brancher::add_link_choices(int slice, const Mixture& mixture,
                                std::vector<Choice>& choices) const {
  thread_local std::vector<double> crossing;
  crossing.assign(problem_->links.size(), 0);
  for (int item = 0; item < mixture.routes.size(); ++item) {
    for (const Hop& hop : mixture.routes.route(item).subspan(1)) {
      crossing[hop.link] += mixture.weights[item];
    }
  }
  for (int link = 0; link < problem_->link_count(); ++link) {
    if (problem_->link_unit_cost(link) < kLeastEnergyOfTellingLink) {
      continue;
    }
    const int whole = static_cast<int>(crossing[link]);
    if (const double weight = crossing[link] - whole; doubt(weight) > kLeastDoubtIfPreferred) {
      const std::uint64_t key = scramble(scramble(~slice) + link);
      choices.push_back(
          {kLinkPreference * promise(key, weight), {{.count = whole, .link = link}, key, weight}});
    }
  }
}

std::vector<Branching> Brancher::choose(int slice, const Mixture& mixture, Request request) const {
  // A user is usually worth far more than any route costs, so the count matters most.
  const double admitted = admitted_by(mixture);
  if (const double whole = std::floor(admitted); doubt(admitted - whole) > kCountNoise) {
    return {Branching{.question = {.count = static_cast<int>(whole)}, .weight = admitted - whole}};
  }

  thread_local std::vector<Choice> choices;
  choices.clear();
  const bool about_waypoints = request.about_waypoints &&
                               problem_->slices[slice].users.size() <= kMostUsersForWaypoints &&
                               MechanismCall(Mechanism::waypoint_branching);
  for (int first = 0, end = 0; first < mixture.routes.size(); first = end) {
    const int member = mixture.routes.member(first);
    while (end < mixture.routes.size() && mixture.routes.member(end) == member) {
      ++end;
    }
    if (const Choice prefix = best_prefix(slice, mixture, first, end, request.about_traces);
        prefix.promise > 0) {
      const Choice waypoint =
          about_waypoints ? best_waypoint(slice, mixture, first, end) : Choice{};
      choices.push_back(waypoint.promise > prefix.promise ? waypoint : prefix);
    }
  }
  if (request.about_links && !choices.empty() && MechanismCall(Mechanism::link_branching)) {
    add_link_choices(slice, mixture, choices);
  }
  std::vector<Branching> chosen;
  while (chosen.size() < std::min(request.most, choices.size())) {
    Choice& choice = *std::ranges::max_element(choices, {}, &Choice::promise);
    choice.promise = -kInfinity;
    for (const Hop& hop : choice.prefix) {
      choice.branching.question.prefix.push_back(hop.node);
    }
    chosen.push_back(std::move(choice.branching));
  }
  return chosen;
}

}  // namespace jsrin

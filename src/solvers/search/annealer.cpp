#include "solvers/search/annealer.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <optional>

#include "solvers/search/moves/neighbourhood.hpp"

namespace jsrin {
namespace {

/// Most moves go by energy alone, and the rest keep off what the LP finds scarce.
constexpr double kChanceOfNoDuals = 0.6;
/// The duals' weight is drawn up to this and cut at 1, so that it is often exactly 1.
constexpr double kWidestDualWeight = 1.3;
/// Noise lets a user take a second-best route, which leaves the best to another.
constexpr double kChanceOfNoNoise = 0.3;
constexpr double kMostNoise = 0.5;
/// Most moves look only nearby; a few look far, for users whom nothing nearby can take.
constexpr double kChanceOfLookingFar = 0.02;
constexpr int kFarWalks = 300;
/// While pressing: the way out of a full part of the network is often long. Each step for a user
/// adds to its urgency, in typical users' energies, and makes room up to so many steps from it.
constexpr double kChanceOfPressingFar = 0.3;
constexpr double kUrgencyPerStep = 0.2;
constexpr int kMostStepsToNeighbour = 7;
/// Nearby is further where routes are long.
constexpr int kNearWalks = 10;
constexpr int kNearWalksPerHop = 4;
/// Where links sleep, the nearest awake one may be several links away.
constexpr double kWalksIfLinksSleep = 3;
/// Users who are put back usually ignore the activation of the nodes that they left.
constexpr double kChanceOfWaiving = 0.8;
/// At temperature 0 a change must be a real gain, so that users are not moved for nothing.
constexpr double kLeastColdGain = 100 * kLeastGain;

}  // namespace

void audit_change(const Problem& problem, [[maybe_unused]] const Score& before,
                  [[maybe_unused]] double predicted, const Solution& solution) {
  [[maybe_unused]] const Score after = score_of(problem, solution);
  assert(std::abs(after.gain_over(before) - predicted) <=
         kRounding * (before.energy + after.energy) +
             kSumNoise * (before.worth + after.worth + problem.most_worth));
  assert(is_feasible(problem, solution));
}

Annealer::Annealer(const Problem& problem, Random random)
    : problem_(&problem),
      random_(random),
      trial_(problem),
      turn_(random_.below(1 + problem.users.size())) {}

void Annealer::attach(Solution& solution, Region region, std::span<const int> focus,
                      bool pressing) {
  trial_.attach(solution, region, pressing);
  steps_ = 0;
  change_ = 0;
  residents_.clear();
  double hops = 0;
  const int candidates = focus.empty() ? problem_->user_count() : static_cast<int>(focus.size());
  for (int index = 0; index < candidates; ++index) {
    const int user = focus.empty() ? index : focus[index];
    if (problem_->users[user].has_path && region.holds(problem_->users[user].node)) {
      residents_.push_back(user);
      hops += static_cast<double>(solution.routes[user].size());
    }
  }
  const double mean_hops = hops / static_cast<double>(residents_.size() + 1);
  near_walks_ = static_cast<int>(
      std::min<double>(kFarWalks, (problem_->wakes_links ? kWalksIfLinksSleep : 1) *
                                      (kNearWalks + kNearWalksPerHop * mean_hops)));
  choices_.clear();
  for (const Move* move :
       {&kAdmit, &kClearCut, &kSleep, &kSleepResource, &kShiftShare, &kReroute}) {
    if (!move->mechanism || is_on(*move->mechanism)) {
      choices_.push_back({move, move->chance(trial_)});
    }
  }
}

const Move& Annealer::draw_move() {
  double draw = random_.uniform();
  for (const auto& [move, chance] : choices_) {
    draw -= chance;
    if (draw < 0) {
      return *move;
    }
  }
  return *choices_.back().move;
}

Bias Annealer::draw_bias() {
  Bias bias;
  bias.dual_weight =
      random_.chance(kChanceOfNoDuals) ? 0 : std::min(1.0, random_.uniform(0, kWidestDualWeight));
  bias.noise = random_.chance(kChanceOfNoNoise) ? 0 : random_.uniform(0, kMostNoise);
  bias.salt = random_.bits();
  bias.past_shortlists = random_.chance(kChanceOfLookingFar);
  bias.walks =
      bias.past_shortlists || (trial_.is_pressing() && random_.chance(kChanceOfPressingFar))
          ? kFarWalks
          : near_walks_;
  return bias;
}

int Annealer::neighbour_of(int user) {
  const Problem::User& centre = problem_->users[user];
  const int node = wander_from(trial_, centre.node, kMostStepsToNeighbour, random_);
  const std::vector<int>& near = trial_.visitors().of(centre.slice, node);
  const int other = near.empty() ? user : random_.pick(near);
  return trial_.region().holds(problem_->users[other].node) ? other : user;
}

double Annealer::try_move(const Guide& guide, double temperature) {
  const Bias bias = draw_bias();
  trial_.begin(guide, bias, random_.chance(kChanceOfWaiving));
  const Move& move = draw_move();
  std::optional<MechanismCall> call;
  if (move.mechanism) {
    call.emplace(*move.mechanism);
  }
  if (!trial_.waiting().empty()) {
    const int waiting = random_.pick(trial_.waiting());
    trial_.press_for(waiting, kUrgencyPerStep);
    move.ruin(trial_, move.is_for_waiting ? waiting : neighbour_of(waiting), random_);
  } else if (!residents_.empty()) {
    // Users stand in the order of their nodes, so each move finds much of its data in the cache.
    turn_ = (turn_ + 1) % residents_.size();
    move.ruin(trial_, residents_[turn_], random_);
    temperature *= move.heat;
  }
  ++steps_;
  const double least_change =
      temperature > 0 ? temperature * std::log(1 - random_.uniform()) : kLeastColdGain;
  const double change = trial_.finish(least_change, random_).value_or(0);
  if (call) {
    call->gains(change > 0);
  }
  return change;
}

void Annealer::step(const Guide& guide, double temperature) {
  // An audit goes over the whole solution, so it is made for one step in as many.
  const std::uint64_t period =
      1 + problem_->users.size() + problem_->slices.size() * problem_->links.size();
  if (!kAudits || !trial_.region().is_whole() || steps_ % period != 0) {
    change_ += try_move(guide, temperature);
    return;
  }
  const Solution& solution = ledger().solution();
  const Score before = score_of(*problem_, solution);
  const double predicted = try_move(guide, temperature);
  change_ += predicted;
  audit_change(*problem_, before, predicted, solution);
  assert(ledger().matches_recount());
}

}  // namespace jsrin

#include "solvers/waking/dive.hpp"

#include <algorithm>
#include <optional>
#include "solvers/bound/bound.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// A node that is this far awake is woken without counting toward the pace.
constexpr double kSurelyAwake = 0.95;
/// Less than this counts for nothing.
constexpr double kHardlyAwake = 0.01;
/// Two nodes are not woken in one round if they serve this part of the same work.
constexpr double kMostOverlap = 0.2;
/// The LP need only show the next nodes, so it gets one short run a round, and new columns in every
/// second round.
constexpr int kDiveSteps = 40;
constexpr int kRoundsPerPricing = 2;
/// The part of the nodes still to be woken that a round wakes. Slower dives gain little, and faster
/// ones wake neighbours that compete.
constexpr double kPace = 0.25;
/// As the budget is used up, the pace rises to this.
constexpr double kHaste = 0.8;
/// No round wakes less than this part of what the first had to, which keeps the tail short.
constexpr double kLeastPace = 0.01;
/// At the end the LP is solved to this part of the energy, at most so many times, each with this
/// part of the root's work.
constexpr double kSettlingSlack = 5e-4;
constexpr int kMostSettlings = 2;
constexpr double kSettlingWorkPart = 0.25;
/// With more nodes awake, one more or fewer does not matter.
constexpr int kFewAwake = 200;

struct Hopeful {
  int capacity;
  double rank;
};

/// [wakeable capacity]: the cohorts that it serves, and with how much work.
using Clients = std::vector<std::vector<std::pair<int, double>>>;

Clients list_clients(const WakingLp& lp) {
  Clients clients(lp.waking.size());
  for (int cohort = 0; cohort < lp.cohorts->size(); ++cohort) {
    for (const PathColumn& column : lp.columns.of(cohort)) {
      if (column.work > 0 && lp.waking[column.node] == Waking::undecided) {
        clients[column.node].emplace_back(cohort, column.work);
      }
    }
  }
  return clients;
}

bool is_partly_awake(const WakingLp& lp, int capacity) {
  return lp.waking[capacity] == Waking::undecided && lp.awake[capacity] >= kHardlyAwake &&
         lp.awake[capacity] <= kSurelyAwake;
}

double still_to_wake(const WakingLp& lp) {
  double total = 0;
  for (int capacity = 0; capacity < std::ssize(lp.waking); ++capacity) {
    total += is_partly_awake(lp, capacity) ? lp.awake[capacity] : 0;
  }
  return total;
}

/// Returns false if no node is left that the LP has partly awake. A pace of 1 takes no care.
bool wake_some(Relaxation& relaxation, double pace, int fewest) {
  const WakingLp& lp = relaxation.lp();
  std::vector<Hopeful> candidates;
  double quota = std::max<double>(fewest, pace * still_to_wake(lp));
  for (int capacity = 0; capacity < std::ssize(lp.waking); ++capacity) {
    if (lp.waking[capacity] != Waking::undecided || lp.awake[capacity] < kHardlyAwake) {
      continue;
    }
    if (lp.awake[capacity] > kSurelyAwake) {
      relaxation.decide(capacity, Waking::awake);
    } else {
      candidates.push_back({capacity, lp.awake[capacity]});
    }
  }
  if (candidates.empty()) {
    return false;
  }
  std::ranges::stable_sort(candidates, std::greater{}, &Hopeful::rank);
  const Clients clients = list_clients(lp);
  std::vector<char> served(lp.cohorts->size());
  const double best = lp.awake[candidates.front().capacity];
  for (const auto& [capacity, rank] : candidates) {
    double work = 0;
    double shared = 0;
    for (const auto& [cohort, amount] : clients[capacity]) {
      work += amount;
      shared += served[cohort] != 0 ? amount : 0;
    }
    if (shared > kMostOverlap * work && pace < 1 && MechanismCall(Mechanism::dive_overlap)) {
      continue;
    }
    if (lp.awake[capacity] < best / 2 && pace < 1) {
      break;
    }
    quota -= 1;
    relaxation.decide(capacity, Waking::awake);
    for (const auto& [cohort, amount] : clients[capacity]) {
      served[cohort] = 1;
    }
    if (quota < 0.5) {
      break;
    }
  }
  return true;
}

}  // namespace

void dive(Relaxation& relaxation, const Workers& workers, const Budget& budget) {
  std::optional<Relaxation> rounded_down;
  const Precision settled{kSettlingSlack, kSettlingWorkPart * relaxation.work()};
  const int fewest = static_cast<int>(kLeastPace * still_to_wake(relaxation.lp()));
  int settlings = 0;
  for (int round = 1; !budget.spent(); ++round) {
    if (const double left = still_to_wake(relaxation.lp()); !rounded_down && left > 0 && left < 1) {
      rounded_down = relaxation;
    }
    if (still_to_wake(relaxation.lp()) == 0 && settlings++ < kMostSettlings &&
        MechanismCall(Mechanism::dive_settling)) {
      // Prices that have not settled can hide that the awake nodes are too few.
      converge(relaxation, settled, workers, budget);
    }
    if (!wake_some(relaxation, std::max(kPace, kHaste * budget.used()), fewest)) {
      break;
    }
    relaxation.descend(1, kDiveSteps, workers, budget);
    if (round % kRoundsPerPricing == 0) {
      relaxation.price(workers, budget);
      relaxation.descend(1, kDiveSteps, workers, budget);
    }
  }
  if (budget.spent()) {
    wake_some(relaxation, 1, 0);
  }
  relaxation.decide_the_rest(kSurelyAwake);
  // The last part of a node may be cheaper in a cloud, which matters if few nodes are awake.
  if (rounded_down && !budget.spent() &&
      std::ranges::count(relaxation.lp().waking, Waking::awake) < kFewAwake &&
      MechanismCall(Mechanism::rounding_down)) {
    rounded_down->decide_the_rest(kSurelyAwake);
    for (Relaxation* set : {&relaxation, &*rounded_down}) {
      converge(*set, settled, workers, budget);
    }
    if (std::min(rounded_down->estimate(), rounded_down->bound()) > relaxation.estimate()) {
      relaxation = std::move(*rounded_down);
    }
  }
}

}  // namespace jsrin

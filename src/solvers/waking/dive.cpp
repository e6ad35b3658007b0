#include "solvers/waking/dive.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <optional>
#include <utility>

#include "solvers/bound/bound.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// A node that is this far awake is woken without counting toward the pace.
constexpr double kSurelyAwake = 0.95;
/// Less than this counts for nothing.
constexpr double kHardlyAwake = 0.01;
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
/// part of the root's effort.
constexpr double kSettlingSlack = 5e-4;
constexpr int kMostSettlings = 2;
constexpr double kSettlingEffortPart = 0.25;
/// With more nodes awake, one more or fewer does not matter.
constexpr int kFewAwake = 200;

/// Of its next server; 0 if that is decided.
double part_awake(const WakingLp& lp, int capacity) {
  return lp.is_open(capacity) ? part_server_of(lp, capacity).part : 0;
}

bool is_partly_awake(const WakingLp& lp, int capacity) {
  const double part = part_awake(lp, capacity);
  return part >= kHardlyAwake && part <= kSurelyAwake;
}

double still_to_wake(const WakingLp& lp) {
  double total = 0;
  for (int capacity = 0; capacity < std::ssize(lp.waking); ++capacity) {
    total += is_partly_awake(lp, capacity) ? part_awake(lp, capacity) : 0;
  }
  return total;
}

void wake_next_server(Relaxation& relaxation, int capacity) {
  relaxation.limit_servers(capacity, part_server_of(relaxation.lp(), capacity).before + 1, INT_MAX);
}

/// Returns false if no node is left that the LP has partly awake. A pace of 1 takes no care.
bool wake_some(Relaxation& relaxation, double pace, int fewest) {
  const WakingLp& lp = relaxation.lp();
  const double quota = std::max<double>(fewest, pace * still_to_wake(lp));
  std::vector<int> candidates;
  for (int capacity = 0; capacity < std::ssize(lp.waking); ++capacity) {
    if (is_partly_awake(lp, capacity)) {
      candidates.push_back(capacity);
    } else if (part_awake(lp, capacity) > kSurelyAwake) {
      wake_next_server(relaxation, capacity);
    }
  }
  if (candidates.empty()) {
    return false;
  }
  std::ranges::stable_sort(candidates, std::greater{},
                           [&](int capacity) { return part_awake(lp, capacity); });
  candidates.resize(std::clamp<std::size_t>(std::lround(quota), 1, candidates.size()));
  const double least_awake = pace < 1 ? part_awake(lp, candidates.front()) / 2 : 0;
  for (const int capacity : candidates) {
    if (part_awake(lp, capacity) >= least_awake) {
      wake_next_server(relaxation, capacity);
    }
  }
  return true;
}

/// The last part of a node may be cheaper in a cloud. `earlier` still has it undecided.
void round_down_if_better(Relaxation& dived, Relaxation earlier, Precision settled,
                          const Workers& workers, const Budget& budget) {
  if (budget.spent() || std::ranges::count(dived.lp().waking, Waking::awake) >= kFewAwake) {
    return;
  }
  MechanismCall call(Mechanism::rounding_down);
  if (!call) {
    return;
  }
  earlier.decide_the_rest(kSurelyAwake);
  converge(dived, settled, workers, budget);
  converge(earlier, settled, workers, budget);
  if (call.gains(std::min(earlier.estimate(), earlier.bound()) > dived.estimate())) {
    dived = std::move(earlier);
  }
}

}  // namespace

void dive(Relaxation& relaxation, const Workers& workers, const Budget& budget) {
  const int fewest = static_cast<int>(kLeastPace * still_to_wake(relaxation.lp()));
  const Precision settled{kSettlingSlack, kSettlingEffortPart * relaxation.effort()};
  std::optional<Relaxation> before_last_node;
  int settlings = 0;
  for (int round = 1; !budget.spent(); ++round) {
    const double left = still_to_wake(relaxation.lp());
    if (!before_last_node && left > 0 && left < 1) {
      before_last_node = relaxation;
    }
    if (left == 0 && settlings++ < kMostSettlings) {
      // Prices that have not settled can hide that the awake nodes are too few.
      if (MechanismCall call(Mechanism::dive_settling); call) {
        converge(relaxation, settled, workers, budget);
        call.gains(still_to_wake(relaxation.lp()) > 0);
      }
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
  if (before_last_node) {
    round_down_if_better(relaxation, std::move(*before_last_node), settled, workers, budget);
  }
}

}  // namespace jsrin

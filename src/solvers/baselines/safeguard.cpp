#include "solvers/baselines/safeguard.hpp"

#include <cmath>
#include <utility>

#include "run/budget.hpp"
#include "solvers/baselines/water_filling.hpp"

namespace jsrin {
namespace {

/// Until it has had this part of the time, the pace of `wf` tells little.
constexpr double kTimePartForPace = 0.1;
/// It is given up if at that pace it needs this many times the time that is left.
constexpr double kHopelessDelay = 3;

/// It stops early once it cannot beat the run's plan, or cannot finish.
Solution fill_while_hopeful(Run& run) {
  const Budget budget(run, 1);
  const double users = run.problem().user_count();
  const auto go_on = [&](int tried, double reachable) {
    const double used = budget.used();
    const bool is_too_slow =
        used > kTimePartForPace && used * (users - tried) > kHopelessDelay * (1 - used) * tried;
    const double rival = run.shared_objective();
    return !is_too_slow && reachable >= rival - kRounding * std::abs(rival);
  };
  return water_filling(run.problem(), run.watch(), go_on).solution;
}

/// An equal plan would move users for nothing.
void offer_if_gain(Run& run, Solution solution) {
  if (score_of(run.problem(), solution).gain_over(run.score()) > kLeastGain) {
    run.offer(std::move(solution));
  }
}

}  // namespace

void offer_water_filling(Run& run) {
  offer_if_gain(run, fill_while_hopeful(run));
}

void offer_water_filling_beside(Run& run, const std::function<void()>& job) {
  const int filling_task = run.workers().count() == 1 ? 0 : 1;
  Solution filled;
  run.workers().run(2, [&](int task, int /*worker*/) {
    if (task == filling_task) {
      filled = fill_while_hopeful(run);
    } else {
      job();
    }
  });
  offer_if_gain(run, std::move(filled));
}

}  // namespace jsrin

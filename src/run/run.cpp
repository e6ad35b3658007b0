#include "run/run.hpp"

#include <algorithm>
#include <utility>

#include "jsrin/error.hpp"

namespace jsrin {
namespace {

/// Well inside the 1e-4 that "optimal" needs, and well above rounding.
constexpr double kDefaultGap = 1e-6;
constexpr double kSecondsBetweenReports = 0.2;
constexpr double kCheckingSecondsPerUser = 1.5e-6;

}  // namespace

Run::Run(const Problem& problem, const SolveOptions& options, Clock::time_point start)
    : problem_(&problem),
      options_(&options),
      start_(start),
      limit_(options.time_limit.value_or(kInfinity) -
             kCheckingSecondsPerUser * problem.user_count()),
      workers_(options.threads > 0 ? options.threads : available_cores()),
      best_(empty_solution(problem)) {}

double Run::seconds() const {
  return std::chrono::duration<double>(Clock::now() - start_).count();
}

double Run::seconds_left() const {
  return limit_ - seconds();
}

bool Run::out_of_time() {
  if (!interrupted_ && options_->should_stop) {
    const std::unique_lock lock(callbacks_, std::try_to_lock);
    if (lock.owns_lock() && options_->should_stop()) {
      interrupted_ = true;
    }
  }
  return interrupted_ || seconds_left() <= 0;
}

bool Run::offer(Solution solution) {
  tidy(*problem_, solution);
  const std::optional<Score> score = score_if_feasible(*problem_, solution);
  // Differences first: a large worth would round away a small saving in energy.
  if (!score || score->worth - score_.worth < score->energy - score_.energy) {
    return false;
  }
  best_ = std::move(solution);
  score_ = *score;
  report();
  return true;
}

void Run::impose(Solution solution) {
  tidy(*problem_, solution);
  const std::optional<Score> score = score_if_feasible(*problem_, solution);
  if (!score) {
    throw InternalError("a solver's plan breaks a capacity or a delay budget");
  }
  best_ = std::move(solution);
  score_ = *score;
  report();
}

void Run::prove(double bound) {
  bound_ = std::min(bound_, bound);
  report();
}

double Run::cutoff() const {
  // A little less than was asked for, so that rounding cannot put the stated gap above it.
  return objective_plus(std::max(0.9999 * options_->gap.value_or(0), kDefaultGap));
}

bool Run::optimal() const {
  return bound_ <= objective_plus(kOptimalGap / 2);
}

double Run::objective_plus(double gap) const {
  // A plan's gap is relative to max(1, energy) in the instance's units. With tiny energies that
  // would depend on the unit, so the floor here is never above a typical user's energy.
  const double floor = std::min(1.0, 1 / problem_->scale.energy);
  const double rounding = 1e-14 * score_.worth;
  return score_.objective() + std::max(gap * std::max(floor, score_.energy), rounding);
}

void Run::report() {
  if (!options_->on_progress || seconds() < next_report_) {
    return;
  }
  const double unit = problem_->scale.energy;
  Progress progress{.seconds = seconds(),
                    .objective = score_.objective() * unit,
                    .accepted = static_cast<std::size_t>(score_.accepted),
                    .energy = score_.energy * unit};
  if (bound_ < kInfinity) {
    progress.bound = std::max(bound_ * unit, progress.objective);
    progress.gap = (*progress.bound - progress.objective) / std::max(1.0, progress.energy);
  }
  next_report_ = progress.seconds + kSecondsBetweenReports;
  const std::lock_guard lock(callbacks_);
  options_->on_progress(progress);
}

}  // namespace jsrin

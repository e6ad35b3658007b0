#include "run/run.hpp"

#include <algorithm>
#include <utility>

#include "model/gap.hpp"

namespace jsrin {
namespace {

/// Solvers aim at this part of a gap, so that rounding cannot put the stated gap above it.
constexpr double kPartOfGapAimedAt = 0.9999;
constexpr double kSecondsBetweenReports = 0.2;
/// Starting a thread takes about a millisecond, which is longer than a pass over fewer users.
constexpr int kFewestUsersForThreads = 200;
/// Set aside from the time limit, for each user and for each node or link.
constexpr double kCheckingSecondsPerUser = 1.5e-6;
constexpr double kCheckingSecondsPerPlace = 0.8e-6;

}  // namespace

Run::Run(const Problem& problem, const SolveOptions& options, Clock::time_point start)
    : problem_(&problem),
      options_(&options),
      start_(start),
      limit_(options.time_limit.value_or(kInfinity) -
             kCheckingSecondsPerUser * problem.user_count() -
             kCheckingSecondsPerPlace * (problem.node_count() + problem.link_count())),
      outermost_(this),
      workers_(std::make_shared<const Workers>(options.threads > 0 ? options.threads
                                                                   : available_cores())),
      best_(empty_solution(problem)) {}

Run::Run(Run& parent, const Problem& problem, double time_part)
    : problem_(&problem),
      options_(parent.options_),
      start_(parent.start_),
      limit_(std::min(parent.limit_, parent.seconds() + time_part * parent.seconds_left())),
      outermost_(parent.outermost_),
      workers_(parent.workers_),
      best_(empty_solution(problem)) {}

const Workers& Run::workers_for_pass() const {
  return problem_->user_count() < kFewestUsersForThreads ? one_thread() : *workers_;
}

double Run::seconds() const {
  return std::chrono::duration<double>(Clock::now() - start_).count();
}

double Run::seconds_left() const {
  return limit_ - seconds();
}

bool Run::out_of_time() {
  if (outermost_ != this) {
    return outermost_->out_of_time() || seconds_left() <= 0;
  }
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
  if (!score || score->gain_over(score_) < 0) {
    return false;
  }
  best_ = std::move(solution);
  score_ = *score;
  shared_objective_ = score_.objective();
  report();
  return true;
}

void Run::impose(Solution solution) {
  best_ = std::move(solution);
  score_ = score_of(*problem_, best_);
  shared_objective_ = score_.objective();
  report();
}

void Run::prove(double bound) {
  bound_ = std::min(bound_, bound);
  report();
}

void Run::prove_most_admitted(int count) {
  most_admitted_ = std::min(count, most_admitted_.value_or(count));
  for (const auto& [discount, bound] : discounted_) {
    prove(bound + discount * *most_admitted_);
  }
}

void Run::prove_discounted(DiscountedBound bound) {
  discounted_.push_back(bound);
  prove(bound.bound + bound.discount * most_admitted_.value_or(problem_->user_count()));
}

void Run::adopt_proofs(const Run& other) {
  most_admitted_ = other.most_admitted_;
  most_weight_ = other.most_weight_;
  discounted_ = other.discounted_;
  prove(other.bound_);
}

double Run::bound_at_same_count() const {
  double least = bound_;
  for (const auto& [discount, bound] : discounted_) {
    least = std::min(least, bound + discount * score_.accepted);
  }
  return least;
}

double Run::floor() const {
  const double objective = score_.objective();
  const double sought = std::max(objective + least_step_, aim_);
  return std::max(objective, sought - kRoomBelowAim);
}

double Run::cutoff() const {
  return floor_plus(
      std::max(margin_at(kPartOfGapAimedAt * accepted_gap_), proof_margin(kDefaultGap)));
}

bool Run::optimal() const {
  return bound_ <= floor_plus(proof_margin(kOptimalGap / 2));
}

double Run::margin_at(double gap) const {
  return gap * std::max(problem_->least_energy_step, whole_energy());
}

double Run::proof_margin(double gap) const {
  return std::min(margin_at(gap), score_.least_left_out / 2);
}

double Run::floor_plus(double margin) const {
  return floor() + std::max(margin, kTermNoise * score_.worth);
}

double Run::gap_at(double margin) const {
  return gap_of(margin, whole_energy(), problem_->least_energy_step);
}

void Run::report() {
  if (outermost_ != this || !options_->on_progress || seconds() < next_report_) {
    return;
  }
  const double unit = problem_->scale.energy;
  Progress progress{.seconds = seconds(),
                    .objective = (score_.objective() - problem_->standing_energy) * unit,
                    .accepted = static_cast<std::size_t>(score_.accepted),
                    .energy = whole_energy() * unit};
  if (bound_ < kInfinity) {
    progress.bound = std::max((bound_ - problem_->standing_energy) * unit, progress.objective);
    progress.gap = gap_at(std::max(0.0, bound_ - score_.objective()));
  }
  next_report_ = progress.seconds + kSecondsBetweenReports;
  const std::lock_guard lock(callbacks_);
  options_->on_progress(progress);
}

}  // namespace jsrin

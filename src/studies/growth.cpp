#include "studies/growth.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/bound/bound.hpp"
#include "solvers/finish/to_plan.hpp"
#include "solvers/full_admission.hpp"
#include "solvers/replan/earlier_plan.hpp"
#include "solvers/tuning.hpp"

namespace jsrin {
namespace {

/// The factors that are tried lie between this and its inverse.
constexpr double kLeastFactor = 1e-9;
/// How near the factor must come to its limit, unless the caller says, and in a quick run.
constexpr double kUsualGrowthGap = 0.005;
constexpr double kQuickGrowthGap = 0.01;
/// Closer factors differ by less than the checker's margin.
constexpr double kLeastGrowthGap = 1e-5;
/// A plan may pass its capacities and budgets, and fall short of its work, by the checker's margin.
constexpr double kLimitMargin = 1 + 3 * kCheckMargin;
/// Each side is narrowed to this part of the gap.
constexpr double kStepPart = 0.4;
/// Shortages show plainly this far above the limit.
constexpr double kOverload = 1.02;
constexpr double kQuickEffort = 0.5;
constexpr double kBranchingWork = 10 * effort::kMoment;

}  // namespace

InstanceData grown(InstanceData data, const std::string& slice, double factor) {
  for (User& user : data.users) {
    if (slice.empty() || user.slice == slice) {
      user.rate *= factor;
      user.work = user.work ? std::optional(*user.work * factor) : std::nullopt;
    }
  }
  return data;
}

std::vector<std::size_t> hopeless_users(const Instance& instance, const std::string& slice,
                                        const SolveOptions& options) {
  const Problem problem =
      counting_problem(pose(Instance(grown(instance.data(), slice, kLeastFactor)), options.method));
  Run run(problem, options);
  const std::vector<char> may_gain = users_who_may_gain(problem, run.best(), Budget(run, 1));
  std::vector<std::size_t> hopeless;
  for (std::size_t user = 0; user < may_gain.size(); ++user) {
    if (may_gain[problem.user_at[user]] == 0) {
      hopeless.push_back(user);
    }
  }
  return hopeless;
}

GrowthSearch::GrowthSearch(Instance instance, const HeadroomOptions& options,
                           std::function<void(const Growth&)> on_step)
    : instance_(std::move(instance)), options_(&options), on_step_(std::move(on_step)) {}

template <class Step>
auto GrowthSearch::at_factor(double factor, Step step) {
  const Run::Clock::time_point start = Run::Clock::now();
  const Problem problem =
      pose(Instance(grown(instance_.data(), options_->slice, factor)), options_->solve.method);
  Run run(problem, options_->solve, start);
  run.impose(salvage(problem, EarlierPlan(problem, growth_.plan).solution));
  return step(run);
}

bool GrowthSearch::is_near(double low, double high) const {
  return high <= low * (1 + kStepPart * gap_);
}

bool GrowthSearch::is_done() const {
  const std::function<bool()>& should_stop = options_->solve.should_stop;
  return growth_.factor >= enough_ || growth_.limit <= growth_.factor * (1 + gap_) ||
         (should_stop && should_stop());
}

bool GrowthSearch::refute(double factor) {
  if (!at_factor(factor, [&](Run& run) { return refute_by_prices(run, flow_); })) {
    return false;
  }
  growth_.limit = std::min(growth_.limit, factor * kLimitMargin);
  if (on_step_) {
    on_step_(growth_);
  }
  return true;
}

GrowthSearch::Answer GrowthSearch::try_factor(double factor, double effort, bool with_proof) {
  const Answer answer = at_factor(factor, [&](Run& run) {
    const auto admits_all = [&] { return run.score().accepted == run.problem().user_count(); };
    const Method method = run.options().method;
    if (!can_replan(method)) {
      run_method(run);
    } else if (!admits_all()) {
      seek_full_admission(run, run.best(), effort, packing_);
    }
    if (with_proof && can_replan(method) && !admits_all() &&
        refute_by_branching(run, kBranchingWork)) {
      return Answer::no;
    }
    if (!admits_all()) {
      return Answer::unknown;
    }
    Plan plan = to_checked_plan(run, nullptr).plan;
    growth_.plan = {.shares = std::move(plan.shares), .assignments = std::move(plan.assignments)};
    return Answer::yes;
  });
  if (getenv("TRACE"))
    fprintf(stderr, "try %g -> %d  t=%.2f\n", factor, (int)answer,
            (double)clock() / CLOCKS_PER_SEC);
  if (answer == Answer::yes) {
    growth_.factor = std::max(growth_.factor, factor);
  } else {
    least_failed_ = std::min(least_failed_, factor);
    growth_.limit =
        answer == Answer::no ? std::min(growth_.limit, factor * kLimitMargin) : growth_.limit;
  }
  if (on_step_ && answer != Answer::unknown) {
    on_step_(growth_);
  }
  return answer;
}

/// Finds where prices begin to refute: in growing steps until it is enclosed, then by halves.
void GrowthSearch::lower_limit() {
  double open = growth_.factor;
  double step = 2;
  while (!is_done() && !is_near(open, growth_.limit) &&
         open < std::min(enough_, 1 / kLeastFactor) &&
         growth_.limit > kLeastFactor * kLimitMargin) {
    double factor = std::sqrt(open * growth_.limit);
    if (open == 0 || growth_.limit == kInfinity) {
      const bool is_first = open == 0 && growth_.limit == kInfinity;
      factor = open > 0 ? open * step : growth_.limit / step;
      factor = is_first ? (enough_ < kInfinity ? enough_ : 1) : factor;
      step *= is_first ? 1 : 2;
    }
    factor = std::clamp(factor, kLeastFactor, std::min(enough_, 1 / kLeastFactor));
    const bool refuted = refute(factor);
    open = refuted ? open : factor;
    if (getenv("TRACE"))
      fprintf(stderr, "lp %g -> %d  t=%.2f\n", factor, (int)refuted,
              (double)clock() / CLOCKS_PER_SEC);
  }
}

/// Goes down from the limit in growing steps until it has a plan, then up by halves.
void GrowthSearch::raise_factor(double effort) {
  const auto top = [&] { return std::min({least_failed_, growth_.limit, 1 / kLeastFactor}); };
  for (double step = 1 + 0.9 * gap_;
       !is_done() && !is_near(growth_.factor, top()) && top() > kLeastFactor; step *= step * step) {
    const double halfway = std::sqrt(growth_.factor * top());
    const double factor = std::clamp(std::max(halfway, top() / step), kLeastFactor, enough_);
    try_factor(factor, effort, false);
  }
}

/// Between a factor and a limit that prices do not bring together, branching may decide.
void GrowthSearch::close_in() {
  double undecided = growth_.factor;
  while (!is_done() && growth_.limit < kInfinity && growth_.factor > 0 &&
         !is_near(std::max(undecided, growth_.factor), growth_.limit)) {
    const double factor = std::sqrt(std::max(undecided, growth_.factor) * growth_.limit);
    undecided = try_factor(factor, 1, true) == Answer::unknown ? factor : undecided;
  }
}

Growth GrowthSearch::run(Growth known, double enough) {
  growth_ = std::move(known);
  enough_ = enough;
  gap_ = std::max(kLeastGrowthGap, options_->solve.gap.value_or(kUsualGrowthGap));
  lower_limit();
  raise_factor(1);
  close_in();
  return growth_;
}

Growth GrowthSearch::run_quickly(Growth known, double enough) {
  growth_ = std::move(known);
  enough_ = enough;
  gap_ = std::max(kQuickGrowthGap, options_->solve.gap.value_or(0));
  lower_limit();
  raise_factor(kQuickEffort);
  return growth_;
}

std::vector<Shortage> GrowthSearch::shortages(const Growth& growth) {
  growth_ = growth;
  const double factor = growth.limit < kInfinity ? growth.limit : growth.factor;
  return at_factor(kOverload * factor, [&](Run& run) { return find_shortages(run); });
}

}  // namespace jsrin

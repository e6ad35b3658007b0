#include "studies/growth.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ledger/salvage.hpp"
#include "solvers/admission/full_admission.hpp"
#include "solvers/bound/bound.hpp"
#include "solvers/finish/to_plan.hpp"
#include "solvers/replan/earlier_plan.hpp"
#include "solvers/tuning.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// The factors that are tried lie between this and its inverse.
constexpr double kLeastFactor = 1e-9;
/// How near the factor must come to its limit, unless the caller says, and in a quick run.
constexpr double kUsualGrowthGap = 0.005;
constexpr double kQuickGrowthGap = 0.01;
/// Bisection must come to an end although each limit gets the next margin.
constexpr double kLeastGrowthGap = 30 * kCheckMargin;
/// A plan may pass its capacities and budgets, and fall short of its work, by the checker's margin.
constexpr double kLimitMargin = 1 + 3 * kCheckMargin;
/// Each side is narrowed to this part of the gap.
constexpr double kStepPart = 0.4;
/// The first proof is tried where it would just close the gap.
constexpr double kFirstStepPart = 0.9;
/// Crowds that refute no factor up to so many times the best are not what holds it back.
constexpr double kReachOfCrowds = 1.06;
/// Those of the last failures are kept, up to this number.
constexpr std::size_t kMostCrowds = 40;
/// Shortages show plainly this far above the limit.
constexpr double kOverload = 1.02;
/// The first climb only glances at each factor, and the later ones start near the top.
constexpr double kFirstClimbStep = 2;
constexpr double kLaterClimbStep = 1.05;
constexpr double kQuickEffort = 0.5;
/// If this gap is left, one more climb gets the next effort.
constexpr double kWideGrowthGap = 0.035;
constexpr double kLastEffort = 3;
/// For one factor: on a small instance, and on one crowd of a large one.
constexpr double kBranchingWork = 10 * effort::kMoment;

constexpr double kCrowdWork = 2 * effort::kMoment;

bool admits_all(const Run& run) {
  return run.score().accepted == run.problem().user_count();
}

/// A factor to try: a step from the one end that is known, but no further than halfway to the
/// other, or `first` if neither is. The step grows.
double next_between(double low, double high, double first, double& step) {
  if (low == 0 && high == kInfinity) {
    return first;
  }
  const double factor = low > 0 ? std::min(low * step, std::sqrt(low * high)) : high / step;
  step = std::min(step * step * step, 1 / kLeastFactor);
  return std::clamp(factor, kLeastFactor, 1 / kLeastFactor);
}

}  // namespace

InstanceData grown(InstanceData data, const std::string& slice, double factor) {
  for (User& user : data.users) {
    if (grows_with(user.slice, slice)) {
      user.rate *= factor;
      user.work = user.work ? std::optional(*user.work * factor) : std::nullopt;
    }
  }
  return data;
}

InstanceData with_equal_worth(InstanceData data) {
  data.alpha.reset();
  for (User& user : data.users) {
    user.weight = 1;
  }
  return data;
}

std::vector<std::size_t> hopeless_users(const Instance& instance, const std::string& slice,
                                        const SolveOptions& options) {
  const Problem tiny =
      counting_problem(pose(Instance(grown(instance.data(), slice, kLeastFactor)), options.method));
  // So little demand adds no delay that shows. A user needs a route with some of its budget to
  // spare, or else one whose delay does not grow.
  Problem sparing = tiny;
  for (Problem::User& user : sparing.users) {
    user.max_delay *= grows_with(instance.data().slices[user.slice].id, slice) ? 1 - kFitMargin : 1;
  }
  Problem slow = tiny;
  for (Problem::Node& node : slow.nodes) {
    node.delay /= kLeastFactor;
  }
  for (Problem::Link& link : slow.links) {
    link.delay /= kLeastFactor;
  }
  Run run(tiny, options);
  const std::vector<char> has_spare = users_who_may_gain(sparing, run.best(), Budget(run, 1));
  const std::vector<char> is_steady = users_who_may_gain(slow, run.best(), Budget(run, 1));
  std::vector<std::size_t> hopeless;
  for (std::size_t user = 0; user < tiny.users.size(); ++user) {
    if (has_spare[tiny.user_at[user]] == 0 && is_steady[tiny.user_at[user]] == 0) {
      hopeless.push_back(user);
    }
  }
  return hopeless;
}

GrowthSearch::GrowthSearch(const Instance& instance, const HeadroomOptions& options,
                           std::function<void(const Growth&)> on_step)
    : instance_(with_equal_worth(instance.data())),
      options_(&options),
      on_step_(std::move(on_step)) {}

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

double GrowthSearch::top() const {
  return std::min(least_failed_, growth_.limit);
}

void GrowthSearch::record_limit(double factor) {
  growth_.limit = std::min(growth_.limit, factor * kLimitMargin);
  on_step_(growth_);
}

void GrowthSearch::try_factor(double factor, double effort) {
  at_factor(factor, [&](Run& run) {
    if (!can_replan(run.options().method)) {
      run_method(run);
    } else if (!admits_all(run)) {
      seek_full_admission(run, run.best(), effort, packing_);
    }
    if (!keep_if_full(run, factor)) {
      least_failed_ = factor;
      std::vector<Crowd> crowds = find_crowds(run.problem(), run.best());
      for (Crowd& known : crowds_) {
        if (crowds.size() < kMostCrowds && std::ranges::count(crowds, known) == 0) {
          crowds.push_back(std::move(known));
        }
      }
      crowds_ = std::move(crowds);
    }
  });
}

bool GrowthSearch::keep_if_full(const Run& run, double factor) {
  if (!admits_all(run)) {
    return false;
  }
  Plan plan = to_checked_plan(run, nullptr).plan;
  growth_.plan = {.shares = std::move(plan.shares), .assignments = std::move(plan.assignments)};
  growth_.factor = factor;
  on_step_(growth_);
  return true;
}

bool GrowthSearch::refute_by_branching_at(double factor) {
  return at_factor(factor, [&](Run& run) {
    const Method method = run.options().method;
    if (is_small(run.problem())) {
      const bool refuted =
          refute_by_branching(run, method == Method::search ? kBranchingWork : kInfinity);
      // A baseline's factor must come from its own plans.
      if (can_replan(method)) {
        keep_if_full(run, factor);
      }
      return refuted;
    }
    for (Crowd& crowd : crowds_) {
      if (MechanismCall(Mechanism::crowds) && refute_by_crowd(run, crowd, kCrowdWork)) {
        // It is the likeliest to refute the next factor too.
        std::swap(crowd, crowds_.front());
        return true;
      }
    }
    return false;
  });
}

/// Goes up in growing steps while it finds plans, and then by halves.
void GrowthSearch::climb(double effort, double step) {
  least_failed_ = kInfinity;
  while (!is_done() && !is_near(growth_.factor, top()) && top() > kLeastFactor * kLimitMargin &&
         growth_.factor < 1 / kLeastFactor) {
    const double first = enough_ < kInfinity ? enough_ : 1;
    const double factor = next_between(growth_.factor, top(), first, step);
    try_factor(std::min(factor, enough_), effort);
  }
}

/// The same for proofs: up from the factor until one holds, and then by halves. It gives up at
/// `reach` times the factor.
void GrowthSearch::lower_limit(const std::function<bool(double)>& refutes, double reach) {
  double step = 1 + kFirstStepPart * gap_;
  const double furthest =
      std::min({enough_, 1 / kLeastFactor, reach * std::max(growth_.factor, kLeastFactor)});
  double open = 0;
  while (!is_done()) {
    open = std::max(open, growth_.factor);
    if (is_near(open, growth_.limit) || open >= furthest ||
        growth_.limit <= kLeastFactor * kLimitMargin) {
      return;
    }
    const double factor = std::min(next_between(open, growth_.limit, kLeastFactor, step),
                                   std::max(furthest, open * (1 + gap_)));
    if (refutes(factor)) {
      record_limit(factor);
    } else {
      open = factor;
    }
  }
}

Growth GrowthSearch::run(Growth known, bool quick, double enough) {
  growth_ = std::move(known);
  enough_ = enough;
  gap_ = std::max(quick ? kQuickGrowthGap : kLeastGrowthGap,
                  options_->solve.gap.value_or(kUsualGrowthGap));
  const auto by_prices = [&](double factor) {
    return at_factor(factor, [&](Run& run) { return refute_by_prices(run, flow_); });
  };
  const auto by_branching = [&](double factor) { return refute_by_branching_at(factor); };
  // Crowds take milliseconds where they are the cause, and prices seconds.
  const bool is_large = !is_small(pose(instance_, options_->solve.method));
  const double reach = is_large ? kReachOfCrowds : kInfinity;
  climb(0, kFirstClimbStep);
  lower_limit(by_branching, reach);
  climb(quick ? kQuickEffort : 1, kLaterClimbStep);
  if (quick) {
    return growth_;
  }
  lower_limit(by_branching, reach);
  lower_limit(by_prices, kInfinity);
  if (growth_.limit > growth_.factor * (1 + kWideGrowthGap)) {
    climb(kLastEffort, kLaterClimbStep);
    lower_limit(by_branching, kInfinity);
  }
  return growth_;
}

std::vector<Shortage> GrowthSearch::shortages(const Growth& growth) {
  growth_ = growth;
  const double factor = growth.limit < kInfinity ? growth.limit : growth.factor;
  return at_factor(kOverload * factor, [&](Run& run) { return find_shortages(run); });
}

}  // namespace jsrin

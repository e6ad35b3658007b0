#include "studies/growth.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "indexed/derived.hpp"
#include "ledger/salvage.hpp"
#include "model/chains.hpp"
#include "model/limits.hpp"
#include "run/regime.hpp"
#include "solvers/admission/full_admission.hpp"
#include "solvers/bound/bound.hpp"
#include "solvers/finish/to_plan.hpp"
#include "solvers/formulations/milp_methods.hpp"
#include "solvers/replan/earlier_plan.hpp"
#include "solvers/tuning.hpp"

namespace jsrin {
namespace {

/// The factors that are tried lie at most between this and its inverse.
constexpr double kLeastFactor = 1e-9;
/// How near the factor must come to its limit, unless the caller says, and in a quick run.
constexpr double kUsualGrowthGap = 0.005;
constexpr double kQuickGrowthGap = 0.01;
/// Bisection must come to an end although each limit is raised by kLimitMargin.
constexpr double kLeastGrowthGap = 30 * kCheckMargin;
/// A plan may pass its capacities and budgets, and fall short of its effort, by the checker's
/// margin.
constexpr double kLimitMargin = 1 + 3 * kCheckMargin;
/// Each side is narrowed to this part of the gap.
constexpr double kStepPart = 0.4;
/// The first proof is tried where it would just close the gap.
constexpr double kFirstStepPart = 0.9;
/// Crowds that refute no factor up to so many times the best are not what holds it back.
constexpr double kReachOfCrowds = 1.06;
/// The first limit is sought in such steps, up to so many times the factor.
constexpr double kFirstLimitStep = 1.5;
constexpr double kReachOfFirstLimit = 8;
/// Those of the last failures are kept, up to this number.
constexpr std::size_t kMostCrowds = 40;
/// Shortages show plainly this far above the limit.
constexpr double kOverload = 1.02;
/// The first climb only glances at each factor, and the later ones start near the top.
constexpr double kFirstClimbStep = 2;
constexpr double kLaterClimbStep = 1.05;
constexpr double kQuickIntensity = 0.5;
/// If this gap is left, there is one more climb.
constexpr double kWideGrowthGap = 0.035;
/// That climb's effort, as a multiple of the usual.
constexpr double kLastIntensity = 3;
/// For one factor: on a small instance, and on one crowd of a large one.
constexpr double kBranchingEffort = 10 * effort::kMoment;
constexpr double kCrowdEffort = 2 * effort::kMoment;

/// With next to no demand, and no limit on whatever has any capacity.
InstanceData with_needs_alone(const InstanceData& given) {
  InstanceData data = grown(given, "", FactorRange(given, "").least);
  const auto lift = [](double& capacity) { capacity = capacity > 0 ? limits::kFigure : 0; };
  for (Node& node : data.nodes) {
    lift(node.capacity);
  }
  for (Link& link : data.links) {
    lift(link.capacity);
  }
  for (Resource& resource : data.resources) {
    if (resource.capacity) {
      lift(*resource.capacity);
    }
  }
  return data;
}

bool admits_all(const Run& run) {
  return run.score().accepted == run.problem().user_count();
}

}  // namespace

InstanceData grown(InstanceData data, const std::string& slice, double factor) {
  for (User& user : data.users) {
    if (grows_with(user.slice, slice)) {
      scale_demand(user, factor);
    }
  }
  return data;
}

FactorRange::FactorRange(const InstanceData& data, const std::string& slice)
    : least(kLeastFactor), most(1 / kLeastFactor) {
  for (const User& user : data.users) {
    if (grows_with(user.slice, slice)) {
      const auto narrow = [&](double demand) {
        least = std::clamp((1 + kRounding) * limits::kLeastDemand / demand, least, 1.0);
        most = std::clamp((1 - kRounding) * limits::kFigure / demand, 1.0, most);
      };
      for_each_rate(user, narrow);
      for_each_work(user, narrow);
    }
  }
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
  // An instance could not hold so little demand, if it has some that is tiny already.
  Problem tiny = counting_problem(pose(instance, options.method));
  scale_demand(tiny, kLeastFactor, [&](const Problem::User& user) {
    return grows_with(instance.data().slices[user.slice].id, slice);
  });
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

std::vector<std::size_t> users_past_supplies(const Instance& instance, SolveOptions options) {
  const InstanceData& data = instance.data();
  if (!std::ranges::any_of(data.users, has_needs)) {
    return {};
  }
  options.method = options.method == Method::cloud_only ? options.method : Method::search;
  options.gap.reset();
  const Problem tiny = counting_problem(pose(Instance(with_needs_alone(data)), options.method));
  Run run(tiny, options);
  run.count_in_whole_steps();
  run_method(run);
  if (!run.finished() && run.regime().is_in_reach) {
    solve_route_model(run);
  }
  std::vector<std::size_t> left_out;
  for (std::size_t user = 0; user < data.users.size() && !run.interrupted(); ++user) {
    if (has_needs(data.users[user]) && run.best().routes[tiny.user_at[user]].empty()) {
      left_out.push_back(user);
    }
  }
  return left_out;
}

GrowthSearch::GrowthSearch(const Instance& instance, const HeadroomOptions& options,
                           std::function<void(const Growth&)> on_step)
    : instance_(with_equal_worth(instance.data())),
      options_(&options),
      range_(instance.data(), options.slice),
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

double GrowthSearch::next_between(double low, double high, double first, double& step) const {
  if (low == 0 && high == kInfinity) {
    return first;
  }
  const double factor = low > 0 ? std::min(low * step, std::sqrt(low * high)) : high / step;
  step = std::min(step * step * step, 1 / kLeastFactor);
  return std::clamp(factor, range_.least, range_.most);
}

void GrowthSearch::record_limit(double factor) {
  growth_.limit = std::min(growth_.limit, factor * kLimitMargin);
  on_step_(growth_);
}

void GrowthSearch::try_factor(double factor, double intensity) {
  at_factor(factor, [&](Run& run) {
    if (!can_replan(run.options().method)) {
      run_method(run);
    } else if (!admits_all(run)) {
      seek_full_admission(run, run.best(), intensity, packing_);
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

bool GrowthSearch::refute_by_prices_at(double factor) {
  return at_factor(factor, [&](Run& run) { return refute_by_prices(run, flow_); });
}

bool GrowthSearch::refute_by_branching_at(double factor, double effort) {
  return at_factor(factor, [&](Run& run) {
    const bool refuted = refute_by_branching(run, effort);
    // A baseline's factor must come from its own plans.
    if (can_replan(run.options().method)) {
      keep_if_full(run, factor);
    }
    return refuted;
  });
}

bool GrowthSearch::refute_by_crowds_at(double factor) {
  return at_factor(factor, [&](Run& run) {
    for (Crowd& crowd : crowds_) {
      if (refute_by_crowd(run, crowd, kCrowdEffort)) {
        // It is the likeliest to refute the next factor too.
        std::swap(crowd, crowds_.front());
        return true;
      }
    }
    return false;
  });
}

/// Far above the factor, prices refute in a moment. That gives a limit while the search goes on.
void GrowthSearch::find_first_limit() {
  for (double factor = kFirstLimitStep * growth_.factor;
       factor > 0 &&
       factor <
           std::min({growth_.limit, enough_, range_.most, kReachOfFirstLimit * growth_.factor}) &&
       !is_done();
       factor *= kFirstLimitStep) {
    if (refute_by_prices_at(factor)) {
      record_limit(factor);
    }
  }
}

/// Goes up in growing steps while it finds plans, and then by halves.
void GrowthSearch::climb(double intensity, double step) {
  least_failed_ = kInfinity;
  while (!is_done() && !is_near(growth_.factor, top()) && top() > range_.least * kLimitMargin &&
         growth_.factor < range_.most) {
    const double first = enough_ < kInfinity ? enough_ : 1;
    const double factor = next_between(growth_.factor, top(), first, step);
    try_factor(std::min(factor, enough_), intensity);
  }
}

/// The same for proofs: up from the factor until one holds, and then by halves. It gives up at
/// `reach` times the factor.
void GrowthSearch::lower_limit(const std::function<bool(double)>& refutes, double reach) {
  double step = 1 + kFirstStepPart * gap_;
  const double furthest =
      std::min({enough_, range_.most, reach * std::max(growth_.factor, range_.least)});
  double open = 0;
  while (!is_done()) {
    open = std::max(open, growth_.factor);
    if (is_near(open, growth_.limit) || open >= furthest ||
        growth_.limit <= range_.least * kLimitMargin) {
      return;
    }
    const double factor = std::min(next_between(open, growth_.limit, range_.least, step),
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
  const Regime regime(pose(instance_, options_->solve.method));
  const bool wants_proof = options_->solve.method != Method::search && regime.is_small;
  const bool branches = wants_proof || regime.is_in_reach;
  const auto by_prices = [&](double factor) { return refute_by_prices_at(factor); };
  // Crowds take milliseconds where they are the cause, and prices seconds.
  const auto by_whole_users = [&](double factor) {
    return branches ? refute_by_branching_at(factor, wants_proof ? kInfinity : kBranchingEffort)
                    : refute_by_crowds_at(factor);
  };
  const double reach = branches ? kInfinity : kReachOfCrowds;
  climb(0, kFirstClimbStep);
  if (!quick) {
    find_first_limit();
  }
  lower_limit(by_whole_users, reach);
  climb(quick ? kQuickIntensity : 1, kLaterClimbStep);
  if (quick) {
    return growth_;
  }
  lower_limit(by_whole_users, reach);
  lower_limit(by_prices, kInfinity);
  if (growth_.limit > growth_.factor * (1 + kWideGrowthGap)) {
    climb(kLastIntensity, kLaterClimbStep);
    lower_limit(by_whole_users, kInfinity);
  }
  return growth_;
}

std::vector<Shortage> GrowthSearch::shortages(const Growth& growth) {
  growth_ = growth;
  const double factor = growth.limit < kInfinity ? growth.limit : growth.factor;
  return at_factor(std::min(kOverload * factor, range_.most),
                   [&](Run& run) { return find_shortages(run); });
}

}  // namespace jsrin

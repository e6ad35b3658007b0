#include "jsrin/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <utility>

#include "indexed/derived.hpp"
#include "jsrin/error.hpp"
#include "model/limits.hpp"
#include "solvers/baselines/random_filling.hpp"
#include "solvers/baselines/water_filling.hpp"
#include "solvers/finish/place_prices.hpp"
#include "solvers/finish/to_plan.hpp"
#include "solvers/formulations/milp_methods.hpp"
#include "solvers/holding.hpp"
#include "solvers/solving.hpp"
#include "support/string_literal.hpp"

namespace jsrin {
namespace {

struct MethodName {
  std::string_view name;
  Method method;
};

/// Ours, then the paper's.
constexpr std::array<MethodName, 10> kMethodNames{{{"search", Method::search},
                                                   {"exact", Method::exact},
                                                   {"cloud-only", Method::cloud_only},
                                                   {"paper-milp", Method::paper_milp},
                                                   {"wf", Method::wf},
                                                   {"random", Method::random},
                                                   {"opt-in", Method::exact},
                                                   {"opt-c", Method::cloud_only},
                                                   {"wf-jsrin", Method::wf},
                                                   {"r-jsrin", Method::random}}};

/// Of a time limit, if prices are asked for.
constexpr double kTimeBeforePrices = 0.75;

void validate_method_options(const SolveOptions& options) {
  // It refuses a number that is no method.
  method_name(options.method);
  if (options.time_limit && !(*options.time_limit >= 0)) {
    throw InputError(
        fmt::format("the time limit must be 0 seconds or more, not {}", *options.time_limit));
  }
  if (options.gap && !(*options.gap >= 0 && std::isfinite(*options.gap))) {
    throw InputError(fmt::format("the gap must be finite and not negative, not {}", *options.gap));
  }
  for (const double cost : {options.move_cost.value_or(0), options.wake_cost}) {
    if (!(cost >= 0 && cost <= limits::kFigure)) {
      throw InputError(
          fmt::format("the cost of a change must be from 0 to {}, not {}", limits::kFigure, cost));
    }
  }
  if (options.start && !can_replan(options.method)) {
    throw InputError(
        fmt::format("{} cannot start from an earlier plan, or weigh changes; use search or exact",
                    method_name(options.method)));
  }
  if (options.threads < 0 || options.threads > limits::kThreads) {
    throw InputError(fmt::format("threads must be from 1 to {}, or 0 for every core, not {}",
                                 limits::kThreads, options.threads));
  }
}

}  // namespace

bool can_replan(Method method) {
  return method == Method::search || method == Method::exact || method == Method::cloud_only;
}

void validate_options(const SolveOptions& options) {
  validate_method_options(options);
  if (holds_anything(options) || options.prices) {
    throw InputError("only solve can hold the shares or the awake nodes, or give prices");
  }
}

Problem pose(const Instance& instance, Method method) {
  // The baselines go through the users in file order.
  const bool baseline = method == Method::wf || method == Method::random;
  Problem problem(instance, baseline ? UserOrder::as_in_file : UserOrder::by_node);
  if (method == Method::cloud_only) {
    return with_clouds_only(std::move(problem));
  }
  return problem;
}

void run_method(Run& run) {
  switch (run.options().method) {
    case Method::search:
    case Method::exact:
    case Method::cloud_only:
      optimise(run);
      break;
    case Method::paper_milp:
      solve_paper_model(run);
      break;
    case Method::wf:
      solve_by_water_filling(run);
      break;
    case Method::random: {
      Solution solution = random_filling(run);
      tidy(run.problem(), solution);
      run.impose(std::move(solution));
      break;
    }
  }
}

Method parse_method(std::string_view name) {
  std::string plain(name);
  std::transform(plain.begin(), plain.end(), plain.begin(), [](char letter) {
    if (letter == '_') {
      return '-';
    }
    return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  });
  for (const MethodName& known : kMethodNames) {
    if (known.name == plain) {
      return known.method;
    }
  }
  throw InputError(fmt::format(
      "unknown method {}; the methods are search, exact, cloud-only, paper-milp, wf and random",
      string_literal(name)));
}

std::string_view method_name(Method method) {
  for (const MethodName& known : kMethodNames) {
    if (known.method == method) {
      return known.name;
    }
  }
  throw InputError(fmt::format("there is no method number {}", static_cast<int>(method)));
}

Plan solve(const Instance& instance, const SolveOptions& options, Experience& experience) {
  const Run::Clock::time_point start = Run::Clock::now();
  validate_method_options(options);
  const auto problem =
      std::make_shared<const Problem>(under_hold(pose(instance, options.method), options));
  std::optional<SolveOptions> hurried;
  if (options.prices && options.time_limit) {
    hurried.emplace(options).time_limit = kTimeBeforePrices * *options.time_limit;
  }
  Run run(*problem, hurried ? *hurried : options, start);
  if (options.start) {
    replan(run, experience);
    experience.root.problem = problem;
  } else {
    run_method(run);
  }
  Plan plan = to_plan(run);
  if (holds_anything(options)) {
    confine_claims(instance, options, plan);
  }
  if (options.prices) {
    Run pricing(*problem, options, start);
    add_prices(pricing, run.best(), plan);
    plan.stats.seconds = pricing.seconds();
    plan.stats.interrupted = plan.stats.interrupted || pricing.interrupted();
  }
  return plan;
}

Plan solve(const Instance& instance, const SolveOptions& options) {
  if (!options.start && (options.move_cost.value_or(0) > 0 || options.wake_cost > 0)) {
    throw InputError("the cost of a change needs an earlier plan to start from");
  }
  Experience none;
  return solve(instance, options, none);
}

}  // namespace jsrin

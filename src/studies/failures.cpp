#include "jsrin/failures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

#include "jsrin/error.hpp"
#include "studies/attempt.hpp"
#include "studies/change_costs.hpp"
#include "studies/failure_trials.hpp"
#include "studies/plan_figures.hpp"

namespace jsrin {
namespace {

/// Fills in the study's rows, on all threads. Returns the InputError that ended it, if one did.
std::exception_ptr try_all(const std::vector<Failure>& list, const FailureTrials& trials,
                           SolveOptions solving, const FailureOptions& options, Failures& study) {
  const Workers workers(solving.threads > 0 ? solving.threads : available_cores());
  std::mutex callbacks;
  std::atomic<bool> stopped = false;
  solving.threads = list.size() > 1 ? 1 : solving.threads;
  solving.on_progress = {};
  solving.should_stop = [&] {
    if (const std::unique_lock lock(callbacks, std::try_to_lock);
        lock.owns_lock() && options.solve.should_stop && options.solve.should_stop()) {
      stopped = true;
    }
    return stopped.load();
  };
  std::vector<std::optional<FailureRow>> rows(list.size());
  std::size_t done = 0;
  const auto try_one = [&](int task, int /*worker*/) {
    if (solving.should_stop()) {
      return;
    }
    try {
      rows[task] = trials.run(task, list[task], solving, callbacks);
      if (const std::lock_guard lock(callbacks); options.on_progress) {
        options.on_progress(++done, list.size());
      }
    } catch (...) {
      stopped = true;
      throw;
    }
  };
  std::exception_ptr error;
  try {
    workers.run(static_cast<int>(list.size()), try_one);
  } catch (const InputError&) {
    error = std::current_exception();
  }
  for (std::optional<FailureRow>& row : rows) {
    if (!row) {
      study.interrupted = true;
      break;
    }
    study.rows.push_back(std::move(*row));
  }
  return error;
}

}  // namespace

Attempt<Failures> attempt_failures(const Instance& instance, const std::vector<Failure>& list,
                                   const FailureOptions& options) {
  SolveOptions solving = options.solve;
  std::optional<Plan> given = std::exchange(solving.start, std::nullopt);
  validate_options(solving);
  for (const Failure& failure : list) {
    require_known_places(instance, failure);
  }
  Experience none;
  Failures study{.instance = instance,
                 .plan = given ? std::move(*given) : solve(instance, solving, none),
                 .replanned = options.replan,
                 .no_wake = options.no_wake};
  const Verdict verdict = require_valid(instance, study.plan, "the plan");

  std::string_view blind;
  if (!options.replan) {
    blind = "recovery without replanning";
  } else if (can_replan(solving.method)) {
    default_move_cost(solving, instance, verdict);
  } else {
    blind = method_name(solving.method);
    study.notes.push_back(fmt::format("{} plans afresh after each failure", blind));
  }
  record_costs(study, options.solve, solving, blind);
  const FailureTrials trials(study, verdict, options);
  const std::exception_ptr error = try_all(list, trials, std::move(solving), options, study);
  return {std::move(study), error};
}

Failures failures(const Instance& instance, const std::vector<Failure>& list,
                  const FailureOptions& options) {
  return attempt_failures(instance, list, options).whole();
}

}  // namespace jsrin

#include <algorithm>
#include <exception>
#include <future>
#include <mutex>

#include "experiment/kept_plans.hpp"
#include "experiment/sweep_state.hpp"
#include "experiment/timed_plan.hpp"
#include "jsrin/error.hpp"
#include "jsrin/sweep.hpp"
#include "support/parallel.hpp"

namespace jsrin {
namespace {

/// Hands the pending runs to threads and takes their rows.
class Dispatcher {
 public:
  Dispatcher(const Sweep& sweep, SweepResults& results, const SweepOptions& options)
      : sweep_(sweep),
        results_(results),
        options_(options),
        pending_(results.pending()),
        progress_{sweep.size() - pending_.size(), results.failures(), sweep.size()} {}

  SweepProgress run(std::size_t jobs) {
    announce();
    {
      // Plain threads: runs wait on outside commands, and a solver brings a pool of its own.
      // Each future waits for its thread as it ends.
      std::vector<std::future<void>> helpers;
      for (std::size_t job = 1; job < std::min(jobs, pending_.size()); ++job) {
        helpers.push_back(std::async(std::launch::async, [this] { work(); }));
      }
      work();
    }
    if (error_) {
      std::rethrow_exception(error_);
    }
    return progress_;
  }

 private:
  void work() {
    try {
      while (const auto number = take()) {
        const SweepOutcome outcome =
            sweep_.run_for_plan(*number, options_.functions, options_.measuring_functions,
                                [this] { return stopping(); });
        if (options_.plans && outcome.plan) {
          experiment::keep_plan(sweep_, *number, *outcome.plan, *options_.plans);
        }
        keep(outcome.row);
      }
    } catch (...) {
      const std::lock_guard lock(mutex_);
      error_ = std::current_exception();
      stopped_ = true;
    }
  }

  bool stopping() {
    const std::lock_guard lock(mutex_);
    stopped_ = stopped_ || (options_.should_stop && options_.should_stop());
    return stopped_;
  }

  std::optional<std::size_t> take() {
    if (stopping()) {
      return std::nullopt;
    }
    const std::lock_guard lock(mutex_);
    return next_ < pending_.size() ? std::optional(pending_[next_++]) : std::nullopt;
  }

  void keep(const std::string& row) {
    if (row.empty()) {
      return;
    }
    const std::lock_guard lock(mutex_);
    results_.add(row);
    ++progress_.done;
    progress_.failed = results_.failures();
    announce();
  }

  void announce() const {
    if (options_.on_progress) {
      options_.on_progress(progress_);
    }
  }

  const Sweep& sweep_;
  SweepResults& results_;
  const SweepOptions& options_;
  std::vector<std::size_t> pending_;
  std::mutex mutex_;
  SweepProgress progress_;
  std::size_t next_ = 0;
  bool stopped_ = false;
  std::exception_ptr error_;
};

}  // namespace

SweepProgress run_sweep(const Sweep& sweep, SweepResults& results, const SweepOptions& options) {
  constexpr int kMostJobs = 1024;
  if (options.jobs < 0 || options.jobs > kMostJobs) {
    throw InputError("jobs: must be from 0 to " + std::to_string(kMostJobs));
  }
  const experiment::Spec& spec = sweep.state().spec;
  // Finished results can be summarised again without their functions.
  for (const std::size_t run : results.pending()) {
    experiment::require_function(spec.methods[spec.key(run).method],
                                 {options.functions, options.measuring_functions});
  }
  if (options.plans) {
    experiment::require_folder_for_plans(sweep, *options.plans);
  }
  const int filling = std::max(1, available_cores() / spec.most_threads(available_cores()));
  const auto jobs = static_cast<std::size_t>(options.jobs > 0 ? options.jobs : filling);
  const SweepProgress progress = Dispatcher(sweep, results, options).run(jobs);
  results.finish();
  return progress;
}

}  // namespace jsrin

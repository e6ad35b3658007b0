#include "jsrin/failures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <map>
#include <mutex>
#include <utility>

#include "jsrin/error.hpp"
#include "model/resources.hpp"
#include "studies/attempt.hpp"
#include "studies/change_costs.hpp"
#include "studies/plan_figures.hpp"
#include "studies/recovery.hpp"

namespace jsrin {
namespace {

/// A load that changes by less than this part of the capacity is not listed.
constexpr double kLeastLoadChange = 1e-9;

std::vector<PlaceValue> changed_figures(const std::vector<double>& before,
                                        const std::vector<double>& after) {
  std::vector<PlaceValue> changed;
  for (std::size_t place = 0; place < after.size(); ++place) {
    if (std::abs(after[place] - before[place]) > kLeastLoadChange) {
      changed.push_back({place, after[place]});
    }
  }
  return changed;
}

/// Whether the user's destination has failed, or every node at which it could start.
bool is_at_failed_node(const Instance& instance, const User& user, const Failure& failure) {
  const auto has_failed = [&](const std::string& id) {
    return std::ranges::count(failure.nodes, instance.find_node(id).value()) > 0;
  };
  return (user.to && has_failed(*user.to)) ||
         (user.access ? std::ranges::all_of(*user.access, has_failed, &WayIn::node)
                      : has_failed(user.node));
}

/// Puts one plan to the test. Threads may share it.
class FailureTrials {
 public:
  FailureTrials(const Failures& study, const Verdict& verdict, const FailureOptions& options)
      : instance_(study.instance),
        options_(options),
        totals_(verdict.totals),
        node_loads_(node_loads(instance_, verdict)),
        link_loads_(link_loads(instance_, verdict)),
        resource_loads_(resource_loads(instance_, verdict)),
        starts_(whereabouts(instance_, study.plan)),
        servers_(verdict.servers.begin(), verdict.servers.end()),
        recovery_(instance_, study.plan, options.solve,
                  options.on_plan || options.replan ? Recovery::Detail::reasons_and_bound
                                                    : Recovery::Detail::max_accepted) {}

  /// Returns nothing if it was interrupted.
  std::optional<FailureRow> run(std::size_t position, const Failure& failure,
                                const SolveOptions& solving, std::mutex& callbacks) const {
    FailureRow row{.failure = failure,
                   .hit = recovery_.hit_by(failure).size(),
                   .accepted = totals_.accepted,
                   .max_accepted = recovery_.most_admitted(),
                   .energy = totals_.energy.total,
                   .lost_by_slice = std::vector<std::size_t>(instance_.data().slices.size())};
    if (row.hit == 0 && !options_.on_plan) {
      return row;
    }
    const Recovery::Outcome outcome = options_.replan && row.hit > 0
                                          ? recovery_.replan(failure, solving)
                                          : recovery_.mend(failure, solving);
    if (outcome.plan.stats.interrupted) {
      return std::nullopt;
    }
    count(outcome, row);
    if (options_.on_plan) {
      const std::lock_guard lock(callbacks);
      options_.on_plan(position, outcome.instance, outcome.plan);
    }
    return row;
  }

 private:
  void count(const Recovery::Outcome& outcome, FailureRow& row) const {
    const Changes& changes = outcome.plan.changes.value();
    row.lost = changes.dropped.size();
    row.moved = changes.moved.size();
    row.accepted = outcome.verdict.totals.accepted;
    row.max_accepted = outcome.plan.max_accepted.value();
    row.energy = outcome.verdict.totals.energy.total;
    row.node_load = changed_figures(node_loads_, node_loads(outcome.instance, outcome.verdict));
    row.link_load = changed_figures(link_loads_, link_loads(outcome.instance, outcome.verdict));
    row.resource_load =
        changed_figures(resource_loads_, resource_loads(outcome.instance, outcome.verdict));
    row.servers =
        changed_figures(servers_, {outcome.verdict.servers.begin(), outcome.verdict.servers.end()});
    std::map<std::size_t, double> lost_by_node;
    for (const std::string& id : changes.dropped) {
      const std::size_t position = instance_.find_user(id).value();
      const User& user = instance_.data().users[position];
      ++lost_by_node[instance_.find_node(starts_[position]).value()];
      if (is_at_failed_node(instance_, user, row.failure)) {
        ++row.lost_at_node;
      } else {
        ++row.lost_by_slice[instance_.find_slice(user.slice).value()];
      }
    }
    for (const auto& [node, lost] : lost_by_node) {
      row.lost_by_node.push_back({node, lost});
    }
  }

  const Instance& instance_;
  const FailureOptions& options_;
  Totals totals_;
  std::vector<double> node_loads_;
  std::vector<double> link_loads_;
  std::vector<double> resource_loads_;
  std::vector<std::string_view> starts_;  ///< [user]
  std::vector<double> servers_;
  Recovery recovery_;
};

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
                 .replanned = options.replan};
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

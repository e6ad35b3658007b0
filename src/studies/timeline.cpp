#include "jsrin/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>

#include "io/text.hpp"
#include "io/traffic.hpp"
#include "jsrin/error.hpp"
#include "model/changes.hpp"
#include "model/wider_keys.hpp"
#include "solvers/solving.hpp"
#include "studies/attempt.hpp"
#include "studies/change_costs.hpp"
#include "studies/day_book.hpp"
#include "studies/day_tables.hpp"
#include "studies/plan_figures.hpp"
#include "support/version.hpp"

namespace jsrin {
namespace {

bool is_same_network(const InstanceData& one, const InstanceData& other) {
  const auto is_same_node = [](const Node& left, const Node& right) {
    return left.id == right.id && left.cloud == right.cloud;
  };
  const auto is_same_link = [](const Link& left, const Link& right) {
    return left.from == right.from && left.to == right.to && left.directed == right.directed &&
           left.duplex == right.duplex;
  };
  return one.sharing == other.sharing && std::ranges::equal(one.nodes, other.nodes, is_same_node) &&
         std::ranges::equal(one.links, other.links, is_same_link) &&
         std::ranges::equal(one.resources, other.resources, {}, &Resource::id, &Resource::id) &&
         std::ranges::equal(one.slices, other.slices, {}, &Slice::id, &Slice::id);
}

/// Makes each period's plan from the last.
class PeriodPlanner {
 public:
  explicit PeriodPlanner(const TimelineOptions& options)
      : policy_(options.policy),
        options_(options.solve),
        weighs_changes_(!policy_ && can_replan(options_.method)),
        last_(std::exchange(options_.start, std::nullopt)) {
    validate_options(options_);
  }

  /// With the move cost, once that is chosen.
  [[nodiscard]] const SolveOptions& options() const { return options_; }
  /// Its name if it cannot weigh changes, else empty.
  [[nodiscard]] std::string_view blind() const {
    if (weighs_changes_) {
      return {};
    }
    return policy_ ? "a policy" : method_name(options_.method);
  }

  /// Returns nothing if it was interrupted. The plan and its count stay until the next call.
  const Plan* plan(const Period& period) {
    const Instance& instance = period.instance;
    Plan plan = policy_ ? ask_policy(period) : solve_period(period);
    if (plan.stats.interrupted) {
      return nullptr;
    }
    if (!policy_) {
      count_ = {check(instance, plan), admitted_users(instance, plan)};
    }
    if (last_ && !plan.changes) {
      plan.changes = compare_plans(instance, *last_, plan);
      plan.moved = plan.changes->moved.size();
    }
    if (weighs_changes_) {
      default_move_cost(options_, instance, count_.verdict);
    }
    return &last_.emplace(std::move(plan));
  }
  [[nodiscard]] const PlanCount& count() const { return count_; }

 private:
  Plan solve_period(const Period& period) {
    const Instance& instance = period.instance;
    if (weighs_changes_ && !options_.move_cost && last_ && !last_->assignments.empty()) {
      // The plan before the first period is of another instance, so a quick one gives the figure.
      const Plan quick = solve(instance, {.method = Method::wf,
                                          .time_limit = options_.time_limit,
                                          .should_stop = options_.should_stop});
      default_move_cost(options_, instance, check(instance, quick));
    }
    if (weighs_changes_) {
      options_.start = std::exchange(last_, std::nullopt);
    }
    try {
      return solve(instance, options_, experience_);
    } catch (const InputError& error) {
      throw InputError(fmt::format("the period {}: {}", in_quotes(period.time), error.what()));
    }
  }

  /// Keeps only the decisions, and counts the rest.
  Plan ask_policy(const Period& period) {
    const Instance& instance = period.instance;
    Plan given = policy_(instance, last_);
    if (given.stats.interrupted && options_.should_stop && options_.should_stop()) {
      return {.stats = given.stats};
    }
    Plan plan{.method = "policy",
              .status = "feasible",
              .shares = std::move(given.shares),
              .assignments = std::move(given.assignments),
              .stats = {.version = release_version()},
              .version = format_version_of(instance.data())};
    if (instance.data().sharing == Sharing::local) {
      plan.shares.clear();
    }
    count_.verdict = require_valid(instance, plan,
                                   fmt::format("the policy's plan for {}", in_quotes(period.time)));
    count_.admitted = admitted_users(instance, plan);
    plan.totals = count_.verdict.totals;
    for (std::size_t position = 0; position < plan.assignments.size(); ++position) {
      plan.assignments[position].delay = count_.verdict.delays[position];
    }
    for (std::size_t user = 0; user < count_.admitted.size(); ++user) {
      if (!count_.admitted[user]) {
        plan.rejected.push_back({instance.data().users[user].id, "not placed"});
      }
    }
    return plan;
  }

  const Policy& policy_;
  SolveOptions options_;
  bool weighs_changes_;
  std::optional<Plan> last_;
  PlanCount count_;
  Experience experience_;
};

void require_sequel(const Period& period, const Instance& network) {
  if (!(period.length > 0 && std::isfinite(period.length))) {
    throw InputError(fmt::format("the period {} must have a length above 0, not {}",
                                 in_quotes(period.time), period.length));
  }
  const InstanceData& data = period.instance.data();
  if (period.unpriced && (!is_same_network(period.unpriced->data(), data) ||
                          period.unpriced->data().users.size() != data.users.size())) {
    throw InputError(
        fmt::format("the period {} has another network or other users without its prices",
                    in_quotes(period.time)));
  }
  if (!is_same_network(data, network.data())) {
    throw InputError(
        fmt::format("the period {} has other nodes, links, clouds, resources, slices or sharing "
                    "than the first; give what is out of service a capacity of 0",
                    in_quotes(period.time)));
  }
}

}  // namespace

Attempt<Timeline> attempt_timeline(const Periods& periods, const TimelineOptions& options) {
  if (periods.count == 0 || !periods.make) {
    throw InputError("a timeline needs at least one period");
  }
  PeriodPlanner planner(options);
  const SolveOptions& solving = options.solve;
  Period period = periods.make(0);
  Timeline day{.network = Instance(with_other_users(period.instance.data(), {})),
               .method = options.policy ? "policy" : std::string(method_name(solving.method)),
               .in_hours = periods.in_hours,
               .pricing = periods.pricing,
               .unpriced_unit = period.unpriced.value_or(period.instance).data().units.energy};
  DayBook book(day, periods.count);
  std::optional<DayTables> tables;
  if (options.tables) {
    tables.emplace(*options.tables, period, periods.in_hours);
  }
  std::exception_ptr error;
  try {
    for (std::size_t position = 0; position < periods.count; ++position) {
      if (position > 0) {
        period = periods.make(position);
      }
      require_sequel(period, day.network);
      const auto start = std::chrono::steady_clock::now();
      day.interrupted = solving.should_stop && solving.should_stop();
      const Plan* plan = day.interrupted ? nullptr : planner.plan(period);
      if (plan == nullptr) {
        day.interrupted = true;
        break;
      }
      const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
      book.enter(period, *plan, planner.count(), taken.count());
      if (tables) {
        tables->add(period, *plan, planner.count().verdict);
      }
      if (options.on_period) {
        options.on_period(position, day.rows.back(), period.instance, *plan);
      }
    }
    if (tables && !day.rows.empty()) {
      tables->commit();
    }
    if (options.baseline && !day.interrupted) {
      day.baseline = book.energy().baseline(solving);
      day.interrupted = !day.baseline;
    }
  } catch (const InputError&) {
    error = std::current_exception();
  }
  book.close();
  record_costs(day, solving, planner.options(), planner.blind());
  return {std::move(day), error};
}

Timeline timeline(const Periods& periods, const TimelineOptions& options) {
  return attempt_timeline(periods, options).whole();
}

}  // namespace jsrin

#include "report/plan_data.hpp"

#include <algorithm>
#include <map>

#include "io/plan_json.hpp"
#include "jsrin/check.hpp"
#include "model/gap.hpp"
#include "report/brief_number.hpp"
#include "report/known_ids.hpp"

namespace jsrin::report {
namespace {

constexpr std::size_t kListedViolations = 20;

/// [position, load] for each load that is not 0.
void write_loads(JsonWriter& json, const std::vector<double>& loads) {
  json.open_list();
  for (std::size_t position = 0; position < loads.size(); ++position) {
    if (loads[position] != 0) {
      json.open_list();
      json.count(position);
      write_brief(json, loads[position]);
      json.close();
    }
  }
  json.close();
}

template <class Key>
void write_counts(JsonWriter& json, const std::map<Key, std::size_t>& counts) {
  json.open_list();
  for (const auto& [key, count] : counts) {
    json.open_list();
    if constexpr (std::is_integral_v<Key>) {
      json.count(key);
    } else {
      json.string(key);
    }
    json.count(count);
    json.close();
  }
  json.close();
}

class CheckedPlan {
 public:
  CheckedPlan(const Instance& instance, const Roster& roster, const Plan& plan)
      : instance_(instance),
        roster_(roster),
        plan_(plan),
        verdict_(check(instance, plan)),
        assignment_(roster.slice.size()),
        reason_(roster.slice.size(), "no reason stated") {
    for (std::size_t position = 0; position < plan.assignments.size(); ++position) {
      assignment_[instance.find_user(plan.assignments[position].user).value_or(0)] = position;
    }
    for (const Rejection& rejection : plan.rejected) {
      if (!rejection.reason.empty()) {
        reason_[instance.find_user(rejection.user).value_or(0)] = rejection.reason;
      }
    }
  }

  [[nodiscard]] const Verdict& verdict() const { return verdict_; }

  void write_totals(JsonWriter& json) const {
    const Totals& totals = verdict_.totals;
    json.key("objective").number(totals.objective);
    json.key("bandwidth").number(totals.bandwidth);
    json.key("gap").number(gap());
    write_energy(json, totals.energy);
  }

  void write_violations(JsonWriter& json) const {
    const std::vector<Violation>& violations = verdict_.violations;
    json.key("violationCount").count(violations.size());
    json.key("violations").open_list();
    for (std::size_t rank = 0; rank < std::min(violations.size(), kListedViolations); ++rank) {
      const Violation& violation = violations[rank];
      json.string(violation.rule + ": " + violation.place + ": " + violation.message);
    }
    json.close();
  }

  void write_slices(JsonWriter& json) const {
    const std::size_t count = instance_.data().slices.size();
    std::vector<double> shares(count);
    for (const Share& share : plan_.shares) {
      shares[instance_.find_slice(share.slice).value_or(0)] = share.share;
    }
    std::vector<std::map<std::string_view, std::size_t>> reasons(count);
    std::vector<std::map<std::size_t, std::size_t>> rejected_at(count);
    for (std::size_t user = 0; user < assignment_.size(); ++user) {
      if (!assignment_[user]) {
        ++reasons[roster_.slice[user]][reason_[user]];
        ++rejected_at[roster_.slice[user]][roster_.node[user]];
      }
    }
    json.key("slices").open_list();
    for (std::size_t slice = 0; slice < count; ++slice) {
      json.open_object();
      json.key("share").number(shares[slice]);
      write_loads(json.key("nodeLoad"), verdict_.node_load[slice]);
      write_loads(json.key("linkLoad"), verdict_.link_load[slice]);
      write_counts(json.key("rejectedAt"), rejected_at[slice]);
      write_counts(json.key("reasons"), reasons[slice]);
      json.close();
    }
    json.close();
  }

  /// For each listed user, the reason for the rejection, or [delay, node, work, node, work, ...].
  void write_outcomes(JsonWriter& json) const {
    json.key("outcomes").open_list();
    for (const std::size_t user : roster_.listed) {
      if (const auto& assignment = assignment_[user]) {
        write_placement(json, *assignment);
      } else {
        json.string(reason_[user]);
      }
    }
    json.close();
  }

 private:
  [[nodiscard]] std::optional<double> gap() const {
    if (!plan_.bound || !verdict_.valid()) {
      return std::nullopt;
    }
    // A stated gap has passed the checker, and is spared the rounding of a large objective.
    const Totals& totals = verdict_.totals;
    return plan_.gap.value_or(
        gap_of(*plan_.bound - totals.objective, totals.energy.total, least_energy_step(instance_)));
  }

  void write_placement(JsonWriter& json, std::size_t position) const {
    const Assignment& assignment = plan_.assignments[position];
    json.open_list();
    write_brief(json, verdict_.delays[position]);
    for (const std::string& node : assignment.route) {
      double work = 0;
      for (const Compute& compute : assignment.compute) {
        work += compute.node == node ? compute.work : 0;
      }
      json.count(instance_.find_node(node).value_or(0));
      write_brief(json, work);
    }
    json.close();
  }

  const Instance& instance_;
  const Roster& roster_;
  const Plan& plan_;
  Verdict verdict_;
  std::vector<std::optional<std::size_t>> assignment_;
  std::vector<std::string_view> reason_;
};

}  // namespace

void write_plan_data(JsonWriter& json, const Instance& instance, const Roster& roster,
                     const Plan& plan, std::string_view name) {
  json.open_object();
  json.key("name").string(name);
  json.key("method").string(plan.method);
  json.key("notes").strings(plan.notes);
  json.key("seconds").number(plan.stats.seconds);
  json.key("assigned").count(plan.assignments.size());
  json.key("energyGap").number(plan.energy_gap);
  json.key("weightGap").number(plan.weight_gap);
  json.key("maxAccepted").raw(plan.max_accepted ? std::to_string(*plan.max_accepted) : "null");
  const CheckedPlan checked(instance, roster, plan);
  require_same_demand(plan, checked.verdict(), name);
  checked.write_totals(json);
  checked.write_violations(json);
  checked.write_slices(json);
  checked.write_outcomes(json);
  json.close();
}

}  // namespace jsrin::report

#include "report/plan_data.hpp"

#include <algorithm>
#include <map>

#include "io/plan_json.hpp"
#include "io/summary_lines.hpp"
#include "io/tables/slice_loads.hpp"
#include "io/traffic.hpp"
#include "jsrin/check.hpp"
#include "model/chains.hpp"
#include "model/gap.hpp"
#include "report/brief_number.hpp"
#include "report/chain_data.hpp"
#include "report/known_ids.hpp"
#include "report/resource_data.hpp"

namespace jsrin::report {
namespace {

constexpr std::size_t kListedViolations = 20;

/// [position, load] for each load that is not 0: of the duplex links' returns, or of all the rest.
void write_loads(JsonWriter& json, const std::vector<SliceLoad>& loads, bool of_returns = false) {
  json.open_list();
  for (const SliceLoad& load : loads) {
    if (load.load != 0 && load.is_return == of_returns) {
      json.open_list();
      json.count(load.place);
      write_brief(json, load.load);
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
        reason_(roster.slice.size(), "no reason stated"),
        quota_(roster.slice.size()),
        kind_(roster.slice.size()) {
    for (std::size_t position = 0; position < plan.assignments.size(); ++position) {
      assignment_[instance.find_user(plan.assignments[position].user).value_or(0)] = position;
    }
    for (const Rejection& rejection : plan.rejected) {
      if (!rejection.reason.empty()) {
        const std::size_t user = instance.find_user(rejection.user).value_or(0);
        reason_[user] = rejection.reason;
        quota_[user] = rejection.quota;
        kind_[user] = rejection.quota.empty() ? std::string_view(rejection.kind) : "";
      }
    }
  }

  [[nodiscard]] const Verdict& verdict() const { return verdict_; }

  void write_totals(JsonWriter& json) const {
    const Totals& totals = verdict_.totals;
    json.key("objective").number(totals.objective);
    json.key("bandwidth").number(totals.bandwidth);
    json.key("gap").number(shown_gap(instance_, plan_, verdict_));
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
    const SliceLoads loads(instance_, plan_, verdict_);
    std::vector<std::map<std::string_view, std::size_t>> reasons(count);
    std::vector<std::map<std::string_view, std::size_t>> quotas(count);
    std::vector<std::map<std::string, std::size_t>> wants(count);
    std::vector<std::map<std::size_t, std::size_t>> rejected_at(count);
    for (std::size_t user = 0; user < assignment_.size(); ++user) {
      if (!assignment_[user]) {
        ++reasons[roster_.slice[user]][reason_[user]];
        if (const std::optional<std::size_t> node = roster_.node[user]) {
          ++rejected_at[roster_.slice[user]][*node];
        }
        if (!quota_[user].empty()) {
          ++quotas[roster_.slice[user]][quota_[user]];
        } else if (!kind_[user].empty()) {
          ++wants[roster_.slice[user]][cause_of(user)];
        }
      }
    }
    const std::vector<Traffic> traffic =
        traffic_by_slice(instance_, admitted_users(instance_, plan_));
    json.key("slices").open_list();
    for (std::size_t slice = 0; slice < count; ++slice) {
      json.open_object();
      if (instance_.data().sharing == Sharing::global) {
        json.key("share").number(loads.share(slice));
      }
      json.key("askedRate").number(traffic[slice].asked);
      json.key("admittedRate").number(traffic[slice].admitted);
      const std::vector<SliceLoad> on_links = loads.on_links(slice);
      write_loads(json.key("nodeLoad"), loads.on_nodes(slice));
      write_loads(json.key("linkLoad"), on_links);
      write_loads(json.key("returnLoad"), on_links, true);
      if (!instance_.data().resources.empty()) {
        write_loads(json.key("resourceLoad"), loads.on_resources(slice));
      }
      write_counts(json.key("rejectedAt"), rejected_at[slice]);
      write_counts(json.key("reasons"), reasons[slice]);
      write_counts(json.key("quotas"), quotas[slice]);
      if (!wants[slice].empty()) {
        write_counts(json.key("wants"), wants[slice]);
      }
      json.close();
    }
    json.close();
  }

  void write_servers(JsonWriter& json) const {
    json.key("servers").open_list();
    for (const int awake : verdict_.servers) {
      json.count(awake);
    }
    json.close();
  }

  /// For each listed user: [delay, node, work, node, work, ...], or with a chain [delay, route,
  /// stages], or the reason for the rejection, or an object with the reason and its cause.
  void write_outcomes(JsonWriter& json) const {
    json.key("outcomes").open_list();
    for (const std::size_t user : roster_.listed) {
      if (const auto& assignment = assignment_[user]) {
        write_placement(json, instance_.data().users[user], *assignment);
      } else if (cause_of(user).empty()) {
        json.string(reason_[user]);
      } else {
        json.open_object();
        json.key("reason").string(reason_[user]);
        json.key("cause").string(cause_of(user));
        json.close();
      }
    }
    json.close();
  }

 private:
  /// The quota or the kind that the user's rejection names, in words.
  [[nodiscard]] std::string cause_of(std::size_t user) const {
    return kind_[user].empty() ? std::string(quota_[user])
                               : fmt::format("short of {}", kind_[user]);
  }

  void write_placement(JsonWriter& json, const User& user, std::size_t position) const {
    json.open_list();
    write_brief(json, verdict_.delays[position]);
    if (user.chain) {
      write_walk(json, plan_.assignments[position]);
    } else {
      write_division(json, plan_.assignments[position]);
    }
    json.close();
  }

  void write_walk(JsonWriter& json, const Assignment& assignment) const {
    json.open_list();
    for (const std::string& node : assignment.route) {
      json.count(instance_.find_node(node).value_or(0));
    }
    json.close();
    json.open_list();
    for (const std::size_t position : assignment.stages.value_or(std::vector<std::size_t>())) {
      json.count(position);
    }
    json.close();
  }

  void write_division(JsonWriter& json, const Assignment& assignment) const {
    for (const std::string& node : assignment.route) {
      double work = 0;
      for (const Compute& compute : assignment.compute) {
        work += compute.node == node ? compute.work : 0;
      }
      json.count(instance_.find_node(node).value_or(0));
      write_brief(json, work);
    }
  }

  const Instance& instance_;
  const Roster& roster_;
  const Plan& plan_;
  Verdict verdict_;
  std::vector<std::optional<std::size_t>> assignment_;
  std::vector<std::string_view> reason_;
  std::vector<std::string_view> quota_;
  std::vector<std::string_view> kind_;
};

}  // namespace

std::optional<double> shown_gap(const Instance& instance, const Plan& plan,
                                const Verdict& verdict) {
  if (!plan.bound || !verdict.valid()) {
    return std::nullopt;
  }
  // A stated gap has passed the checker, and is spared the rounding of a large objective.
  const Totals& totals = verdict.totals;
  return plan.gap.value_or(
      gap_of(*plan.bound - totals.objective, totals.energy.total, least_energy_step(instance)));
}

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
  if (plan.held) {
    json.key("held").string(what_is_held(*plan.held));
    json.key("heldGap").number(checked.verdict().valid() ? plan.held->gap : std::nullopt);
  }
  checked.write_violations(json);
  checked.write_slices(json);
  checked.write_servers(json);
  checked.write_outcomes(json);
  if (has_chains(instance.data())) {
    write_chain_loads(json, instance, roster, plan, checked.verdict());
  }
  if (shows_resources(instance.data())) {
    write_service(json, instance, roster, plan, checked.verdict());
  }
  json.close();
}

}  // namespace jsrin::report

#include "model/check_claims.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/resources.hpp"
#include "model/tolerances.hpp"
#include "model/user_finder.hpp"

namespace jsrin {
namespace {

/// A plan from another program may leave figures out; they are read as NaN.
void compare_figure(const char* name, double stated, double counted, double slack,
                    Verdict& verdict) {
  if (std::abs(stated - counted) > slack) {
    verdict.violations.push_back(
        {"totals", name, std::abs(stated - counted),
         fmt::format("the plan states {:.12g}, but it is {:.12g}", stated, counted)});
  }
}

void compare_totals(const Totals& stated, double energy_slack, Verdict& verdict) {
  const Totals& counted = verdict.totals;
  const auto compare_energy = [&](const char* name, double Energy::*kind) {
    compare_figure(name, stated.energy.*kind, counted.energy.*kind, energy_slack, verdict);
  };
  compare_figure("accepted", static_cast<double>(stated.accepted),
                 static_cast<double>(counted.accepted), 0, verdict);
  compare_figure("bandwidth", stated.bandwidth, counted.bandwidth, kCheckMargin * counted.bandwidth,
                 verdict);
  compare_energy("energy.total", &Energy::total);
  compare_energy("energy.compute", &Energy::compute);
  compare_energy("energy.activation", &Energy::activation);
  compare_energy("energy.links", &Energy::links);
}

void compare_rejections(const Instance& instance, const Plan& plan, std::vector<bool> accounted,
                        Verdict& verdict) {
  const auto report = [&](const std::string& user, const char* cause) {
    verdict.violations.push_back({"totals", fmt::format("user \"{}\"", user), 0, cause});
  };
  UserFinder users(instance);
  for (const Rejection& rejection : plan.rejected) {
    const auto user = users.find(rejection.user);
    if (!user) {
      report(rejection.user, "is listed as rejected, but there is no such user");
    } else if (accounted[*user]) {
      report(rejection.user, "is listed as rejected, but is assigned or was listed before");
    } else {
      accounted[*user] = true;
    }
  }
  for (std::size_t user = 0; user < accounted.size(); ++user) {
    if (!accounted[user]) {
      report(instance.data().users[user].id, "is neither assigned nor listed as rejected");
    }
  }
}

/// Of a Plan or of its Held. Without `least_bound`, no bound can be compared.
template <class Claims>
void compare_limits(const Claims& claims, const std::string& prefix, double objective,
                    std::optional<double> least_bound, Verdict& verdict) {
  if (least_bound && claims.bound && *claims.bound < *least_bound) {
    verdict.violations.push_back({"totals", prefix + "bound", objective - *claims.bound,
                                  fmt::format("{:.12g} is below the plan's own objective {:.12g}",
                                              *claims.bound, objective)});
  }
  if (claims.max_accepted && *claims.max_accepted < verdict.totals.accepted) {
    verdict.violations.push_back(
        {"totals", prefix + "max_accepted",
         static_cast<double>(verdict.totals.accepted - *claims.max_accepted),
         fmt::format("{} is below the {} users that the plan itself admits", *claims.max_accepted,
                     verdict.totals.accepted)});
  }
}

void compare_awake(const Instance& instance, const Held& held, Verdict& verdict) {
  if (!held.awake) {
    return;
  }
  std::vector<bool> strays = has_load(verdict.node_load);
  for (const std::string& id : *held.awake) {
    if (const auto node = instance.find_node(id)) {
      strays[*node] = false;
    }
  }
  for (std::size_t node = 0; node < strays.size(); ++node) {
    if (strays[node]) {
      verdict.violations.push_back(
          {"totals", "held.awake", 0,
           fmt::format("node \"{}\" computes, but is not listed", instance.data().nodes[node].id)});
    }
  }
}

bool states_every_total(const Plan& plan) {
  return plan.totals &&
         !std::isnan(plan.totals->objective + plan.totals->bandwidth + plan.totals->energy.total);
}

}  // namespace

void check_claims(const Instance& instance, const Plan& plan, const std::vector<bool>& assigned,
                  double weight, Verdict& verdict) {
  // Where admission comes first, a plan's objective and bound are in the alpha that it states.
  const bool own_alpha = !instance.data().alpha && plan.totals && !std::isnan(plan.totals->alpha);
  const double worth = weight * (own_alpha ? plan.totals->alpha : instance.alpha());
  const double objective = worth - verdict.totals.energy.total;
  const double energy_slack = kCheckMargin * verdict.totals.energy.total;
  const double objective_slack = energy_slack + kStatedWorthMargin * worth;
  const bool alpha_is_known = own_alpha || instance.data().alpha;

  if (plan.totals) {
    compare_totals(*plan.totals, energy_slack, verdict);
    if (alpha_is_known) {
      compare_figure("objective", plan.totals->objective, objective, objective_slack, verdict);
    }
  }
  const std::optional<double> least_bound =
      alpha_is_known ? std::optional(objective - objective_slack) : std::nullopt;
  compare_limits(plan, "", objective, least_bound, verdict);
  if (plan.held) {
    compare_limits(*plan.held, "held.", objective, least_bound, verdict);
    compare_awake(instance, *plan.held, verdict);
  }
  if (!plan.rejected.empty() || states_every_total(plan)) {
    compare_rejections(instance, plan, assigned, verdict);
  }
}

}  // namespace jsrin

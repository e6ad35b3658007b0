#include "model/check_claims.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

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
  if (alpha_is_known && plan.bound && *plan.bound < objective - objective_slack) {
    verdict.violations.push_back(
        {"totals", "bound", objective - *plan.bound,
         fmt::format("{:.12g} is below the plan's own objective {:.12g}", *plan.bound, objective)});
  }
  if (plan.max_accepted && *plan.max_accepted < verdict.totals.accepted) {
    verdict.violations.push_back(
        {"totals", "max_accepted",
         static_cast<double>(verdict.totals.accepted - *plan.max_accepted),
         fmt::format("{} is below the {} users that the plan itself admits", *plan.max_accepted,
                     verdict.totals.accepted)});
  }
  if (!plan.rejected.empty() || states_every_total(plan)) {
    compare_rejections(instance, plan, assigned, verdict);
  }
}

}  // namespace jsrin

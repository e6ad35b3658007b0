#include "experiment/score.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/traffic.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "model/gap.hpp"
#include "model/tolerances.hpp"
#include "model/wider_keys.hpp"

namespace jsrin::experiment {
namespace {

constexpr std::size_t kLongestMessage = 400;

std::map<std::string, double> further_measures(const Spec& spec, const Instance& instance,
                                               const TimedPlan& result) {
  std::map<std::string, double> further;
  const std::vector<Traffic> traffic =
      traffic_by_slice(instance, admitted_users(instance, result.plan));
  for (std::size_t slice = 0; slice < traffic.size(); ++slice) {
    if (const auto users = static_cast<double>(traffic[slice].users); users > 0) {
      further[text_cell(std::string(kAcceptancePrefix) + instance.data().slices[slice].id)] =
          static_cast<double>(traffic[slice].admitted_users) / users;
    }
  }
  for (const auto& [name, value] : result.measures) {
    require_measure_name(spec, name);
    if (std::isfinite(value)) {
      further[name] = value;
    }
  }
  return further;
}

}  // namespace

std::string as_message(std::string_view text) {
  std::size_t size = std::min(text.size(), kLongestMessage);
  while (size > 0 && size < text.size() && (static_cast<unsigned char>(text[size]) >> 6U) == 2) {
    --size;  // not in the middle of a character
  }
  try {
    return decode_text(std::string(text.substr(0, size)), "");
  } catch (const InputError&) {
    return "the cause is not readable text";
  }
}

Row score(const Spec& spec, std::size_t run, const Instance& instance, TimedPlan& result) {
  Plan& plan = result.plan;
  plan.version = format_version_of(instance.data());
  const Verdict verdict = check(instance, plan);
  if (!verdict.valid()) {
    const Violation& first = verdict.violations.front();
    return {.run = run,
            .status = "invalid",
            .message = as_message(first.rule + ": " + first.place + ": " + first.message)};
  }
  for (std::size_t position = 0; position < verdict.delays.size(); ++position) {
    plan.assignments[position].delay = verdict.delays[position];
  }
  const Totals& totals = verdict.totals;
  std::optional<double> gap = plan.bound ? plan.gap : std::nullopt;
  if (plan.bound && !gap) {
    gap = gap_of(std::max(0.0, *plan.bound - totals.objective), totals.energy.total,
                 least_energy_step(instance));
  }
  std::string notes;
  for (const std::string& note : plan.notes) {
    notes += (notes.empty() ? "" : "; ") + note;
  }
  const auto accepted = static_cast<double>(totals.accepted);
  const auto users = static_cast<double>(instance.data().users.size());
  const auto per_user = [&](double sum) {
    return accepted > 0 ? std::optional(sum / accepted) : std::nullopt;
  };
  const std::vector<double>& delays = verdict.delays;
  const auto awake =
      std::ranges::count_if(verdict.servers, [](int servers) { return servers > 0; });
  return {.run = run,
          .status = gap && *gap <= kOptimalGap ? "optimal" : "feasible",
          .measures = {accepted, users - accepted, totals.objective, totals.energy.total,
                       totals.energy.compute, totals.energy.activation, totals.energy.links,
                       totals.bandwidth, plan.bound, gap, std::round(result.seconds * 1e6) / 1e6,
                       per_user(std::accumulate(delays.begin(), delays.end(), 0.0)),
                       delays.empty() ? std::nullopt : std::optional(std::ranges::max(delays)),
                       static_cast<double>(awake), per_user(totals.energy.total)},
          .further = further_measures(spec, instance, result),
          .message = as_message(notes)};
}

}  // namespace jsrin::experiment

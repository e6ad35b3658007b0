#pragma once

#include <string_view>

#include "io/json_writer.hpp"
#include "jsrin/check.hpp"
#include "report/roster.hpp"

namespace jsrin::report {

/// None for a plan that has no bound, or breaks a rule.
std::optional<double> shown_gap(const Instance& instance, const Plan& plan, const Verdict& verdict);

/// Checks a plan whose ids are all known, and writes it as one object for the page's script.
void write_plan_data(JsonWriter& json, const Instance& instance, const Roster& roster,
                     const Plan& plan, std::string_view name);

}  // namespace jsrin::report

#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "jsrin/api.hpp"
#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"

// Every figure shown is the checker's. A plan that breaks a rule is shown with its violations.
namespace jsrin {

struct NamedPlan {
  std::string name;  ///< tells it from the others in a comparison; its method when empty
  Plan plan;
};

/// One HTML page that works offline (docs/report.md). Several plans are also compared side by
/// side. Throws InputError if there is no plan, or if a plan is for another instance.
JSRIN_API std::string report_html(const Instance& instance, const std::vector<NamedPlan>& plans);

JSRIN_API void write_report(const std::filesystem::path& file, const Instance& instance,
                            const std::vector<NamedPlan>& plans);

/// One state of a network, such as today's or next year's, with a plan of it.
struct PlannedScenario {
  std::string name;  ///< its instance's, when empty
  Instance instance;
  Plan plan;
};

/// One HTML page that compares them, and maps what changes from one to another. Nodes, slices and
/// resources are matched by id, and links by their ends. Throws InputError if there are fewer than
/// two, if they are not of one network or in the same units, or if a plan is for another instance.
JSRIN_API std::string report_html(const std::vector<PlannedScenario>& scenarios);

/// A small still map of the plan's loads: one `<svg>` element, with no script or style sheet.
JSRIN_API std::string map_svg(const Instance& instance, const Plan& plan);

}  // namespace jsrin

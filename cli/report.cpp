#include "jsrin/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/files.hpp"
#include "io/json.hpp"
#include "jsrin/check.hpp"
#include "jsrin/io.hpp"
#include "scenario_options.hpp"
#include "subcommands.hpp"

namespace jsrin::cli {
namespace {

struct ReportArguments {
  std::filesystem::path instance;
  std::vector<std::filesystem::path> plans;
  std::filesystem::path output;
};

/// An instance, and the plans that follow it among the arguments.
struct PlansOf {
  std::filesystem::path file;
  Instance instance;
  std::vector<NamedPlan> plans;
};

bool holds_instance(const Source& source) {
  const auto drop = [](const Json&, std::string_view, std::size_t, const Json&) { return true; };
  try {
    const Json top = parse_json(source, drop);
    return top.find("nodes") != nullptr && top.find("assignments") == nullptr;
  } catch (const InputError&) {
    return false;
  }
}

std::vector<PlansOf> read_arguments(const ReportArguments& arguments) {
  require_distinct(arguments.output, arguments.instance);
  std::vector<PlansOf> all{{arguments.instance, load_without_import(arguments.instance)}};
  for (const std::filesystem::path& file : arguments.plans) {
    require_distinct(arguments.output, file);
    const std::string name = source_name(file);
    const std::string text = read_text(file);
    if (holds_instance({name, text})) {
      all.push_back({file, parse_instance(text, name)});
    } else {
      all.back().plans.push_back({name, parse_plan(text, name)});
    }
  }
  for (const PlansOf& each : all) {
    if (each.plans.empty()) {
      throw InputError(source_name(each.file) +
                       ": no plan follows this instance; give INSTANCE PLAN INSTANCE PLAN to "
                       "compare two scenarios");
    }
  }
  return all;
}

/// Each is called after its instance's file, with the whole path where that tells them apart.
std::vector<PlannedScenario> scenarios_of(const std::vector<PlansOf>& all) {
  std::vector<PlannedScenario> scenarios;
  for (const PlansOf& each : all) {
    const auto namesakes = std::ranges::count_if(
        all, [&](const PlansOf& other) { return other.file.stem() == each.file.stem(); });
    const std::string name = source_name(namesakes == 1 ? each.file.stem() : each.file);
    for (const auto& [plan_name, plan] : each.plans) {
      scenarios.push_back({each.plans.size() == 1 ? name : fmt::format("{}: {}", name, plan_name),
                           each.instance, plan});
    }
  }
  return scenarios;
}

int run_report(ReportArguments& arguments) {
  const std::vector<PlansOf> all = read_arguments(arguments);
  if (all.size() == 1) {
    write_report(arguments.output, all.front().instance, all.front().plans);
  } else {
    write_file(arguments.output, report_html(scenarios_of(all)));
  }
  for (const PlansOf& each : all) {
    for (const NamedPlan& named : each.plans) {
      if (!check(each.instance, named.plan).valid()) {
        tell_remarks({}, {named.name + ": the plan is not valid for this instance; " +
                          (all.size() == 1 ? "the page says why" : "jsrin check says why")});
      }
    }
  }
  return kDone;
}

}  // namespace

void define_report(Command& command) {
  ReportArguments& arguments = command.runs(run_report);
  command.required("INSTANCE", "", arguments.instance, "The instance; - reads standard input");
  command.required(
      "PLAN", "", arguments.plans,
      "One plan, or several to compare. A further instance, with its plans, is another scenario");
  command.required("-o,--output", "REPORT.html", arguments.output, "Write the page here");
}

}  // namespace jsrin::cli

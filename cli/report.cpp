#include "jsrin/report.hpp"

#include "io/files.hpp"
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

int run_report(ReportArguments& arguments) {
  require_distinct(arguments.output, arguments.instance);
  const Instance instance = load_without_import(arguments.instance);
  std::vector<NamedPlan> plans;
  for (const std::filesystem::path& file : arguments.plans) {
    require_distinct(arguments.output, file);
    plans.push_back({source_name(file), read_plan(file)});
  }
  write_report(arguments.output, instance, plans);
  for (const NamedPlan& named : plans) {
    if (!check(instance, named.plan).valid()) {
      tell_remarks({},
                   {named.name + ": the plan is not valid for this instance; the page says why"});
    }
  }
  return kDone;
}

}  // namespace

void define_report(Command& command) {
  ReportArguments& arguments = command.runs(run_report);
  command.required("INSTANCE", "", arguments.instance, "The instance; - reads standard input");
  command.required("PLAN", "", arguments.plans, "One plan, or several to compare");
  command.required("-o,--output", "REPORT.html", arguments.output, "Write the page here");
}

}  // namespace jsrin::cli

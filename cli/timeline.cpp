#include "jsrin/timeline.hpp"

#include <fmt/format.h>

#include "io/tables/table_folder.hpp"
#include "jsrin/io.hpp"
#include "period_options.hpp"
#include "planning_options.hpp"
#include "process.hpp"
#include "scenario_options.hpp"
#include "study_arguments.hpp"
#include "subcommands.hpp"

namespace jsrin::cli {
namespace {

struct TimelineArguments {
  StudyArguments study;
  PeriodOptions periods;
  TimelineOptions options;
  OptionalPath earlier_plan;
  bool no_baseline = false;
};

int run_timeline(TimelineArguments& arguments) {
  StudyArguments& study = arguments.study;
  TimelineOptions& options = arguments.options;
  std::vector<std::filesystem::path> inputs =
      timed_inputs(arguments.periods, study, options.tables);
  inputs.push_back(arguments.earlier_plan.value_or(""));
  study.prepare(options.solve, inputs);
  if (options.tables) {
    require_output_folder(*options.tables, is_name_of_table, {study.output, study.report},
                          study.network, study.import, inputs);
    study.import.keep_ids = true;
  }
  // Only the summary and the page tell of it.
  options.baseline =
      !arguments.no_baseline && (study.report || has_room_for_summary({study.output}));
  const Periods periods = load_periods({study.network}, study.import, arguments.periods);
  tell_remarks(periods.notes, periods.warnings);
  if (arguments.earlier_plan) {
    options.solve.start = read_plan(*arguments.earlier_plan);
  }
  options.on_period = [&](std::size_t position, const PeriodRow& row, const Instance& instance,
                          const Plan& plan) {
    study.save_plan(position, instance, plan);
    if (study.shows_progress()) {
      show_progress(fmt::format("{:6.1f} s  period {} of {}  {}  admitted {} of {}  energy {:.6g}",
                                seconds_since_start(), position + 1, periods.count,
                                printable(row.time), row.accepted, row.users, row.energy.total));
    }
  };
  defer_interrupts();
  return study.finish(attempt_timeline(periods, options), "periods");
}

}  // namespace

void define_timeline(Command& command) {
  TimelineArguments& arguments = command.runs(run_timeline);
  StudyArguments& study = arguments.study;
  study.define(command, "PERIODS.csv", "Write a row for each period here");
  command.option("--report", "REPORT.html", study.report, "Also show the day as an HTML page");
  command.option("--tables", "FOLDER", arguments.options.tables,
                 "Also write each period's quotas, and what is asleep when, as CSV tables");
  command.flag("--no-baseline", arguments.no_baseline, "Tell no saving, which takes one more plan");
  add_demand_options(command, arguments.periods);
  add_change_options(command, arguments.periods);
  add_cost_options(command, arguments.options.solve, "a tenth of a typical user's");
  command.option("--from", "PLAN", arguments.earlier_plan, "The plan before the first period");
  add_method_options(command, arguments.options.solve, "For each period");
  add_import_options(command, study.import);
}

}  // namespace jsrin::cli

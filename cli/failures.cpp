#include "jsrin/failures.hpp"

#include <fmt/format.h>

#include "failure_options.hpp"
#include "io/files.hpp"
#include "jsrin/io.hpp"
#include "planning_options.hpp"
#include "process.hpp"
#include "scenario_options.hpp"
#include "studies/plan_figures.hpp"
#include "study_arguments.hpp"
#include "subcommands.hpp"

namespace jsrin::cli {
namespace {

/// Failures end far faster than a person reads.
constexpr double kSecondsBetweenProgressLines = 0.2;

struct FailuresArguments {
  StudyArguments study;
  FailureChoice choice;
  FailureOptions options;
  OptionalPath plan;
};

int run_failures(FailuresArguments& arguments) {
  StudyArguments& study = arguments.study;
  FailureOptions& options = arguments.options;
  study.prepare(options.solve,
                {arguments.plan.value_or(""), arguments.choice.groups.value_or(Input()).file});
  if (arguments.plan) {
    options.solve.start = read_plan(*arguments.plan);
  }
  study.import.keep_ids = study.import.keep_ids || arguments.choice.may_name_links();
  const Imported imported = load_for_failures({study.network}, study.import, options.solve.start);
  tell_remarks(imported.notes, imported.warnings);
  const Instance& instance = imported.instance;
  const std::vector<Failure> list = choose_failures(instance, arguments.choice, Fail::all);
  if (options.solve.start) {
    // The library refuses it too, but cannot name the file.
    require_valid(instance, *options.solve.start,
                  source_name(arguments.plan.value_or("")) + ": the plan");
  }
  if (study.plans) {
    options.on_plan = [&](std::size_t row, const Instance& failed, const Plan& plan) {
      study.save_plan(row, failed, plan);
    };
  }
  double next_line = 0;
  if (study.shows_progress()) {
    options.on_progress = [&](std::size_t done, std::size_t all) {
      if (const double now = seconds_since_start(); now >= next_line || done == all) {
        next_line = now + kSecondsBetweenProgressLines;
        show_progress(fmt::format("{:6.1f} s  failure {} of {}", now, done, all));
      }
    };
  }
  defer_interrupts();
  return study.finish(attempt_failures(instance, list, options), "failures");
}

}  // namespace

void define_failures(Command& command) {
  FailuresArguments& arguments = command.runs(run_failures);
  StudyArguments& study = arguments.study;
  study.define(command, "FAILURES.csv", "Write a row for each failure here");
  command.option("--report", "REPORT.html", study.report, "Also show the failures as an HTML page");
  command.option("--plan", "PLAN", arguments.plan, "The plan to test (default: make one)");
  add_failure_options(command, arguments.choice, "all");
  command.flag("--replan", arguments.options.replan,
               "Let everything change, and not only the routes of those who are hit");
  command.flag("--no-wake", arguments.options.no_wake, "Recover only on what the plan has awake");
  add_cost_options(command, arguments.options.solve, "a tenth of a typical user's");
  add_method_options(command, arguments.options.solve, "For each plan made");
  add_import_options(command, study.import);
}

}  // namespace jsrin::cli

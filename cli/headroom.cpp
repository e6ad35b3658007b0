#include "jsrin/headroom.hpp"

#include <fmt/format.h>

#include "failure_options.hpp"
#include "planning_options.hpp"
#include "process.hpp"
#include "scenario_options.hpp"
#include "study_arguments.hpp"
#include "subcommands.hpp"

namespace jsrin::cli {
namespace {

struct HeadroomArguments {
  StudyArguments study;
  FailureChoice choice;
  HeadroomOptions options;
};

int run_headroom(HeadroomArguments& arguments) {
  StudyArguments& study = arguments.study;
  HeadroomOptions& options = arguments.options;
  study.prepare(options.solve, {arguments.choice.groups.value_or(Input()).file});
  const FailureChoice& choice = arguments.choice;
  if (choice.fail.value_or(Fail::none) != Fail::none || choice.groups || !choice.only.empty()) {
    study.import.parallel = study.import.parallel.value_or(Parallel::keep);
  }
  study.import.keep_ids = study.import.keep_ids || choice.may_name_links();
  const Instance instance = load_and_tell(study.network, study.import);
  options.failures = choose_failures(instance, choice, Fail::none);
  if (study.shows_progress()) {
    options.on_progress = [](double factor, double limit) {
      show_progress(fmt::format("{:6.1f} s  factor {:.5g}  limit {:.5g}", seconds_since_start(),
                                factor, limit));
    };
  }
  defer_interrupts();
  const Headroom result = headroom(instance, options);
  clear_progress();
  write_each({[&] { study.save_output(to_json(result), "headroom.json"); },
              [&] { study.save_plan(0, result.instance, result.plan); },
              [&] { print_summary({study.output}, [&] { return summarize(result); }); }});
  return interrupted() ? kInterrupted : kDone;
}

}  // namespace

void define_headroom(Command& command) {
  HeadroomArguments& arguments = command.runs(run_headroom);
  HeadroomOptions& options = arguments.options;
  arguments.study.define(command, "RESULT.json", "Write the result here");
  command.option("--slice", "ID", options.slice, "Let only this slice's demand grow");
  add_failure_options(command, arguments.choice, "none");
  command.option("--upgrades", "N", options.upgrades, "Rank up to this many upgrades (default 3)");
  add_method_options(command, options.solve, "For each plan made",
                     "Stop once the factor is this near its limit (default 0.5%)");
  add_import_options(command, arguments.study.import);
}

}  // namespace jsrin::cli

#include "jsrin/simulate.hpp"

#include <fmt/format.h>

#include "period_options.hpp"
#include "planning_options.hpp"
#include "process.hpp"
#include "scenario_options.hpp"
#include "study_arguments.hpp"
#include "subcommands.hpp"

namespace jsrin::cli {
namespace {

struct SimulateArguments {
  StudyArguments study;
  PeriodOptions periods;
  SimulateOptions options;
};

int run_simulate(SimulateArguments& arguments) {
  StudyArguments& study = arguments.study;
  SimulateOptions& options = arguments.options;
  SolveOptions seeded{.seed = options.seed};
  study.prepare(seeded, timed_inputs(arguments.periods, study, std::nullopt));
  options.should_stop = interrupted;
  const Events events = load_events({study.network}, study.import, arguments.periods);
  tell_remarks(events.notes, events.warnings);
  options.on_row = [&](std::size_t position, const SimulationRow& row, const LiveLedger& ledger) {
    if (study.plans) {
      const auto [instance, plan] = ledger.plan();
      study.save_plan(position, instance, plan);
    }
    if (study.shows_progress()) {
      show_progress(fmt::format("{:6.1f} s  {}  admitted {:.6g}  energy {:.6g}",
                                seconds_since_start(), printable(row.time), row.users, row.energy));
    }
  };
  defer_interrupts();
  const Simulation simulation = simulate(events, options);
  clear_progress();
  write_each({[&] { study.save_output(to_csv(simulation), "simulation.csv"); },
              [&] { print_summary({study.output}, [&] { return summarize(simulation); }); }});
  return interrupted() ? kInterrupted : kDone;
}

}  // namespace

void define_simulate(Command& command) {
  SimulateArguments& arguments = command.runs(run_simulate);
  SimulateOptions& options = arguments.options;
  arguments.study.define(command, "ROWS.csv", "Write a row for each step of time here");
  command.option("--policy", "NAME", options.policy, "greedy (the default), prices, wf or random");
  add_share_option(command, "--share", options.shares,
                   "A slice's global share; give all or none (default: wf's)");
  command.option("--warm-up", "TIME", options.warm_up, "Leave this first time out of the totals");
  command.option("--seed", "N", options.seed, "Seed of the random choices (default 1)");
  add_demand_options(command, arguments.periods);
  add_import_options(command, arguments.study.import);
}

}  // namespace jsrin::cli

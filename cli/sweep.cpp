#include "jsrin/sweep.hpp"

#include <fmt/format.h>

#include "experiment/sweep_state.hpp"
#include "io/files.hpp"
#include "io/plan_folder.hpp"
#include "outputs.hpp"
#include "process.hpp"
#include "subcommands.hpp"

namespace jsrin::cli {
namespace {

struct SweepArguments {
  std::filesystem::path spec;
  std::filesystem::path output;
  OptionalPath latex;
  SweepOptions options;
  SummaryOptions summary;
  bool progress = false;
};

void show_sweep_progress(const SweepProgress& progress) {
  show_progress(fmt::format("{:6.1f} s  {} of {} runs, {} failed", seconds_since_start(),
                            progress.done, progress.total, progress.failed));
}

void require_sweep_outputs(const SweepArguments& arguments, const Sweep& sweep) {
  if (arguments.latex) {
    std::vector<std::filesystem::path> inputs;
    for (const auto& [name, bytes] : sweep.state().files) {
      inputs.push_back(sweep.state().folder / name);
    }
    require_outputs({arguments.latex, arguments.output, summary_file(arguments.output)},
                    arguments.spec, {}, inputs);
  }
  if (arguments.options.plans) {
    require_output_folder(*arguments.options.plans, is_name_of_row_plan,
                          {arguments.output, arguments.latex}, arguments.spec, {});
  }
}

int run_sweep_command(SweepArguments& arguments) {
  const Sweep sweep = read_sweep(arguments.spec);
  for (const std::string& warning : sweep.warnings()) {
    tell("warning: " + warning);
  }
  require_sweep_outputs(arguments, sweep);
  SweepResults results(sweep, arguments.output, arguments.summary);
  if (const std::size_t done = sweep.size() - results.pending().size(); done > 0) {
    tell(fmt::format("Resuming: {} of {} runs are done.", done, sweep.size()));
  }
  SweepOptions& options = arguments.options;
  if (arguments.progress || stderr_is_terminal()) {
    options.on_progress = show_sweep_progress;
  }
  options.should_stop = interrupted;
  defer_interrupts();
  const SweepProgress reached = run_sweep(sweep, results, options);
  clear_progress();

  if (reached.done < reached.total) {
    tell(fmt::format("Stopped after {} of {} runs; the same command resumes.", reached.done,
                     reached.total));
    return kInterrupted;
  }
  if (arguments.latex) {
    write_file(*arguments.latex, results.latex());
  }
  print_summary({arguments.latex}, [&] { return results.summary(); });
  tell(fmt::format("{} runs, {} failed. Rows are in {}, and means in {}.", reached.total,
                   reached.failed, arguments.output.string(),
                   summary_file(arguments.output).string()));
  return kDone;
}

}  // namespace

void define_sweep(Command& command) {
  SweepArguments& arguments = command.runs(run_sweep_command);
  command.required("SPEC", "", arguments.spec, "The settings, seeds and methods, as JSON");
  command.required("-o,--output", "RESULTS.csv", arguments.output,
                   "Write a row for each run here, or resume this file");
  command.option("--jobs", "N", arguments.options.jobs,
                 "Runs at once (default: fill all cores); 1 gives fair timings");
  command.option("--plans", "FOLDER", arguments.options.plans,
                 "Also write N.instance.json and N.plan.json here, for each run N");
  command.option("--against", "METHOD", arguments.summary.against,
                 "Also give each method's difference from this one, seed by seed");
  command.option("--measure", "NAME", arguments.summary.measures,
                 "A column of the printed and the LaTeX table; may be repeated");
  command.option("--latex", "TABLE.tex", arguments.latex,
                 "Also write the summary as a LaTeX table; - prints it in place of the summary");
  command.flag("--progress", arguments.progress, "Show progress even when not on a terminal");
}

}  // namespace jsrin::cli

#include "jsrin/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>

#include "hold_options.hpp"
#include "io/files.hpp"
#include "io/tables/table_folder.hpp"
#include "jsrin/io.hpp"
#include "jsrin/report.hpp"
#include "outputs.hpp"
#include "planning_options.hpp"
#include "process.hpp"
#include "scenario_options.hpp"
#include "subcommands.hpp"

namespace jsrin::cli {
namespace {

/// What the summary and freeing the memory take, and what each further output takes.
constexpr double kClosingSecondsPerUser = 1.5e-6;
constexpr double kOutputSecondsPerUser = 1.5e-6;
/// Reading takes this on the same machine, so longer reading tells of a slower or busier one.
constexpr double kReadingSecondsPerUser = 3e-6;
/// Beyond this, the input more likely came through a slow pipe.
constexpr double kMostSlowdown = 5;

struct SolveArguments {
  std::filesystem::path instance;
  std::optional<std::filesystem::path> output;
  std::optional<std::filesystem::path> report;
  std::optional<std::filesystem::path> earlier_plan;
  std::optional<std::filesystem::path> tables;
  std::optional<std::filesystem::path> saved_instance;
  ImportOptions import;
  HoldArguments hold;
  SolveOptions options;
  bool progress = false;
};

void show_solve_progress(const Progress& progress, bool is_held) {
  // As a part of no energy at all, a gap tells nothing.
  const std::string gap =
      progress.gap && progress.accepted > 0
          ? fmt::format("  gap {:.2f}%{}", 100 * *progress.gap, is_held ? " among held plans" : "")
          : "";
  show_progress(fmt::format("{:6.1f} s  admitted {}  energy {:.8g}{}", seconds_since_start(),
                            progress.accepted, progress.energy, gap));
}

/// What is left of a limit that counts from the start of the process to its end.
double seconds_for_solving(double limit, const SolveArguments& arguments,
                           const Instance& instance) {
  double per_user = kClosingSecondsPerUser;
  for (const auto& output :
       {arguments.output, arguments.saved_instance, arguments.tables, arguments.report}) {
    per_user += output ? kOutputSecondsPerUser : 0;
  }
  const auto users = static_cast<double>(instance.data().users.size() + 1);
  const double spent = seconds_since_start();
  const double slowdown = std::clamp(spent / (kReadingSecondsPerUser * users), 1.0, kMostSlowdown);
  return std::max(0.0, limit - spent - slowdown * per_user * users);
}

/// Only the plan may replace the plan that it started from.
void require_solve_outputs(const SolveArguments& arguments) {
  require_outputs({arguments.output, arguments.report, arguments.saved_instance},
                  arguments.instance, arguments.import,
                  {arguments.hold.shares_of.value_or(""), arguments.hold.awake_of.value_or("")});
  for (const OptionalPath& output : {arguments.report, arguments.saved_instance}) {
    if (output) {
      require_distinct(*output, arguments.earlier_plan.value_or(""));
    }
  }
  if (arguments.tables) {
    require_output_folder(*arguments.tables, is_name_of_table,
                          {arguments.output, arguments.report, arguments.saved_instance},
                          arguments.instance, arguments.import);
  }
}

void write_outputs(const SolveArguments& arguments, const Instance& instance, const Plan& plan) {
  using Path = std::filesystem::path;
  std::vector<std::function<void()>> steps;
  if (arguments.output) {
    steps.emplace_back([&] {
      write_or_rescue(*arguments.output, "plan", "plan.json",
                      [&](const Path& file) { write_plan(file, plan); });
    });
  }
  if (arguments.saved_instance) {
    steps.emplace_back([&] { write_instance(*arguments.saved_instance, instance); });
  }
  if (arguments.tables) {
    steps.emplace_back([&] { write_tables(*arguments.tables, instance, plan); });
  }
  if (arguments.report) {
    steps.emplace_back([&] {
      write_or_rescue(*arguments.report, "report", "plan.html", [&](const Path& file) {
        write_report(file, instance, {{"", plan}});
      });
    });
  }
  steps.emplace_back([&] {
    print_summary({arguments.output, arguments.saved_instance, arguments.report},
                  [&] { return summarize(instance, plan); });
  });
  write_each(steps);
}

int run_solve(SolveArguments& arguments) {
  require_solve_outputs(arguments);
  arguments.import.seed = arguments.options.seed;
  arguments.import.keep_ids = arguments.import.keep_ids || arguments.tables;
  // A large plan takes as long to read as its instance. A pipe may have to be read in turn.
  std::future<Plan> earlier;
  if (arguments.earlier_plan) {
    std::error_code unknown;
    const bool is_file = std::filesystem::is_regular_file(*arguments.earlier_plan, unknown);
    earlier = std::async(is_file ? std::launch::async : std::launch::deferred, read_plan,
                         *arguments.earlier_plan);
  }
  const Instance instance = load_and_tell(arguments.instance, arguments.import);
  SolveOptions& options = arguments.options;
  if (earlier.valid()) {
    options.start = earlier.get();
  }
  arguments.hold.apply(instance, options);
  if (options.time_limit) {
    options.time_limit = seconds_for_solving(*options.time_limit, arguments, instance);
  }
  if (arguments.progress || stderr_is_terminal()) {
    options.on_progress = [&](const Progress& progress) {
      show_solve_progress(progress, options.hold_shares || options.hold_awake);
    };
  }
  options.should_stop = interrupted;
  defer_interrupts();
  const Plan plan = solve(instance, options);
  clear_progress();
  write_outputs(arguments, instance, plan);
  return interrupted() ? kInterrupted : kDone;
}

}  // namespace

void define_solve(Command& command) {
  SolveArguments& arguments = command.runs(run_solve);
  SolveOptions& options = arguments.options;
  command.required("INSTANCE", "", arguments.instance,
                   "An instance or a network file; - reads standard input");
  command.option("-o,--output", "PLAN", arguments.output,
                 "Write the plan here; - prints it in place of the summary");
  command.option("--report", "REPORT.html", arguments.report, "Also show the plan as an HTML page");
  add_method_options(command, options, "End by then, counted from the start of the process");
  command.option("--from", "PLAN", arguments.earlier_plan, "Start from an earlier plan");
  add_cost_options(command, options, "0");
  arguments.hold.define(command);
  command.flag("--prices", options.prices,
               "Also find what more capacity is worth at each node, link and resource");
  command.option("--tables", "FOLDER", arguments.tables,
                 "Also write the plan, and the quotas to configure, as CSV tables");
  command.option("--save-instance", "FILE", arguments.saved_instance,
                 "Also write the instance that was planned");
  command.flag("--progress", arguments.progress, "Show progress even when not on a terminal");
  add_import_options(command, arguments.import);
}

}  // namespace jsrin::cli

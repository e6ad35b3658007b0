#include "jsrin/solve.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <vector>

#include "io/files.hpp"
#include "io/scratch_folder.hpp"
#include "io/streams.hpp"
#include "jsrin/io.hpp"
#include "jsrin/report.hpp"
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
  SolveOptions options;
  bool progress = false;
};

double parse_gap(std::string text) {
  const bool percent = text.ends_with('%');
  if (percent) {
    text.pop_back();
  }
  double gap = 0;
  store(text, gap);
  return percent ? gap / 100 : gap;
}

void show_solve_progress(const Progress& progress) {
  const std::string gap = progress.gap ? fmt::format("  gap {:.2f}%", 100 * *progress.gap) : "";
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

/// Fails before a long solve, not after it.
void require_outputs(const SolveArguments& arguments) {
  std::vector<std::filesystem::path> taken;
  for (const auto* output : {&arguments.output, &arguments.report, &arguments.saved_instance}) {
    if (!*output) {
      continue;
    }
    const std::filesystem::path& file = **output;
    require_output(file, arguments.instance, arguments.import);
    // Only the plan may go to standard output, or replace the plan that it started from.
    const bool is_plan = output == &arguments.output;
    if (!is_plan) {
      require_distinct(file, arguments.earlier_plan.value_or(""));
    }
    const auto is_same = [&](const auto& other) { return is_same_output(file, other); };
    if (std::any_of(taken.begin(), taken.end(), is_same) || (file == "-" && !is_plan)) {
      throw InputError(file.string() + ": each output needs a file of its own");
    }
    taken.push_back(file);
  }
  if (arguments.tables) {
    require_writable_folder(*arguments.tables);
  }
}

/// A plan may have taken hours, so one that cannot go where it should goes to a temporary folder.
void write_or_rescue(const std::filesystem::path& file, const Plan& plan) {
  try {
    write_plan(file, plan);
  } catch (const KeptElsewhere&) {
    throw;
  } catch (const InputError& error) {
    std::string outcome;
    try {
      ScratchFolder folder;
      write_plan(folder.path() / "plan.json", plan);
      outcome = "the plan is kept as " + (folder.path() / "plan.json").string();
      folder.keep();
    } catch (const std::exception& second) {
      outcome = fmt::format("nor could the plan be kept elsewhere: {}", second.what());
    }
    throw InputError(fmt::format("{}; {}", error.what(), outcome));
  }
}

/// Then the summary would land in it.
bool goes_to_standard_output(const std::optional<std::filesystem::path>& file) {
  return file && (own_descriptor(*file) == STDOUT_FILENO || is_same_output(*file, "-"));
}

void write_outputs(const SolveArguments& arguments, const Instance& instance, const Plan& plan) {
  if (arguments.output) {
    write_or_rescue(*arguments.output, plan);
  }
  if (arguments.saved_instance) {
    write_instance(*arguments.saved_instance, instance);
  }
  if (arguments.tables) {
    write_tables(*arguments.tables, instance, plan);
  }
  if (arguments.report) {
    write_report(*arguments.report, instance, {{"", plan}});
  }
  const std::array outputs{arguments.output, arguments.saved_instance, arguments.report};
  if (std::none_of(outputs.begin(), outputs.end(), goes_to_standard_output)) {
    write_file("-", summarize(instance, plan));
  }
}

int run_solve(SolveArguments& arguments) {
  require_outputs(arguments);
  arguments.import.seed = arguments.options.seed;
  const Instance instance = load_and_tell(arguments.instance, arguments.import);
  SolveOptions& options = arguments.options;
  if (arguments.earlier_plan) {
    options.start = read_plan(*arguments.earlier_plan);
  }
  if (options.time_limit) {
    options.time_limit = seconds_for_solving(*options.time_limit, arguments, instance);
  }
  if (arguments.progress || stderr_is_terminal()) {
    options.on_progress = show_solve_progress;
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
  command.custom("--method", "NAME",
                 "search (the default), exact, cloud-only, paper-milp, wf or random",
                 Command::Times::at_most_once,
                 [&options](const std::string& text) { options.method = parse_method(text); });
  command.option("--time-limit", "SECONDS", options.time_limit,
                 "End by then, counted from the start of the process");
  command.custom("--gap", "G", "Stop once this gap is certified, as 0.01 or 1%",
                 Command::Times::at_most_once,
                 [&options](const std::string& text) { options.gap = parse_gap(text); });
  command.option("--from", "PLAN", arguments.earlier_plan, "Start from an earlier plan");
  command.option("--seed", "N", options.seed, "Seed of the random choices (default 1)");
  command.option("--threads", "N", options.threads, "Threads to use (default: all cores)");
  command.option("--tables", "FOLDER", arguments.tables, "Also write the plan as CSV tables");
  command.option("--save-instance", "FILE", arguments.saved_instance,
                 "Also write the instance that was planned");
  command.flag("--progress", arguments.progress, "Show progress even when not on a terminal");
  add_import_options(command, arguments.import);
}

}  // namespace jsrin::cli

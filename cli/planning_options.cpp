#include "planning_options.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "io/files.hpp"
#include "io/scratch_folder.hpp"
#include "io/streams.hpp"
#include "jsrin/io.hpp"
#include "process.hpp"
#include "scenario_options.hpp"

namespace jsrin::cli {
namespace {

double parse_gap(std::string text) {
  const bool percent = text.ends_with('%');
  if (percent) {
    text.pop_back();
  }
  double gap = 0;
  store(text, gap);
  return percent ? gap / 100 : gap;
}

}  // namespace

void add_method_options(Command& command, SolveOptions& options, const std::string& time_limit_help,
                        const std::string& gap_help) {
  command.custom("--method", "NAME",
                 "search (the default), exact, cloud-only, paper-milp, wf or random",
                 Command::Times::at_most_once,
                 [&options](const std::string& text) { options.method = parse_method(text); });
  command.option("--time-limit", "SECONDS", options.time_limit, time_limit_help);
  command.custom("--gap", "G", gap_help, Command::Times::at_most_once,
                 [&options](const std::string& text) { options.gap = parse_gap(text); });
  command.option("--seed", "N", options.seed, "Seed of the random choices (default 1)");
  command.option("--threads", "N", options.threads, "Threads to use (default: all cores)");
}

void add_cost_options(Command& command, SolveOptions& options, const std::string& usual_move_cost) {
  command.option(
      "--move-cost", "E", options.move_cost,
      fmt::format("Energy that moving or dropping a user counts as (default {})", usual_move_cost));
  command.option("--wake-cost", "E", options.wake_cost,
                 "Energy that waking a node counts as (default 0)");
}

void require_outputs(const std::vector<OptionalPath>& outputs, const std::filesystem::path& network,
                     const ImportOptions& import,
                     const std::vector<std::filesystem::path>& inputs) {
  std::vector<std::filesystem::path> taken;
  for (const OptionalPath& output : outputs) {
    if (!output) {
      continue;
    }
    const std::filesystem::path& file = *output;
    require_output(file, network, import);
    for (const std::filesystem::path& input : inputs) {
      require_distinct(file, input);
    }
    const auto is_same = [&](const auto& other) { return is_same_output(file, other); };
    if (std::ranges::any_of(taken, is_same) || (file == "-" && &output != &outputs.front())) {
      throw InputError(file.string() + ": each output needs a file of its own");
    }
    taken.push_back(file);
  }
}

void rescue(const InputError& error, const std::string& what, const std::string& name,
            const std::function<void(const std::filesystem::path&)>& write) {
  std::string outcome;
  try {
    ScratchFolder folder;
    write(folder.path() / name);
    outcome = fmt::format("the {} is kept as {}", what, (folder.path() / name).string());
    folder.keep();
  } catch (const std::exception& second) {
    outcome = fmt::format("nor could the {} be kept elsewhere: {}", what, second.what());
  }
  throw InputError(fmt::format("{}; {}", error.what(), outcome));
}

void write_or_rescue(const std::filesystem::path& file, const std::string& what,
                     const std::string& name,
                     const std::function<void(const std::filesystem::path&)>& write) {
  try {
    write(file);
  } catch (const KeptElsewhere&) {
    throw;
  } catch (const InputError& error) {
    rescue(error, what, name, write);
  }
}

void print_summary(const std::vector<OptionalPath>& outputs,
                   const std::function<std::string()>& summary) {
  const auto goes_to_standard_output = [](const OptionalPath& file) {
    return file && (own_descriptor(*file) == STDOUT_FILENO || is_same_output(*file, "-"));
  };
  if (std::ranges::none_of(outputs, goes_to_standard_output)) {
    write_file("-", summary());
  }
}

void StudyArguments::define(Command& command, const std::string& output_name,
                            const std::string& output_help) {
  command.required("NETWORK", "", network, "An instance or a network file; - reads standard input");
  command.option("-o,--output", output_name, output,
                 output_help + "; - prints it in place of the summary");
  command.option("--plans", "FOLDER", plans, "Also write N.instance.json and N.plan.json here");
  command.flag("--progress", progress, "Show progress even when not on a terminal");
}

void StudyArguments::prepare(SolveOptions& options,
                             const std::vector<std::filesystem::path>& other_inputs) {
  require_outputs({output, report}, network, import, other_inputs);
  if (plans) {
    require_writable_folder(*plans);
  }
  import.seed = options.seed;
  options.should_stop = interrupted;
}

bool StudyArguments::shows_progress() const {
  return progress || stderr_is_terminal();
}

void StudyArguments::save_plan(std::size_t row, const Instance& instance, const Plan& plan) const {
  if (plans) {
    make_folder(*plans);
    write_instance(*plans / fmt::format("{}.instance.json", row), instance);
    write_plan(*plans / fmt::format("{}.plan.json", row), plan);
  }
}

void StudyArguments::save_output(const std::string& text, const std::string& name) const {
  if (output) {
    write_or_rescue(*output, "result", name,
                    [&](const std::filesystem::path& file) { write_file(file, text); });
  }
}

}  // namespace jsrin::cli

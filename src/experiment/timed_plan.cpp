#include "experiment/timed_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <map>

#include "experiment/process.hpp"
#include "io/files.hpp"
#include "io/scratch_folder.hpp"
#include "jsrin/error.hpp"
#include "jsrin/io.hpp"
#include "linear/leftover_threads.hpp"
#include "support/parallel.hpp"

namespace jsrin::experiment {
namespace {

/// A command may pass its time limit by a tenth and this much, to start up and write its plan.
constexpr double kGraceSeconds = 2;

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// One pass, so that a value which holds a placeholder is left alone.
std::string filled_in(std::string_view argument, const std::map<std::string, std::string>& values) {
  std::string result;
  while (!argument.empty()) {
    const auto match = std::find_if(values.begin(), values.end(), [&](const auto& entry) {
      return argument.starts_with(entry.first);
    });
    result += match == values.end() ? argument.substr(0, 1) : match->second;
    argument.remove_prefix(match == values.end() ? 1 : match->first.size());
  }
  return result;
}

/// Programs most often end with the cause of their failure.
std::string last_complaint(const std::filesystem::path& errors) {
  const std::string bytes = exists(errors) ? read_bytes(errors) : "";
  const std::string_view text = trim(bytes);
  return text.empty() ? "" : fmt::format(": {}", trim(text.substr(text.rfind('\n') + 1)));
}

TimedPlan run_command(const MethodSpec& method, const Instance& instance,
                      const SolveOptions& options, const SweepRun& run,
                      const std::filesystem::path& folder) {
  const ScratchFolder scratch;
  const std::filesystem::path plan_file = scratch.path() / "plan.json";
  std::error_code unreachable;
  Launch launch{.folder = is_directory(folder, unreachable) ? folder : "",
                .input = scratch.path() / "instance.json",
                .output = scratch.path() / "output",
                .errors = scratch.path() / "errors",
                .scratch = scratch.path()};
  std::map<std::string, std::string> values{
      {"{instance}", launch.input},
      {"{plan}", plan_file},
      {"{seed}", std::to_string(options.seed)},
      {"{threads}", std::to_string(options.threads == 0 ? available_cores() : options.threads)},
      {"{time_limit}", options.time_limit ? fmt::format("{}", *options.time_limit) : "inf"}};
  for (const auto& [name, value] : run.settings) {
    if (name.starts_with(kParameterPrefix)) {
      values["{" + name + "}"] = value;
    }
  }
  bool names_plan = false;
  for (const std::string& argument : method.command) {
    names_plan = names_plan || argument.find("{plan}") != std::string::npos;
    launch.arguments.push_back(filled_in(argument, values));
  }

  Process process(launch);
  write_instance(launch.input, instance);
  const Stopwatch watch;
  const Ending ending = process.run([&] {
    return options.should_stop() ||
           (options.time_limit && watch.seconds() > 1.1 * *options.time_limit + kGraceSeconds);
  });
  const double seconds = watch.seconds();
  if (ending.stopped) {
    throw InputError("the command ran past its time limit");
  }
  if (!ending.failure.empty()) {
    throw InputError(
        scratch.without_path("the command " + ending.failure + last_complaint(launch.errors)));
  }
  const std::filesystem::path& written = names_plan ? plan_file : launch.output;
  if (!is_regular_file(written) || is_empty(written)) {
    throw InputError("the command wrote no plan");
  }
  return {parse_plan(read_bytes(written), "the command's plan"), seconds};
}

}  // namespace

void require_function(const MethodSpec& method, const Functions& functions) {
  if (!method.function.empty() && !functions.plain.contains(method.function) &&
      !functions.measuring.contains(method.function)) {
    throw InputError(
        fmt::format("methods: the function {} was not given; functions come from C++ or Python",
                    in_quotes(method.function)));
  }
}

TimedPlan apply_method(const MethodSpec& method, const Instance& instance,
                       const SolveOptions& options, const SweepRun& run, const Functions& functions,
                       const std::filesystem::path& folder) {
  if (!method.command.empty()) {
    return run_command(method, instance, options, run, folder);
  }
  const Stopwatch watch;
  MeasuredPlan made;
  if (method.builtin) {
    made.plan = solve(instance, options);
  } else if (functions.measuring.contains(method.function)) {
    made = functions.measuring.at(method.function)(instance, options, run);
  } else {
    made.plan = functions.plain.at(method.function)(instance, options);
  }
  const double seconds = watch.seconds();
  // A stopped HiGHS would take a core from the next run, and spoil its time.
  await_leftover_threads(options.should_stop);
  return {std::move(made.plan), seconds, std::move(made.measures)};
}

}  // namespace jsrin::experiment

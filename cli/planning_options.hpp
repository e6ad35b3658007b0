#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "command.hpp"
#include "jsrin/import.hpp"
#include "jsrin/solve.hpp"

// What the subcommands that make plans have in common.
namespace jsrin::cli {

using OptionalPath = std::optional<std::filesystem::path>;

/// --method, --time-limit, --gap, --seed and --threads.
void add_method_options(
    Command& command, SolveOptions& options, const std::string& time_limit_help,
    const std::string& gap_help = "Stop once this gap is certified, as 0.01 or 1%");

/// --move-cost and --wake-cost.
void add_cost_options(Command& command, SolveOptions& options, const std::string& usual_move_cost);

/// Fails before a long run, not after it. Each output needs a file of its own that is none of the
/// inputs, and only the first may go to standard output.
void require_outputs(const std::vector<OptionalPath>& outputs, const std::filesystem::path& network,
                     const ImportOptions& import,
                     const std::vector<std::filesystem::path>& inputs = {});

/// A result may have taken hours, so after an error it goes to a temporary folder, and the error is
/// thrown again with its place. `what` names it in the message, and `name` in that folder.
[[noreturn]] void rescue(const InputError& error, const std::string& what, const std::string& name,
                         const std::function<void(const std::filesystem::path&)>& write);
/// Does so if the file cannot be written.
void write_or_rescue(const std::filesystem::path& file, const std::string& what,
                     const std::string& name,
                     const std::function<void(const std::filesystem::path&)>& write);

/// Unless it would land in one of the outputs.
void print_summary(const std::vector<OptionalPath>& outputs,
                   const std::function<std::string()>& summary);

/// The options that timeline, failures and headroom share, and what they do with them.
struct StudyArguments {
  std::filesystem::path network;
  ImportOptions import;
  OptionalPath output;
  OptionalPath report;
  OptionalPath plans;
  bool progress = false;

  /// `output_name` is what the help calls the output.
  void define(Command& command, const std::string& output_name, const std::string& output_help);
  /// Checks the outputs, and gives the seed to the import and Ctrl-C to the solver.
  void prepare(SolveOptions& options, const std::vector<std::filesystem::path>& other_inputs);
  [[nodiscard]] bool shows_progress() const;
  /// Does nothing without --plans.
  void save_plan(std::size_t row, const Instance& instance, const Plan& plan) const;
  /// Does nothing without --output.
  void save_output(const std::string& text, const std::string& name) const;
};

}  // namespace jsrin::cli

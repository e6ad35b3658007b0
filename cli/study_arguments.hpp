#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "command.hpp"
#include "jsrin/solve.hpp"
#include "outputs.hpp"
#include "studies/attempt.hpp"

namespace jsrin::cli {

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
  /// Writes the table, the report and the summary, and returns the exit code. If an error ended the
  /// study, its rows are rescued as `name`.csv instead. `Study` is Timeline or Failures.
  template <class Study>
  [[nodiscard]] int finish(const Attempt<Study>& attempt, const std::string& name) const;
};

}  // namespace jsrin::cli

#pragma once

#include "command.hpp"
#include "jsrin/solve.hpp"
#include "outputs.hpp"

namespace jsrin::cli {

/// What `solve` is to hold fixed: given outright, or as an earlier plan has it.
struct HoldArguments {
  void define(Command& command);
  /// Reads the plans.
  void apply(const Instance& instance, SolveOptions& options) const;

  std::vector<Share> shares;
  std::vector<std::string> awake;
  OptionalPath shares_of;
  OptionalPath awake_of;
};

}  // namespace jsrin::cli

#pragma once

#include <string>

#include "command.hpp"
#include "jsrin/solve.hpp"

// The options that the subcommands which make plans have in common.
namespace jsrin::cli {

/// --method, --time-limit, --gap, --seed and --threads.
void add_method_options(
    Command& command, SolveOptions& options, const std::string& time_limit_help,
    const std::string& gap_help = "Stop once this gap is certified, as 0.01 or 1%");

/// --move-cost and --wake-cost.
void add_cost_options(Command& command, SolveOptions& options, const std::string& usual_move_cost);

/// Takes SLICE=SHARE any number of times.
void add_share_option(Command& command, const std::string& name, std::vector<Share>& shares,
                      const std::string& help);

}  // namespace jsrin::cli

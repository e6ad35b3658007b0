#pragma once

#include <filesystem>
#include <vector>

#include "command.hpp"
#include "jsrin/periods.hpp"

namespace jsrin::cli {

/// --step, --duration, --profile, --links, --arrivals, --lifetime and --dwell.
void add_period_options(Command& command, PeriodOptions& options);

/// The files that these options name.
std::vector<std::filesystem::path> input_files(const PeriodOptions& options);

}  // namespace jsrin::cli

#pragma once

#include <filesystem>
#include <vector>

#include "command.hpp"
#include "jsrin/periods.hpp"
#include "study_arguments.hpp"

namespace jsrin::cli {

/// --step, --duration, --zone, and those that make the users change.
void add_demand_options(Command& command, PeriodOptions& options);
/// --tariff and --links.
void add_change_options(Command& command, PeriodOptions& options);

/// The files that these options name, and those in a folder of --users, where no output may go.
std::vector<std::filesystem::path> timed_inputs(const PeriodOptions& options,
                                                const StudyArguments& study,
                                                const OptionalPath& tables);

}  // namespace jsrin::cli

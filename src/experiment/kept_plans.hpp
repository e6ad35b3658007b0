#pragma once

#include <filesystem>

#include "jsrin/sweep.hpp"

namespace jsrin::experiment {

/// Fails before the runs if the folder cannot be written, or a plan would replace a file that the
/// spec names.
void require_folder_for_plans(const Sweep& sweep, const std::filesystem::path& folder);

/// To be called before the run's row is added, so that no row lacks its plan after a kill.
void keep_plan(const Sweep& sweep, std::size_t run, const Plan& plan,
               const std::filesystem::path& folder);

}  // namespace jsrin::experiment

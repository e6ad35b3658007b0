#pragma once

#include <string>

#include "command.hpp"
#include "importer/failure_list.hpp"

namespace jsrin::cli {

/// --fail, --groups and --only.
void add_failure_options(Command& command, FailureChoice& choice, const std::string& usual_name);

}  // namespace jsrin::cli

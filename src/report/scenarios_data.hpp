#pragma once

#include <string>
#include <vector>

#include "jsrin/report.hpp"

namespace jsrin::report {

/// What the script of the scenarios' page reads, as JSON.
std::string scenarios_data(std::vector<PlannedScenario> scenarios);

}  // namespace jsrin::report

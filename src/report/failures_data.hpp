#pragma once

#include <string>

#include "jsrin/failures.hpp"

namespace jsrin::report {

/// What the scripts in page/failures/ read, as JSON.
std::string failures_data(const Failures& failures);

}  // namespace jsrin::report

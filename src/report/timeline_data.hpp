#pragma once

#include <string>

#include "jsrin/timeline.hpp"

namespace jsrin::report {

/// What the scripts in page/timeline/ read, as JSON.
std::string timeline_data(const Timeline& timeline);

}  // namespace jsrin::report

#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "jsrin/report.hpp"

namespace jsrin::report {

/// Past this many routes (users × plans), an even sample of the users can be picked on the page.
/// Loads, counts and totals always cover everyone.
inline constexpr std::size_t kListedRoutes = 300'000;
/// Likewise past so many stages and ways in for each of those routes.
inline constexpr std::size_t kListedStagesPerRoute = 4;

/// What the script of the plans' page reads, as JSON.
std::string page_data(const Instance& instance, const std::vector<NamedPlan>& plans,
                      std::size_t listed_routes = kListedRoutes);

}  // namespace jsrin::report

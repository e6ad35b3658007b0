#pragma once

#include <cstddef>
#include <filesystem>
#include <string_view>

#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"

// A folder with N.instance.json and N.plan.json for row N of a table.
namespace jsrin {

/// Makes the folder if need be.
void write_row_plan(const std::filesystem::path& folder, std::size_t row, const Instance& instance,
                    const Plan& plan);

/// Whether that gives this name to some row. How many rows there are is not always known in time.
bool is_name_of_row_plan(std::string_view name);

}  // namespace jsrin

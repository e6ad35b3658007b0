#pragma once

#include <string_view>

#include "io/json_writer.hpp"
#include "jsrin/plan.hpp"

namespace jsrin {

inline constexpr std::string_view kPlanFormat = "jsrin-plan";

/// Writes a plan's `energy` key.
void write_energy(JsonWriter& json, const Energy& energy);

}  // namespace jsrin

#pragma once

#include <string_view>

#include "io/json_fields.hpp"
#include "jsrin/instance.hpp"

namespace jsrin {

inline constexpr std::string_view kInstanceFormat = "jsrin-instance";

/// Reads the keys and their types; the values are left for validated() to judge.
InstanceData parse_instance_data(const Source& source);

/// Reads the `units` key of an instance or a preset.
Units read_units(const Source& source, const JsonFields& top);

/// Makes an Instance, with the file's name in front of any complaint.
Instance validated(InstanceData data, std::string_view source);

}  // namespace jsrin

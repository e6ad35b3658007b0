#pragma once

#include <map>
#include <string>

#include "jsrin/instance.hpp"

namespace jsrin {

/// Fixes ("link.capacity") and then scales ("link.capacity_scale") figures throughout an instance.
/// Throws InputError for an unknown name, with the nearest known one.
void apply_settings(InstanceData& data, const std::map<std::string, double>& settings);

}  // namespace jsrin

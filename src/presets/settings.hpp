#pragma once

#include <map>
#include <string>
#include <vector>

#include "jsrin/instance.hpp"

namespace jsrin {

/// Fixes ("link.capacity") and then scales ("link.capacity_scale") figures throughout an instance.
/// Throws InputError for an unknown name, with the nearest known one.
void apply_settings(InstanceData& data, const std::map<std::string, double>& settings);

/// For settings that multiply the users' rates, but not the work that some of them state.
void warn_of_unscaled_work(const InstanceData& data, const std::map<std::string, double>& settings,
                           std::vector<std::string>& warnings);

}  // namespace jsrin

#pragma once

#include <string_view>
#include <vector>

#include "jsrin/instance.hpp"

namespace jsrin {

/// The keys beyond the paper's model to which the instance gives another value than their default.
std::vector<std::string_view> wider_keys_of(const InstanceData& data);

inline constexpr int kNewestFormatVersion = 2;

/// Of the files of the instance and of its plans.
inline int format_version_of(const InstanceData& data) {
  return wider_keys_of(data).empty() ? 1 : 2;
}

}  // namespace jsrin

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/network/reading.hpp"

namespace jsrin {

void name_clouds(InstanceData& data, const std::vector<std::string>& names, Remarks& remarks);

/// Makes a central node the cloud of a network that has none.
void choose_missing_cloud(InstanceData& data, Reading& reading);

/// `who` is rejected, as in "users there".
void warn_of_nodes_without_cloud(const InstanceData& data, std::string_view who, Remarks& remarks);

}  // namespace jsrin

#pragma once

#include "io/json_writer.hpp"
#include "jsrin/instance.hpp"

namespace jsrin::report {

/// Adds to the open object what every page needs: names, units, slices, and the map's layout.
void write_network_data(JsonWriter& json, const Instance& instance);
/// For an instance whose users are left out. `sites` are the nodes of its resources.
void write_network_data(JsonWriter& json, const Instance& instance,
                        const std::vector<std::optional<std::size_t>>& sites);

}  // namespace jsrin::report

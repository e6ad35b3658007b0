#pragma once

#include "io/json_writer.hpp"
#include "jsrin/instance.hpp"

namespace jsrin::report {

/// Adds to the open object what every page needs: names, units, slices, and the map's layout.
void write_network_data(JsonWriter& json, const Instance& instance);

}  // namespace jsrin::report

#pragma once

#include <fmt/format.h>

#include <cmath>
#include <optional>
#include <vector>

#include "io/json_writer.hpp"

namespace jsrin::report {

/// Six digits are more than the page shows of a load or a place, and halve its size.
inline void write_brief(JsonWriter& json, std::optional<double> value) {
  json.raw(value && std::isfinite(*value) ? fmt::format("{:.6g}", *value) : "null");
}

inline void write_brief_list(JsonWriter& json, const std::vector<double>& values) {
  json.open_list();
  for (const double value : values) {
    write_brief(json, value);
  }
  json.close();
}

}  // namespace jsrin::report

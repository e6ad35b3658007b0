#pragma once

#include <optional>
#include <string_view>

#include "io/times/written_time.hpp"

namespace jsrin {

struct FileTime {
  TimeKind kind = TimeKind::number;
  double time = 0;
  std::size_t digits = 0;  ///< of a number, as it is written
};

/// The date in a name such as "tm-20040301-0005.xml" or "2026-03-03T08.30.csv"; else a clock time
/// at its end, as in "tm_08-30.csv"; else its last number.
std::optional<FileTime> time_in_name(std::string_view name);

}  // namespace jsrin

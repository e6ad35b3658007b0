#pragma once

#include <span>
#include <string_view>

#include "io/network/reading.hpp"

namespace jsrin {

/// Where a table's cells make the ids, a slip of the pen makes a new node, slice or user. No two of
/// `ids` are the same. The warning starts with `subject`, as in "these nodes".
void warn_of_lookalikes(std::span<const std::string_view> ids, std::string_view subject,
                        Remarks& remarks);

}  // namespace jsrin

#pragma once

#include "io/network/reading.hpp"
#include "io/tables/used_columns.hpp"

namespace jsrin {

/// Warns, with the option that would read it, of each unused column that would change the totals:
/// one of times, of their zone, or of units.
void warn_of_unread_columns(std::string_view source, ItemKind kind, const ColumnSamples& columns,
                            const std::vector<UsedColumn>& used, Reading& reading);

}  // namespace jsrin

#pragma once

#include "io/network/reading.hpp"
#include "io/tables/used_columns.hpp"

namespace jsrin {

/// The option that would read an unused column of times; empty if there is none that matters.
std::string advice_on_unread_times(const ColumnSamples& columns, const Reading& reading);

/// Warns, with the remedy, of each unused column that would change the totals: one of times, days,
/// zones or units, or one that tells the users of a trace apart.
void warn_of_unread_columns(std::string_view source, const ColumnSamples& columns,
                            const std::vector<UsedColumn>& used, Reading& reading);

}  // namespace jsrin

#pragma once

#include <memory>

#include "io/network/node_names.hpp"
#include "io/tables/csv_rows.hpp"

namespace jsrin {

/// For traffic over time with a column for each node, or one for each time: the rows of a table of
/// users, one for each cell. They stand on their header. Null for any other table. Refuses such a
/// table unless it is read for a timeline.
std::unique_ptr<CellRows> unrolled_wide_traffic(const Source& source, const NodeNames& nodes,
                                                Reading& reading);

}  // namespace jsrin

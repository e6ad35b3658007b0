#pragma once

#include "io/network/reading.hpp"
#include "io/tables/column_samples.hpp"

namespace jsrin {

/// Markets and grids each have their own names for the time and for the price or carbon. Where a
/// table of nodes or links, or a load curve, would be refused for want of these, this has the
/// naming adopt the columns that hold them.
void adopt_columns_of_export(const Source& source, ItemKind kind, const IsPlace& is_place,
                             Reading& reading);

/// Whether a column says which nodes or links the rows are about, be it one that we do not know.
bool names_places(const ColumnSamples& columns, ItemKind kind, const IsPlace& is_place,
                  const Naming& naming);

}  // namespace jsrin

#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/network/naming.hpp"
#include "io/network/node_names.hpp"
#include "io/tables/csv_rows.hpp"

namespace jsrin {

/// A table with a row and a column for each node.
struct Matrix {
  CsvRows body;                    ///< stands before the first row of figures
  std::vector<std::string> names;  ///< of the columns; their numbers if the file has none
  bool has_names = true;
  bool rows_have_names = true;  ///< otherwise they are in the order of the columns
  std::string corner;
  std::size_t offset = 0;
  bool infinity_is_vacant = true;  ///< as in distances, but not in traffic

  /// A column name for the cells: "cells" if the user's map has that, or else what the corner says
  /// of their key and unit, or else the name of `usual`.
  [[nodiscard]] std::string figure_name(ItemKind kind, Key usual, const Naming& naming) const;
};

/// Nothing if the text is no matrix. With `nodes`, it need not be square.
std::optional<Matrix> find_matrix(const Source& source, ItemKind kind, const Naming& naming,
                                  const NodeNames* nodes = nullptr);

/// Throws InputError, with the name at fault, if most but not all of the columns have their row.
void refuse_broken_matrix(const Source& source);

/// A row of source, target and figure for each cell that is neither 0 nor missing. It stands on
/// `header`; an empty last name there leaves the figures out.
std::unique_ptr<CellRows> unrolled(const Matrix& matrix, std::array<std::string, 3> header);

/// Of the cells that unrolled() gives, apart from the diagonal.
struct MatrixShape {
  bool only_ones = true;
  bool triangular = true;
  bool full = false;  ///< more than three nodes, and a cell for every two
};

MatrixShape shape_of(const Matrix& matrix);

}  // namespace jsrin

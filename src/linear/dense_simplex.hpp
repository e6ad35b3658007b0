#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "linear/column_lp.hpp"
#include "support/watch.hpp"

namespace jsrin {

/// The simplex method with an explicit inverse, for many small LPs in a row. A start that breaks
/// rows is mended by dual pivots, and what they leave by one artificial column that costs a penalty
/// per unit. Primal pivots always have the last word.
class DenseSimplex {
 public:
  explicit DenseSimplex(Watch watch = {}) : watch_(std::move(watch)) {}

  /// Takes as much of `basis` as is independent, and slacks for the rest.
  /// Dual pivots then drive out the columns that are marked `unwanted`, as far as they can. They
  /// are few if the basis was optimal before.
  void start(const ColumnLp& lp, std::span<const int> basis, std::span<const char> unwanted = {});

  /// The same from the current basis and the new rows' slacks. The LP is otherwise unchanged.
  void add_rows(const ColumnLp& lp, NewRows added, std::span<const char> unwanted = {});

  /// Goes on from the current basis; columns and costs may have been added or changed since. False
  /// means that the numerics failed, the LP is unbounded or the watch stopped it, and start() is
  /// needed again.
  [[nodiscard]] bool solve(const ColumnLp& lp, double penalty, ColumnOptimum& optimum);

  [[nodiscard]] const Watch& watch() const { return watch_; }
  [[nodiscard]] std::uint64_t pivots() const { return pivots_; }

 private:
  static constexpr int kArtificial = -1;

  /// A column that a dual pivot may take into the basis.
  struct Rival {
    int column;
    double reduced_cost;  ///< cut at 0, which the primal pivots make up for
    double mending;       ///< of the leaving row, for each unit of the column
  };

  /// What a basic column has in a new row.
  struct BorderEntry {
    int position;
    int new_position;  ///< of the row's slack
    double value;
  };

  [[nodiscard]] double* inverse_column(int row) { return inverse_.data() + row * rows_; }
  void express(std::span<const ColumnLp::Entry> column);
  void pivot(int position, int column);
  void enter_basis(int position, int column);
  void take_basis(const ColumnLp& lp, std::span<const int> basis);
  void take_triangle(const ColumnLp& lp, std::span<const int> basis);
  void border_inverse(const ColumnLp& lp, NewRows added);
  void run_dual(const ColumnLp& lp, std::span<const char> unwanted);
  [[nodiscard]] int choose_dual_leaving(std::span<const char> unwanted) const;
  [[nodiscard]] Rival* choose_dual_entering(const ColumnLp& lp, int leaving);
  void add_artificial(const ColumnLp& lp);
  void compute_prices(const ColumnLp& lp, double penalty, std::vector<double>& prices);
  [[nodiscard]] int choose_entering(const ColumnLp& lp, const std::vector<double>& prices,
                                    bool first_found, double& reduced_cost) const;
  [[nodiscard]] int choose_leaving(bool lowest_column);
  [[nodiscard]] bool rows_hold(const ColumnLp& lp);

  Watch watch_;
  std::ptrdiff_t rows_ = 0;
  std::vector<double> inverse_;    ///< column by column
  std::vector<int> basic_;         ///< [position]
  std::vector<char> in_basis_;     ///< [column]
  std::vector<double> values_;     ///< [position]
  std::vector<double> direction_;  ///< the entering column in terms of the basis
  std::vector<double> artificial_;
  std::vector<double> scratch_;
  std::vector<double> weights_;  ///< [row]: prices, or a row of the inverse
  std::vector<Rival> rivals_;
  std::vector<BorderEntry> border_;
  std::vector<int> blocking_;
  std::vector<char> keep_slack_;
  std::vector<char> row_is_used_;
  std::uint64_t pivots_ = 0;
};

}  // namespace jsrin

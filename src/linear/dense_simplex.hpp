#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "linear/column_lp.hpp"
#include "support/watch.hpp"

namespace jsrin {

/// The primal simplex method with an explicit inverse, for many small LPs in a row. A start that
/// breaks rows is mended by one artificial column that costs a penalty per unit.
class DenseSimplex {
 public:
  explicit DenseSimplex(Watch watch = {}) : watch_(std::move(watch)) {}

  /// Takes as much of `basis` as is independent, and slacks for the rest.
  void start(const ColumnLp& lp, std::span<const int> basis);

  /// Goes on from the current basis; columns and costs may have been added or changed since. False
  /// means that the numerics failed, the LP is unbounded or the watch stopped it, and start() is
  /// needed again.
  [[nodiscard]] bool solve(const ColumnLp& lp, double penalty, ColumnOptimum& optimum);

  [[nodiscard]] const Watch& watch() const { return watch_; }
  [[nodiscard]] std::uint64_t pivots() const { return pivots_; }

 private:
  static constexpr int kArtificial = -1;

  [[nodiscard]] double* inverse_column(int row) { return inverse_.data() + row * rows_; }
  void express(std::span<const ColumnLp::Entry> column);
  void pivot(int position, int column);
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
  std::vector<int> blocking_;
  std::vector<char> keep_slack_;
  std::uint64_t pivots_ = 0;
};

}  // namespace jsrin

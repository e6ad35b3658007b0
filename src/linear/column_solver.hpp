#pragma once

#include <span>
#include <utility>

#include "linear/dense_simplex.hpp"

namespace jsrin {

/// Solves from scratch with HiGHS. Rows may be broken at `penalty` per unit.
[[nodiscard]] bool solve_with_highs(const ColumnLp& lp, double penalty, ColumnOptimum& optimum,
                                    Watch watch = {});

/// The dense simplex, with HiGHS to take over whenever its numerics fail.
class ColumnSolver {
 public:
  explicit ColumnSolver(Watch watch = {}) : simplex_(std::move(watch)) {}

  void start(const ColumnLp& lp, std::span<const int> basis, std::span<const char> unwanted = {}) {
    simplex_.start(lp, basis, unwanted);
    failed_ = false;
  }

  /// After a solve that succeeded.
  void add_rows(const ColumnLp& lp, NewRows added, std::span<const char> unwanted = {}) {
    if (failed_) {
      start(lp, {});
    } else {
      simplex_.add_rows(lp, added, unwanted);
    }
  }

  /// False if neither solver finds an optimum before the watch stops it.
  [[nodiscard]] bool solve(const ColumnLp& lp, double penalty, ColumnOptimum& optimum);

  [[nodiscard]] std::uint64_t pivots() const { return simplex_.pivots(); }

 private:
  DenseSimplex simplex_;
  bool failed_ = false;
};

}  // namespace jsrin

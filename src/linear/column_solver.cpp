#include "linear/column_solver.hpp"

#include <limits>

#include "linear/highs.hpp"

namespace jsrin {

bool solve_with_highs(const ColumnLp& lp, double penalty, ColumnOptimum& optimum, Watch watch) {
  constexpr double kUnbounded = std::numeric_limits<double>::infinity();
  LinearModel model;
  for (const double limit : lp.limits()) {
    model.add_row({limit, limit});
  }
  for (int column = 0; column < lp.columns(); ++column) {
    model.add_variable({0, kUnbounded, -lp.cost(column)});
    for (const ColumnLp::Entry& entry : lp.entries(column)) {
      model.rows[entry.row].terms.push_back({column, entry.value});
    }
  }
  const int artificial = model.add_variable({0, kUnbounded, -penalty});
  for (LinearModel::Row& row : model.rows) {
    if (row.upper < 0) {
      row.terms.push_back({artificial, -1});
    }
  }
  const std::optional<LpOptimum> solved =
      solve_lp(model, [&] { return watch.stops_after(lp.rows() + lp.columns()); });
  if (!solved) {
    return false;
  }
  optimum.basis.clear();
  for (int column = 0; column < lp.columns(); ++column) {
    if (solved->values[column] > 0) {
      optimum.basis.push_back({column, solved->values[column]});
    }
  }
  optimum.shortfall = solved->values[artificial];
  optimum.prices.clear();
  for (const double gain : solved->prices) {
    optimum.prices.push_back(-gain);
  }
  return true;
}

bool ColumnSolver::solve(const ColumnLp& lp, double penalty, ColumnOptimum& optimum) {
  if (!failed_) {
    if (simplex_.solve(lp, penalty, optimum)) {
      return true;
    }
    // Rounding errors pile up in the inverse, and a fresh start clears them.
    simplex_.start(lp, {});
    if (simplex_.solve(lp, penalty, optimum)) {
      return true;
    }
    failed_ = true;
  }
  return !simplex_.watch().stopped() && solve_with_highs(lp, penalty, optimum, simplex_.watch());
}

}  // namespace jsrin

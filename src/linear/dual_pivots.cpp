#include <algorithm>
#include <limits>

#include "linear/dense_simplex.hpp"
#include "model/tolerances.hpp"

namespace jsrin {
namespace {

bool is_marked(std::span<const char> marks, int column) {
  return !marks.empty() && marks[column] != 0;
}

}  // namespace

// Dual steepest edge: a violation counts against the length of its row of the inverse.
int DenseSimplex::choose_dual_leaving(std::span<const char> unwanted) const {
  int leaving = -1;
  double steepest = 0;
  for (int position = 0; position < rows_; ++position) {
    const double value = values_[position];
    if (value >= -kValueTolerance && !is_marked(unwanted, basic_[position])) {
      continue;
    }
    double squared_length = 0;
    for (int row = 0; row < rows_; ++row) {
      const double entry = inverse_[row * rows_ + position];
      squared_length += entry * entry;
    }
    if (const double slope = value * value / squared_length; leaving < 0 || slope > steepest) {
      steepest = slope;
      leaving = position;
    }
  }
  return leaving;
}

// Harris's ratio test, on the reduced costs.
DenseSimplex::Rival* DenseSimplex::choose_dual_entering(const ColumnLp& lp, int leaving) {
  const double sign = values_[leaving] < -kValueTolerance ? -1 : 1;
  for (int row = 0; row < rows_; ++row) {
    weights_[row] = sign * inverse_[row * rows_ + leaving];
  }
  // Which columns mend the row cannot be predicted, so they are listed without a branch.
  blocking_.resize(rivals_.size());
  std::size_t count = 0;
  for (int index = 0; index < std::ssize(rivals_); ++index) {
    Rival& rival = rivals_[index];
    rival.mending = lp.weigh(rival.column, weights_);
    blocking_[count] = index;
    count += rival.mending > kSmallestStartingPivot ? 1 : 0;
  }
  const std::span<const int> blocking(blocking_.data(), count);
  double step = std::numeric_limits<double>::infinity();
  for (const int index : blocking) {
    const Rival& rival = rivals_[index];
    step = std::min(step, (rival.reduced_cost + kDualCostTolerance) / rival.mending);
  }
  Rival* entering = nullptr;
  double largest = kSmallestStartingPivot;
  for (const int index : blocking) {
    Rival& rival = rivals_[index];
    if (rival.reduced_cost <= step * rival.mending && rival.mending > largest) {
      largest = rival.mending;
      entering = &rival;
    }
  }
  return entering;
}

// It may stop at any basis, so a limit on the pivots is all the guard that it needs against cycles.
void DenseSimplex::run_dual(const ColumnLp& lp, std::span<const char> unwanted) {
  int leaving = choose_dual_leaving(unwanted);
  if (leaving < 0) {
    return;
  }
  compute_prices(lp, 0, weights_);
  rivals_.clear();
  for (int column = 0; column < lp.columns(); ++column) {
    if (in_basis_[column] == 0 && !is_marked(unwanted, column)) {
      rivals_.push_back({column, std::max(0.0, lp.cost(column) - lp.weigh(column, weights_)), 0});
    }
  }
  for (int pivots = 0; leaving >= 0 && pivots < rows_; ++pivots) {
    Rival* const entering = choose_dual_entering(lp, leaving);
    if (entering == nullptr || watch_.stops_after(rows_ * rows_ + lp.columns())) {
      return;
    }
    const int column = entering->column;
    const double step = entering->reduced_cost / entering->mending;
    for (Rival& rival : rivals_) {
      rival.reduced_cost = std::max(0.0, rival.reduced_cost - step * rival.mending);
    }
    if (is_marked(unwanted, basic_[leaving])) {
      *entering = rivals_.back();
      rivals_.pop_back();
    } else {
      *entering = {basic_[leaving], step, 0};
    }
    express(lp.entries(column));
    pivot(leaving, column);
    leaving = choose_dual_leaving(unwanted);
  }
}

}  // namespace jsrin

#include "linear/dense_simplex.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "model/tolerances.hpp"

namespace jsrin {
namespace {

/// Pivots until the simplex is taken to cycle, and how many times that until it gives up.
constexpr std::ptrdiff_t kLeastPatience = 100;
constexpr std::ptrdiff_t kPatiencePerRow = 10;
constexpr std::ptrdiff_t kPatiencesToGiveUp = 5;
/// In typical users' energies.
constexpr double kPenaltySizedCost = 1e3;

void add_multiple(double* __restrict target, const double* __restrict source, double factor,
                  std::ptrdiff_t count) {
  for (std::ptrdiff_t index = 0; index < count; ++index) {
    target[index] += factor * source[index];
  }
}

// Without fused multiply-add, the wider version of a function gives the same numbers.
// ThreadSanitizer is not yet set up when the version is chosen, which glibc's loader does.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__)
#define JSRIN_ALSO_WIDE __attribute__((target_clones("avx2", "default")))
#else
#define JSRIN_ALSO_WIDE
#endif

/// The product of `weights` with each of `rows` vectors that lie end to end.
JSRIN_ALSO_WIDE void multiply_each(const double* vectors, const double* weights,
                                   std::ptrdiff_t rows, double* products) {
  // A fixed number of partial sums keeps the order of additions the same on every processor.
  constexpr std::ptrdiff_t kLanes = 4;
  for (std::ptrdiff_t row = 0; row < rows; ++row) {
    const double* vector = vectors + row * rows;
    std::array<double, kLanes> sums{};
    std::ptrdiff_t index = 0;
    for (; index + kLanes <= rows; index += kLanes) {
      for (std::ptrdiff_t lane = 0; lane < kLanes; ++lane) {
        sums[lane] += vector[index + lane] * weights[index + lane];
      }
    }
    for (; index < rows; ++index) {
      sums[0] += vector[index] * weights[index];
    }
    products[row] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  }
}

JSRIN_ALSO_WIDE void combine(const double* vectors, std::ptrdiff_t rows,
                             std::span<const ColumnLp::Entry> entries, double* sum) {
  std::fill_n(sum, rows, 0.0);
  for (const ColumnLp::Entry& entry : entries) {
    add_multiple(sum, vectors + entry.row * rows, entry.value, rows);
  }
}

/// One elimination step on `count` vectors that lie end to end.
JSRIN_ALSO_WIDE void eliminate(double* vectors, std::ptrdiff_t count, const double* direction,
                               std::ptrdiff_t rows, int position) {
  const double scale = 1 / direction[position];
  for (double* vector = vectors; vector != vectors + count * rows; vector += rows) {
    const double factor = vector[position] * scale;
    if (std::abs(factor) > kTermNoise) {
      add_multiple(vector, direction, -factor, rows);
      vector[position] = factor;
    } else {
      vector[position] = 0;
    }
  }
}

}  // namespace

void DenseSimplex::start(const ColumnLp& lp, std::span<const int> basis,
                         std::span<const char> unwanted) {
  take_basis(lp, basis);
  if (!basis.empty()) {
    run_dual(lp, unwanted);
  }
  add_artificial(lp);
}

void DenseSimplex::add_rows(const ColumnLp& lp, NewRows added, std::span<const char> unwanted) {
  const bool has_artificial = std::erase(basic_, kArtificial) > 0;
  for (int& column : basic_) {
    column = added.renumbered(column);
  }
  for (int row = added.first; added.contains(row); ++row) {
    basic_.push_back(row);
  }
  if (has_artificial) {
    start(lp, std::vector<int>(basic_), unwanted);
    return;
  }
  in_basis_.assign(lp.columns(), 0);
  for (const int column : basic_) {
    in_basis_[column] = 1;
  }
  border_inverse(lp, added);
  run_dual(lp, unwanted);
  add_artificial(lp);
}

// With the slacks of new rows A in the basis B, the inverse is that of B above the rows -A / B.
void DenseSimplex::border_inverse(const ColumnLp& lp, NewRows added) {
  const int earlier_rows = static_cast<int>(std::exchange(rows_, lp.rows()));
  border_.clear();
  for (int position = 0; position < earlier_rows; ++position) {
    for (const auto& [row, value] : lp.entries(basic_[position])) {
      if (added.contains(row)) {
        border_.push_back({position, earlier_rows + row - added.first, value});
      }
    }
  }
  const auto fill_border = [&](double* vector) {
    for (const auto& [position, new_position, value] : border_) {
      vector[new_position] -= value * vector[position];
    }
  };
  scratch_.swap(inverse_);
  inverse_.assign(rows_ * rows_, 0);
  for (std::ptrdiff_t row = 0; row < earlier_rows; ++row) {
    double* column = inverse_column(added.renumbered(static_cast<int>(row)));
    std::copy_n(scratch_.begin() + row * earlier_rows, earlier_rows, column);
    fill_border(column);
  }
  for (int row = added.first; added.contains(row); ++row) {
    inverse_column(row)[values_.size()] = 1;
    values_.push_back(lp.limits()[row]);
  }
  fill_border(values_.data());
}

void DenseSimplex::take_basis(const ColumnLp& lp, std::span<const int> basis) {
  rows_ = lp.rows();
  inverse_.assign(rows_ * rows_, 0);
  basic_.resize(rows_);
  in_basis_.assign(lp.columns(), 0);
  for (int row = 0; row < rows_; ++row) {
    inverse_column(row)[row] = 1;
    basic_[row] = row;
    in_basis_[row] = 1;
  }
  values_.assign(lp.limits().begin(), lp.limits().end());
  keep_slack_.assign(rows_, 0);
  for (const int column : basis) {
    if (column < rows_) {
      keep_slack_[column] = 1;
    }
  }
  take_triangle(lp, basis);
  for (const int column : basis) {
    if (in_basis_[column] != 0 || column < rows_ || watch_.stops_after(rows_ * rows_)) {
      continue;
    }
    express(lp.entries(column));
    int position = -1;
    double largest = kSmallestStartingPivot;
    for (int row = 0; row < rows_; ++row) {
      if (basic_[row] == row && keep_slack_[row] == 0 && std::abs(direction_[row]) > largest) {
        largest = std::abs(direction_[row]);
        position = row;
      }
    }
    if (position >= 0) {
      pivot(position, column);
    }
  }
}

// A column needs no elimination if it is the first in its leading row, and has nothing in the
// leading rows of those before it. In a slice's LP that is one route of each user.
void DenseSimplex::take_triangle(const ColumnLp& lp, std::span<const int> basis) {
  row_is_used_ = keep_slack_;
  for (const int column : basis) {
    const std::span<const ColumnLp::Entry> entries = lp.entries(column);
    if (in_basis_[column] != 0 || entries.empty()) {
      continue;
    }
    const auto [position, leading] = entries.front();
    const auto has_left = [&](const ColumnLp::Entry& entry) { return in_basis_[entry.row] == 0; };
    if (row_is_used_[position] != 0 || std::abs(leading) < 1 ||
        std::ranges::any_of(entries, has_left)) {
      continue;
    }
    double* vector = inverse_column(position);
    vector[position] = 1 / leading;
    values_[position] /= leading;
    row_is_used_[position] = 1;
    for (const auto& [row, value] : entries.subspan(1)) {
      vector[row] -= value / leading;
      values_[row] -= value * values_[position];
      row_is_used_[row] = 1;
    }
    enter_basis(position, column);
  }
}

void DenseSimplex::express(std::span<const ColumnLp::Entry> column) {
  direction_.resize(rows_);
  combine(inverse_.data(), rows_, column, direction_.data());
}

void DenseSimplex::pivot(int position, int column) {
  eliminate(inverse_.data(), rows_, direction_.data(), rows_, position);
  eliminate(values_.data(), 1, direction_.data(), rows_, position);
  enter_basis(position, column);
  ++pivots_;
}

void DenseSimplex::enter_basis(int position, int column) {
  if (basic_[position] != kArtificial) {
    in_basis_[basic_[position]] = 0;
  }
  if (column != kArtificial) {
    in_basis_[column] = 1;
  }
  basic_[position] = column;
}

// The artificial column is minus the sum of the basic columns with negative values, so raising it
// lifts all of those together.
void DenseSimplex::add_artificial(const ColumnLp& lp) {
  const auto worst = std::min_element(values_.begin(), values_.end());
  if (worst == values_.end() || *worst >= -kValueTolerance) {
    return;
  }
  artificial_.assign(rows_, 0);
  direction_.assign(rows_, 0);
  for (int position = 0; position < rows_; ++position) {
    if (values_[position] < 0) {
      direction_[position] = -1;
      for (const ColumnLp::Entry& entry : lp.entries(basic_[position])) {
        artificial_[entry.row] -= entry.value;
      }
    }
  }
  pivot(static_cast<int>(worst - values_.begin()), kArtificial);
}

void DenseSimplex::compute_prices(const ColumnLp& lp, double penalty, std::vector<double>& prices) {
  scratch_.resize(rows_);
  for (int position = 0; position < rows_; ++position) {
    scratch_[position] = basic_[position] == kArtificial ? penalty : lp.cost(basic_[position]);
  }
  prices.resize(rows_);
  multiply_each(inverse_.data(), scratch_.data(), rows_, prices.data());
}

int DenseSimplex::choose_entering(const ColumnLp& lp, const std::vector<double>& prices,
                                  bool first_found, double& reduced_cost) const {
  double largest_price = 0;
  for (const double price : prices) {
    largest_price = std::max(largest_price, std::abs(price));
  }
  int entering = -1;
  reduced_cost = -(kCostTolerance + kCostTolerancePerPrice * largest_price);
  for (int column = 0; column < lp.columns(); ++column) {
    if (in_basis_[column] != 0) {
      continue;
    }
    const double reduced = lp.cost(column) - lp.weigh(column, prices);
    if (reduced < reduced_cost) {
      reduced_cost = reduced;
      entering = column;
      if (first_found) {
        break;
      }
    }
  }
  return entering;
}

// Harris's ratio test: among the rows that block at nearly the same step, the largest pivot.
int DenseSimplex::choose_leaving(bool lowest_column) {
  // Which rows block cannot be predicted, so they are listed without a branch.
  blocking_.resize(rows_);
  std::size_t count = 0;
  for (int position = 0; position < rows_; ++position) {
    blocking_[count] = position;
    count += direction_[position] > kSmallestPivot ? 1 : 0;
  }
  const std::span<const int> blocking(blocking_.data(), count);
  double step = std::numeric_limits<double>::infinity();
  for (const int position : blocking) {
    step =
        std::min(step, (std::max(values_[position], 0.0) + kValueTolerance) / direction_[position]);
  }
  int leaving = -1;
  for (const int position : blocking) {
    if (values_[position] <= step * direction_[position]) {
      if (leaving < 0 || (lowest_column ? basic_[position] < basic_[leaving]
                                        : direction_[position] > direction_[leaving])) {
        leaving = position;
      }
    }
  }
  return leaving;
}

bool DenseSimplex::rows_hold(const ColumnLp& lp) {
  scratch_.assign(lp.limits().begin(), lp.limits().end());
  for (int position = 0; position < rows_; ++position) {
    if (!(values_[position] >= -kRowTolerance)) {
      return false;
    }
    if (basic_[position] == kArtificial) {
      add_multiple(scratch_.data(), artificial_.data(), -values_[position], rows_);
      continue;
    }
    for (const ColumnLp::Entry& entry : lp.entries(basic_[position])) {
      scratch_[entry.row] -= entry.value * values_[position];
    }
  }
  return std::all_of(scratch_.begin(), scratch_.end(),
                     [](double residual) { return std::abs(residual) <= kRowTolerance; });
}

bool DenseSimplex::solve(const ColumnLp& lp, double penalty, ColumnOptimum& optimum) {
  in_basis_.resize(lp.columns());
  std::vector<double>& prices = optimum.prices;
  compute_prices(lp, penalty, prices);
  const std::ptrdiff_t patience = kLeastPatience + kPatiencePerRow * rows_;
  for (std::ptrdiff_t iteration = 0;; ++iteration) {
    // Bland's rule cannot cycle, but is slow.
    const bool careful = iteration > patience;
    double reduced_cost = 0;
    const int entering = choose_entering(lp, prices, careful, reduced_cost);
    if (entering < 0) {
      break;
    }
    express(lp.entries(entering));
    const int leaving = choose_leaving(careful);
    if (leaving < 0 || iteration > kPatiencesToGiveUp * patience ||
        watch_.stops_after(rows_ * rows_ + lp.columns())) {
      return false;
    }
    values_[leaving] = std::max(values_[leaving], 0.0);
    pivot(leaving, entering);
    if (-reduced_cost > kPenaltySizedCost) {
      // Updating by a penalty-sized step would leave its rounding error in every later price.
      compute_prices(lp, penalty, prices);
    } else {
      for (int row = 0; row < rows_; ++row) {
        prices[row] += reduced_cost * inverse_[row * rows_ + leaving];
      }
    }
  }
  optimum.basis.clear();
  optimum.shortfall = 0;
  for (int position = 0; position < rows_; ++position) {
    const double value = std::max(values_[position], 0.0);
    if (basic_[position] == kArtificial) {
      optimum.shortfall = value;
    } else {
      optimum.basis.push_back({basic_[position], value});
    }
  }
  return rows_hold(lp);
}

}  // namespace jsrin

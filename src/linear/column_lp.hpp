#pragma once

#include <span>
#include <vector>

namespace jsrin {

/// Minimise cost · x subject to A x = limits and x ≥ 0, with columns added between solves. Column i
/// below rows() is the slack of row i.
class ColumnLp {
 public:
  struct Entry {
    int row;
    double value;
  };

  /// Starts again with only the slacks, at no cost.
  void reset(std::span<const double> limits) {
    limits_.assign(limits.begin(), limits.end());
    costs_.assign(limits.size(), 0);
    entries_.clear();
    starts_.assign(1, 0);
    for (int row = 0; row < rows(); ++row) {
      entries_.push_back({row, 1});
      starts_.push_back(entries_.size());
    }
  }

  int add_column(double cost, std::span<const Entry> entries) {
    entries_.insert(entries_.end(), entries.begin(), entries.end());
    return end_column(cost);
  }

  /// The same, entry by entry.
  void add_entry(int row, double value) { entries_.emplace_back() = {row, value}; }
  int end_column(double cost) {
    costs_.push_back(cost);
    starts_.push_back(entries_.size());
    return columns() - 1;
  }

  void set_cost(int column, double cost) { costs_[column] = cost; }

  [[nodiscard]] int rows() const { return static_cast<int>(limits_.size()); }
  [[nodiscard]] int columns() const { return static_cast<int>(costs_.size()); }
  [[nodiscard]] std::span<const double> limits() const { return limits_; }
  [[nodiscard]] double cost(int column) const { return costs_[column]; }
  [[nodiscard]] std::span<const Entry> entries(int column) const {
    return {entries_.data() + starts_[column], entries_.data() + starts_[column + 1]};
  }
  /// The sum of the column's entries, each times its row's weight.
  [[nodiscard]] double weigh(int column, std::span<const double> weights) const {
    double sum = 0;
    for (const Entry& entry : entries(column)) {
      sum += weights[entry.row] * entry.value;
    }
    return sum;
  }

 private:
  std::vector<double> limits_;
  std::vector<double> costs_;
  std::vector<Entry> entries_;
  std::vector<std::size_t> starts_;
};

/// Rows that have been put into a ColumnLp, with their slacks.
struct NewRows {
  int first = 0;
  int count = 0;

  /// Where an earlier row or column stands now.
  [[nodiscard]] int renumbered(int earlier) const {
    return earlier < first ? earlier : earlier + count;
  }
  [[nodiscard]] bool contains(int row) const { return row >= first && row < first + count; }
};

/// The optimum of a ColumnLp whose rows may be broken at a penalty.
struct ColumnOptimum {
  struct Level {
    int column;
    double value;
  };

  std::vector<Level> basis;    ///< every column above 0 is here
  std::vector<double> prices;  ///< [row]: the change in cost per unit that its limit rises
  double shortfall = 0;        ///< by how much rows are broken
};

}  // namespace jsrin

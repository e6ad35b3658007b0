#pragma once

#include <vector>

#include "linear/block_lp.hpp"
#include "support/parallel.hpp"
#include "support/watch.hpp"

namespace jsrin {

/// The primal-dual hybrid gradient method, with reflected Halpern steps and diagonal
/// preconditioning. A step is one pass over the entries, so it suits LPs that are far too large for
/// a simplex, and of which a few digits are enough.
class PrimalDual {
 public:
  /// `lp` and `workers` must stay alive. `price_weight` is how far prices move against values, each
  /// in their scales.
  PrimalDual(BlockLp& lp, double price_weight, const Workers& workers = one_thread());

  /// Moves the LP's point toward the optimum, from a restart. Blocks then hold exactly, and rows
  /// nearly.
  void run(int steps, Watch& watch);

  /// As adapted by the runs so far.
  [[nodiscard]] double price_weight() const { return price_weight_; }
  struct Estimate {
    double cost;     ///< of the LP's point
    double penalty;  ///< for what it breaks of each row, at the row's price
  };
  [[nodiscard]] Estimate estimate() const;

 private:
  struct Variable {
    double value;
    double step;
    double inverse_step;
    double cost;
    double anchor;
    int end_entry;
  };
  struct Row {
    double step;
    double anchor;
    double limit;
  };
  /// The blocks that one thread moves.
  struct Part {
    int first_block;
    int end_block;
    std::vector<double> activities;  ///< [row], at its extrapolated values
    std::vector<double>
        thresholds;  ///< [variable of one block]: the price from which it is above 0
  };

  void restart();
  /// `kept` is the weight of the new point against the anchor. A run's last step is a plain one.
  template <bool kLast>
  void step(double kept);
  template <bool kLast>
  void move_values(Part& part, double kept);
  template <bool kLast>
  void move_prices(std::size_t first_row, std::size_t end_row, double kept);
  void finish_run();

  BlockLp* lp_;
  const Workers* workers_;
  double price_weight_;
  std::vector<Variable> variables_;
  std::vector<Row> rows_;
  std::vector<double> prices_;  ///< [row]
  std::vector<Part> parts_;
};

}  // namespace jsrin

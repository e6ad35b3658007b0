#include "linear/primal_dual.hpp"

#include <gtest/gtest.h>

#include <limits>

#include "linear/highs.hpp"
#include "support/random.hpp"

namespace jsrin {
namespace {

/// Blocks that compete for rows, each with a dear way out.
BlockLp draw_block_lp(int blocks, int rows, Random& random) {
  BlockLp lp;
  for (int row = 0; row < rows; ++row) {
    lp.add_row({random.uniform(0.5, 2) * blocks / rows, 0, 1});
  }
  for (int block = 0; block < blocks; ++block) {
    const double total = random.uniform(0.5, 2);
    for (int variable = 0; variable < 4; ++variable) {
      const int row = random.below(rows - 1);
      lp.add_entry(row, random.uniform(0.5, 1));
      lp.add_entry(row + 1, random.uniform(-0.2, 1));
      lp.add_variable(random.uniform(0, 3), 0, total);
    }
    lp.add_variable(10, total, total);
    lp.end_block(total, 0);
  }
  return lp;
}

double least_cost_by_highs(const BlockLp& lp) {
  constexpr double kFree = std::numeric_limits<double>::infinity();
  LinearModel model;
  for (const BlockLp::Row& row : lp.rows) {
    model.add_row({-kFree, row.limit});
  }
  int variable = 0;
  int entry = 0;
  for (const BlockLp::Block& block : lp.blocks) {
    const int sum = model.add_row({block.total, block.total});
    for (; variable < block.end_variable; ++variable) {
      model.add_variable({0, kFree, -lp.variables[variable].cost});
      model.rows[sum].terms.push_back({variable, 1});
      for (; entry < lp.variables[variable].end_entry; ++entry) {
        model.rows[lp.entries[entry].row].terms.push_back(
            {variable, lp.entries[entry].coefficient});
      }
    }
  }
  return -solve_lp(model).value().objective;
}

double estimate_after(BlockLp lp, int runs, const Workers& workers) {
  PrimalDual method(lp, 1, workers);
  Watch watch;
  for (int run = 0; run < runs; ++run) {
    method.run(40 + 20 * run, watch);
  }
  return method.estimate().cost + method.estimate().penalty;
}

TEST(PrimalDual, ReachesTheOptimumThatHighsFinds) {
  Random random(1);
  for (int round = 0; round < 20; ++round) {
    const BlockLp lp = draw_block_lp(30, 8, random);
    const double optimum = least_cost_by_highs(lp);
    EXPECT_NEAR(estimate_after(lp, 30, one_thread()), optimum, 1e-3 * optimum) << "round " << round;
  }
}

TEST(PrimalDual, TakesTheSameStepsOnTwoThreads) {
  Random random(1);
  const BlockLp lp = draw_block_lp(6000, 500, random);
  const double alone = estimate_after(lp, 1, one_thread());
  EXPECT_NEAR(estimate_after(lp, 1, Workers(2)), alone, 1e-9 * alone);
}

}  // namespace
}  // namespace jsrin

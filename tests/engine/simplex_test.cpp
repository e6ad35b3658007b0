#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "linear/column_solver.hpp"
#include "support/random.hpp"

namespace jsrin {
namespace {

constexpr double kPenalty = 1e6;

/// Whole numbers and zero limits make ties in every test of the simplex method.
double draw_figure(Random& random, bool degenerate, double low, double high) {
  const double value = random.uniform(low, high);
  return degenerate ? std::round(value) : value;
}

/// Row 0 has only positive entries, which keeps the LP bounded.
void add_random_columns(ColumnLp& lp, Random& random, bool degenerate, int count) {
  for (int column = 0; column < count; ++column) {
    std::vector<ColumnLp::Entry> entries{{0, 1}};
    for (int row = 1; row < lp.rows(); ++row) {
      if (random.chance(0.4)) {
        entries.push_back({row, draw_figure(random, degenerate, -1, 3)});
      }
    }
    lp.add_column(draw_figure(random, degenerate, -5, 2), entries);
  }
}

ColumnLp random_lp(Random& random, bool degenerate) {
  std::vector<double> limits{10};
  for (int rows = 1 + random.below(25); rows > 0; --rows) {
    limits.push_back(draw_figure(random, degenerate, 0, degenerate ? 1.5 : 5));
  }
  ColumnLp lp;
  lp.reset(limits);
  add_random_columns(lp, random, degenerate, 1 + random.below(40));
  return lp;
}

double cost_of(const ColumnLp& lp, const ColumnOptimum& optimum) {
  double cost = 0;
  for (const auto& [column, value] : optimum.basis) {
    cost += lp.cost(column) * value;
  }
  return cost;
}

void expect_same_as_highs(const ColumnLp& lp, const ColumnOptimum& ours) {
  ColumnOptimum theirs;
  ASSERT_TRUE(solve_with_highs(lp, kPenalty, theirs));
  EXPECT_NEAR(ours.shortfall, 0, 1e-9);
  EXPECT_NEAR(cost_of(lp, ours), cost_of(lp, theirs), 1e-6);
  for (const ColumnOptimum* optimum : {&ours, static_cast<const ColumnOptimum*>(&theirs)}) {
    double dual = 0;
    for (int row = 0; row < lp.rows(); ++row) {
      dual += optimum->prices[row] * lp.limits()[row];
    }
    EXPECT_NEAR(dual, cost_of(lp, ours), 1e-5);
  }
}

TEST(DenseSimplex, AgreesWithHighsFromAnyStartAndAfterNewColumns) {
  DenseSimplex simplex;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool degenerate = seed % 2 == 0;
    ColumnLp lp = random_lp(random, degenerate);
    std::vector<int> basis;
    for (int count = random.below(lp.rows()); count > 0; --count) {
      basis.push_back(random.below(lp.columns()));
    }
    simplex.start(lp, basis);
    for (int round = 0; round < 2; ++round) {
      ColumnOptimum optimum;
      ASSERT_TRUE(simplex.solve(lp, kPenalty, optimum));
      expect_same_as_highs(lp, optimum);
      add_random_columns(lp, random, degenerate, 5);
    }
  }
}

TEST(DenseSimplex, DrivesOutAnUnwantedColumnByDualPivotsAlone) {
  int needed_no_primal_pivot = 0;
  constexpr int kSeeds = 100;
  for (int seed = 0; seed < kSeeds; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    ColumnLp lp = random_lp(random, false);
    DenseSimplex simplex;
    ColumnOptimum optimum;
    simplex.start(lp, {});
    ASSERT_TRUE(simplex.solve(lp, kPenalty, optimum));
    std::vector<int> basis;
    for (const auto& [column, value] : optimum.basis) {
      basis.push_back(column);
    }
    std::vector<char> unwanted(lp.columns());
    const int last = std::max(lp.rows(), std::ranges::max(basis));
    unwanted[last] = 1;
    simplex.start(lp, basis, unwanted);
    const std::uint64_t before = simplex.pivots();
    lp.set_cost(last, kPenalty);
    ASSERT_TRUE(simplex.solve(lp, kPenalty, optimum));
    expect_same_as_highs(lp, optimum);
    needed_no_primal_pivot += simplex.pivots() == before ? 1 : 0;
  }
  // The dual pivots have a limit, which a small LP may reach.
  EXPECT_GE(needed_no_primal_pivot, kSeeds * 9 / 10);
}

ColumnLp without_rows(const ColumnLp& whole, NewRows rows) {
  std::vector<double> limits(whole.limits().begin(), whole.limits().end());
  limits.erase(limits.begin() + rows.first, limits.begin() + rows.first + rows.count);
  ColumnLp part;
  part.reset(limits);
  for (int column = whole.rows(); column < whole.columns(); ++column) {
    std::vector<ColumnLp::Entry> entries;
    for (const auto& [row, value] : whole.entries(column)) {
      if (!rows.contains(row)) {
        entries.push_back({row < rows.first ? row : row - rows.count, value});
      }
    }
    part.add_column(whole.cost(column), entries);
  }
  return part;
}

TEST(DenseSimplex, AgreesWithHighsAfterNewRowsAnywhere) {
  DenseSimplex simplex;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const ColumnLp whole = random_lp(random, seed % 2 == 0);
    const int first = 1 + random.below(whole.rows() - 1);
    const NewRows added{first, 1 + random.below(whole.rows() - first)};
    const ColumnLp part = without_rows(whole, added);
    ColumnOptimum optimum;
    simplex.start(part, {});
    ASSERT_TRUE(simplex.solve(part, kPenalty, optimum));
    simplex.add_rows(whole, added);
    ASSERT_TRUE(simplex.solve(whole, kPenalty, optimum));
    expect_same_as_highs(whole, optimum);
  }
}

TEST(DenseSimplex, SolvesBealesCyclingExample) {
  ColumnLp lp;
  lp.reset(std::vector<double>{0, 0, 1});
  using Entries = std::vector<ColumnLp::Entry>;
  lp.add_column(-0.75, Entries{{0, 0.25}, {1, 0.5}});
  lp.add_column(150, Entries{{0, -60}, {1, -90}});
  lp.add_column(-0.02, Entries{{0, -0.04}, {1, -0.02}, {2, 1}});
  lp.add_column(6, Entries{{0, 9}, {1, 3}});
  DenseSimplex simplex;
  simplex.start(lp, {});
  ColumnOptimum optimum;
  ASSERT_TRUE(simplex.solve(lp, kPenalty, optimum));
  EXPECT_NEAR(cost_of(lp, optimum), -0.05, 1e-12);
}

TEST(DenseSimplex, ReportsByHowMuchRowsCannotHold) {
  // x ≤ 1 and x ≥ 3.
  ColumnLp lp;
  lp.reset(std::vector<double>{1, -3});
  lp.add_column(1, std::vector<ColumnLp::Entry>{{0, 1}, {1, -1}});
  DenseSimplex simplex;
  simplex.start(lp, {});
  ColumnOptimum optimum;
  ASSERT_TRUE(simplex.solve(lp, kPenalty, optimum));
  EXPECT_NEAR(optimum.shortfall, 2, 1e-9);
}

TEST(ColumnSolver, FallsBackToHighs) {
  // The only pivot is too small for the dense simplex.
  ColumnLp lp;
  lp.reset(std::vector<double>{5e-3});
  lp.add_column(-1, std::vector<ColumnLp::Entry>{{0, 5e-9}});
  ColumnOptimum optimum;
  DenseSimplex simplex;
  simplex.start(lp, {});
  ASSERT_FALSE(simplex.solve(lp, kPenalty, optimum));
  ColumnSolver solver;
  solver.start(lp, {});
  ASSERT_TRUE(solver.solve(lp, kPenalty, optimum));
  EXPECT_NEAR(cost_of(lp, optimum), -1e6, 1);
}

}  // namespace
}  // namespace jsrin

#include "linear/highs.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "linear/scaled_model.hpp"

namespace jsrin {
namespace {

/// Maximise 3x + 2y under x + y <= 4.5 and x - y <= 1.
LinearModel two_variables(double unit, bool integer) {
  LinearModel model;
  const int x = model.add_variable({0, 10, 3 * unit, integer});
  const int y = model.add_variable({0, 10, 2 * unit, integer});
  model.add_row({-HUGE_VAL, 4.5, {{x, 1}, {y, 1}}});
  model.add_row({-HUGE_VAL, 1, {{x, 1}, {y, -1}}});
  return model;
}

TEST(Highs, GivesValuesAndPricesInAnyUnit) {
  for (const double unit : {1e-12, 1.0, 1e15}) {
    const LpOptimum optimum = solve_lp(two_variables(unit, true)).value();
    EXPECT_NEAR(optimum.objective / unit, 11.75, 1e-9);
    EXPECT_NEAR(optimum.values[0], 2.75, 1e-9);
    EXPECT_NEAR(optimum.prices[0] / unit, 2.5, 1e-9);
    EXPECT_NEAR(optimum.prices[1] / unit, 0.5, 1e-9);
  }
}

TEST(Highs, ProvesAnIntegerOptimumInAnyUnit) {
  for (const double unit : {1e-12, 1.0, 1e15}) {
    const MipResult result = solve_mip(two_variables(unit, true));
    EXPECT_TRUE(result.finished);
    EXPECT_NEAR(result.bound / unit, 10, 1e-6);
    EXPECT_NEAR(result.values.at(0), 2, 1e-6);
  }
}

TEST(Highs, TakesAMipWithoutIntegers) {
  EXPECT_NEAR(solve_mip(two_variables(1, false)).bound, 11.75, 1e-9);
}

TEST(Highs, TellsOfNoSolution) {
  LinearModel model = two_variables(1, true);
  model.add_row({5, HUGE_VAL, {{0, 1}}});
  EXPECT_FALSE(solve_lp(model).has_value());
  EXPECT_EQ(solve_mip(model).bound, -HUGE_VAL);
}

TEST(Highs, TakesAModelWithoutVariables) {
  LinearModel model;
  model.add_row({0, 1});
  EXPECT_EQ(solve_lp(model).value().prices.size(), 1U);
  model.add_row({1, 2});
  EXPECT_FALSE(solve_lp(model).has_value());
}

TEST(Highs, ClaimsNoFalseBoundWithoutTime) {
  EXPECT_GE(solve_mip(two_variables(1, true), {.seconds = 0, .start = {0, 0}}).bound, 10 - 1e-6);
}

TEST(ScaledModel, PolishingRoundsIntegersAndRefitsTheRest) {
  LinearModel model;
  const int open = model.add_variable({0, 1, -1, true});
  const int flow = model.add_variable({0, 4e9, 1e-9});
  model.add_row({-HUGE_VAL, 0, {{flow, 1}, {open, -3e9}}});
  const ScaledModel scaled(model);
  const std::vector<double> values =
      scaled.to_original(scaled.polish(scaled.to_scaled({0.9999, 2.9e9})));
  EXPECT_EQ(values[open], 1);
  EXPECT_NEAR(values[flow], 3e9, 1);
}

}  // namespace
}  // namespace jsrin

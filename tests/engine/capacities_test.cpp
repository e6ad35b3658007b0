#include <gtest/gtest.h>

#include "ledger/ledger.hpp"

namespace jsrin {
namespace {

constexpr double kLinkActivation = 25;

TEST(Capacities, TheLedgerPaysAFixedCostOnceAndGetsItBack) {
  const Problem problem{Instance(InstanceData{
      .alpha = 100,
      .nodes = {{.id = "home"}, {.id = "dc", .capacity = 9, .cloud = true}, {.id = "other"}},
      .links = {{.from = "home", .to = "dc", .capacity = 9, .activation = kLinkActivation},
                {"other", "dc", 9}},
      .slices = {{"all"}},
      .users = {{"one", "all", "home", 1}, {"two", "all", "home", 1}}})};
  Solution solution = empty_solution(problem);
  Ledger ledger(problem, solution);
  const Route route{{0, kNone, 0}, {1, 0, problem.users[0].work}};
  const double unit = problem.scale.energy;
  EXPECT_DOUBLE_EQ(ledger.admit(0, route) * unit, 100 - kLinkActivation);
  EXPECT_DOUBLE_EQ(ledger.admit(1, route) * unit, 100);
  EXPECT_DOUBLE_EQ(ledger.reject(0) * unit, -100);
  EXPECT_DOUBLE_EQ(ledger.reject(1) * unit, kLinkActivation - 100);
}

}  // namespace
}  // namespace jsrin

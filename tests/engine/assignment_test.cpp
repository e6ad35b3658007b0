#include "solvers/search/assignment.hpp"

#include <gtest/gtest.h>

namespace jsrin {
namespace {

TEST(Assignment, FindsAPackingThatFillsEveryBinExactly) {
  constexpr int kBins = 6;
  Random random(1);
  Assignments problem{.rooms = std::vector<double>(kBins), .prices = std::vector<double>(kBins)};
  for (int item = 0; item < 5 * kBins; ++item) {
    const int first = item * kBins;
    const double size = 5.0 + random.below(20);
    problem.items.push_back({first, first + kBins, first});
    problem.rooms[item % kBins] += size;
    for (int bin = 0; bin < kBins; ++bin) {
      problem.options.push_back({bin, random.uniform(0, 10), size});
    }
  }
  pack(problem, 1, 200'000, random, {});
  std::vector<double> loads(kBins);
  for (const Assignments::Item& item : problem.items) {
    loads[problem.options[item.chosen].bin] += problem.options[item.chosen].size;
  }
  EXPECT_EQ(loads, problem.rooms);
}

TEST(Assignment, GivesTheScarceBinToTheItemThatGainsMost) {
  Random random(1);
  Assignments problem{.items = {{0, 2, 0}, {2, 4, 2}},
                      .options = {{0, 0, 1}, {1, 1, 1}, {0, 0, 1}, {1, 3, 1}},
                      .rooms = {1, 2},
                      .prices = {0, 0}};
  pack(problem, 1, 10'000, random, {});
  EXPECT_EQ(problem.items[0].chosen, 1);
  EXPECT_EQ(problem.items[1].chosen, 2);
}

}  // namespace
}  // namespace jsrin

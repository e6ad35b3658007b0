#include "ledger/leftover.hpp"

#include <gtest/gtest.h>

#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"
#include "solvers/search/search.hpp"

namespace jsrin {
namespace {

Solution greedy_plan(const Problem& problem) {
  const SolveOptions options{.threads = 1};
  Run run(problem, options);
  Search(run).start_from(empty_solution(problem));
  return run.best();
}

TEST(Leftover, HoldsTheRoutesThatLeftAndNothingThatTheLedgerCannot) {
  int placed = 0;
  testing::for_each_model(1, {.nodes = 6, .users = 12}, [&](const Instance& instance) {
    const Problem problem(instance);
    Solution solution = greedy_plan(problem);
    const std::vector<int> users{0, 1, 2, 5, 7, 8};
    Solution earlier = routes_of(solution, users);
    Ledger ledger(problem, solution);
    for (const int user : users) {
      ledger.reject(user);
    }
    const Problem part = leftover_for(ledger, users);
    earlier.shares = empty_solution(part).shares;
    EXPECT_TRUE(is_feasible(part, earlier));

    const Solution found = greedy_plan(part);
    for (std::size_t member = 0; member < users.size(); ++member) {
      ledger.admit(users[member], found.routes[member]);
      placed += found.routes[member].empty() ? 0 : 1;
    }
    EXPECT_TRUE(is_feasible(problem, solution));
  });
  EXPECT_GT(placed, 100);
}

}  // namespace
}  // namespace jsrin

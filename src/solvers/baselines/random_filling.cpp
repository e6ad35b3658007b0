#include "solvers/baselines/random_filling.hpp"

#include <atomic>

#include "solvers/baselines/random_filler.hpp"

namespace jsrin {

Solution random_filling(Run& run) {
  const Problem& problem = run.problem();
  Solution solution = empty_solution(problem);
  std::atomic<bool> stopped = false;
  const std::vector<CostsToGo> hops = count_hops(problem);
  PoolLoads pools = no_pool_loads(problem);
  // Where slices draw on the same pools, they take turns.
  (problem.has_pools() ? one_thread() : run.workers_for_pass())
      .run(problem.slice_count(), [&](int slice, int) {
        if (run.out_of_time()) {
          stopped = true;
          return;
        }
        Room room(problem, slice, solution.shares[slice], &pools);
        RandomFiller filler(problem, Random(run.options().seed, slice), run.watch());
        for (const int user : problem.slices[slice].users) {
          solution.routes[user] = filler.place(problem.users[user], room, hops);
          room.book(problem.users[user], solution.routes[user]);
          if (filler.stopped()) {
            stopped = true;
            return;
          }
        }
      });
  if (stopped) {
    run.note("random was stopped before it had tried every user");
  }
  return solution;
}

}  // namespace jsrin

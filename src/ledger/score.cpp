#include "ledger/score.hpp"

#include <algorithm>

#include "ledger/awake_set.hpp"
#include "ledger/room.hpp"
#include "ledger/route_cost.hpp"

namespace jsrin {

Score score_of(const Problem& problem, const Solution& solution) {
  Score score;
  AwakeSet awake(problem);
  for (int position = 0; position < problem.user_count(); ++position) {
    if (const Route& route = solution.routes[position]; !route.empty()) {
      score.energy += route_cost(problem, problem.users[position], route) +
                      awake.add(problem.users[position], route);
      score.worth += problem.users[position].worth;
      ++score.accepted;
    } else if (const Problem::User& user = problem.users[position];
               user.has_path && user.worth > 0) {
      score.least_left_out = std::min(score.least_left_out, user.worth);
    }
  }
  score.activation = awake.activation();
  return score;
}

bool is_feasible(const Problem& problem, const Solution& solution) {
  PoolLoads pools = no_pool_loads(problem);
  std::vector<Room> rooms;
  rooms.reserve(solution.shares.size());
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    rooms.emplace_back(problem, slice, solution.shares[slice], &pools);
  }
  for (int position = 0; position < problem.user_count(); ++position) {
    const Problem::User& user = problem.users[position];
    const Route& route = solution.routes[position];
    rooms[user.slice].book(user, route);
    if (rooms[user.slice].is_overbooked(user, route, kSolutionMargin) ||
        !(route_delay(problem, user, route) <= user.max_delay * (1 + kSolutionMargin))) {
      return false;
    }
  }
  return true;
}

}  // namespace jsrin

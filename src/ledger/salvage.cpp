#include "ledger/salvage.hpp"

#include <vector>

#include "ledger/room.hpp"
#include "ledger/route_cost.hpp"

namespace jsrin {

Solution salvage(const Problem& problem, const Solution& solution) {
  Solution kept{solution.shares, std::vector<Route>(problem.users.size())};
  PoolLoads pools = no_pool_loads(problem);
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    const Room empty = Room::widest(problem, slice);
    Room room(problem, slice, kept.shares[slice], &pools);
    for (const int position : problem.slices[slice].users) {
      const Problem::User& user = problem.users[position];
      const Route& route = solution.routes[position];
      room.book(user, route);
      if (room.is_overbooked(user, route, kSalvageMargin) || !empty.holds(user, route) ||
          !meets_budget(problem, user, route)) {
        room.book(user, route, -1);
      } else {
        kept.routes[position] = route;
      }
    }
  }
  return kept;
}

}  // namespace jsrin

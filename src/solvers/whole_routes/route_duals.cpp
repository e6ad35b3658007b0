#include "solvers/whole_routes/route_duals.hpp"

#include <algorithm>
#include <functional>

namespace jsrin {

double RouteDuals::profit(const Problem& problem) const {
  std::vector<double> incomes(problem.capacities.size());
  for (const std::vector<double>& of_slice : rooms) {
    std::ranges::transform(incomes, of_slice, incomes.begin(), std::plus());
  }
  for (const std::vector<Linking>& of_user : linking) {
    for (const Linking& limit : of_user) {
      incomes[limit.node] += limit.dual;
    }
  }
  double total = 0;
  for (int capacity = 0; capacity < problem.capacity_count(); ++capacity) {
    const double gain = incomes[capacity] - problem.capacities[capacity].fixed_cost;
    if (waking[capacity] == Waking::awake || (waking[capacity] == Waking::undecided && gain > 0)) {
      total += gain;
    }
  }
  return total;
}

}  // namespace jsrin

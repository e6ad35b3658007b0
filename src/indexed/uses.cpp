#include "indexed/uses.hpp"

namespace jsrin {

std::span<const CapacityUse> total_uses(const Problem& problem, const Problem::User& user,
                                        std::span<const Hop> route) {
  thread_local std::vector<CapacityUse> loads;
  thread_local std::vector<int> positions;  // [capacity]: in `loads`, unless it is stale
  loads.clear();
  positions.resize(std::max(positions.size(), problem.capacities.size()));
  for_each_use(problem, user, route, [&](int capacity, double amount) {
    int& position = positions[capacity];
    if (position >= std::ssize(loads) || loads[position].capacity != capacity) {
      position = static_cast<int>(loads.size());
      loads.push_back({capacity, 0});
    }
    loads[position].amount += amount;
  });
  return loads;
}

}  // namespace jsrin

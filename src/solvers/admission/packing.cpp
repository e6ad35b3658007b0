#include "solvers/admission/packing.hpp"

#include <algorithm>

#include "indexed/derived.hpp"

namespace jsrin {
namespace {

/// A unit of work is worth this many links, so that it is the small users who wait for room.
constexpr double kWorthOfWork = 10;
constexpr double kPackingHeat = 1;

/// Each link and each typical use of a resource costs the same, and nothing else costs anything,
/// which keeps routes short. Any user is worth more than all the energy.
Problem packing_problem(const Problem& problem) {
  double most_energy = problem.total_rate * problem.node_count();
  const auto is_limited = [&](int capacity) {
    return problem.given_resource(capacity) != kNone && problem.capacities[capacity].is_divided;
  };
  for (int capacity = 0; capacity < problem.wakeable_count; ++capacity) {
    most_energy += is_limited(capacity)
                       ? std::min(problem.most_loads[capacity], problem.capacities[capacity].size)
                       : 0;
  }
  Problem packing = revalued(problem, 0, [&](const Problem::User& user) {
    return 2 * most_energy + kWorthOfWork * user.work;
  });
  for (int link = 0; link < packing.link_count(); ++link) {
    packing.capacities[packing.bandwidth_of(link)].unit_cost = 1;
  }
  for (int capacity = 0; capacity < problem.wakeable_count; ++capacity) {
    packing.capacities[capacity].unit_cost = is_limited(capacity) ? 1 : 0;
  }
  packing.least_energy_step = 1;
  return packing;
}

}  // namespace

Packing::Packing(Run& run, const Problem& problem, std::uint64_t attempt)
    : problem_(std::make_shared<const Problem>(packing_problem(problem))),
      run_(run, *problem_, 1),
      search_(run_, attempt) {
  run_.accept_any_full_plan();
}

void Packing::press(double effort, const Budget& budget) {
  search_.anneal({.heat = kPackingHeat, .effort = effort, .polished = false, .pressing = true},
                 budget);
}

}  // namespace jsrin

#include "solvers/formulations/formulation.hpp"

#include <algorithm>

#include "ledger/awake_set.hpp"
#include "ledger/room.hpp"

namespace jsrin {
namespace {

bool stands_for(const Formulation::Choice& choice, const Route& route) {
  const bool long_enough = choice.crossed.empty() ? choice.route.size() == route.size()
                                                  : choice.route.size() >= route.size();
  return long_enough &&
         std::equal(route.begin(), route.end(), choice.route.begin(),
                    [](const Hop& left, const Hop& right) { return left.node == right.node; });
}

Room room_of(const Problem& problem, const std::vector<Route>& routes, int slice) {
  Room room(problem, slice, 0);
  for (const int user : problem.slices[slice].users) {
    room.book(problem.users[user], routes[user]);
  }
  return room;
}

/// The least shares that hold the loads. A solver's own are only good to its tolerance, which on a
/// very large capacity is a whole load.
std::vector<double> shares_for_loads(const Problem& problem, const std::vector<Route>& routes) {
  std::vector<double> shares;
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    const double least = room_of(problem, routes, slice).least_share();
    shares.push_back(std::min(std::max(problem.slices[slice].min_share, least), 1.0));
  }
  return shares;
}

}  // namespace

std::vector<double> Formulation::encode(const Problem& problem, const Solution& solution) const {
  std::vector<double> values(model.variables.size());
  const auto set = [&](int variable, double value) {
    if (variable != kNone) {
      values[variable] = value;
    }
  };
  for (std::size_t slice = 0; slice < shares.size(); ++slice) {
    set(shares[slice], solution.shares[slice]);
  }
  Solution encoded = empty_solution(problem);
  for (std::size_t user = 0; user < choices.size(); ++user) {
    const Route& route = solution.routes[user];
    const auto choice = std::find_if(choices[user].begin(), choices[user].end(),
                                     [&](const Choice& each) { return stands_for(each, route); });
    if (route.empty() || choice == choices[user].end()) {
      continue;
    }
    encoded.routes[user] = route;
    set(admitted[user], 1);
    set(choice->taken, 1);
    for (std::size_t hop = 0; hop < route.size(); ++hop) {
      set(choice->work[hop], route[hop].work);
      set(choice->crossed.empty() ? kNone : choice->crossed[hop], 1);
    }
    for_each_use(problem, problem.users[user], route,
                 [&](int capacity, double /*amount*/) { set(awake[capacity], 1); });
  }
  const AwakeSet awake_set(problem, encoded);
  for (int capacity = 0; capacity < std::ssize(further_servers); ++capacity) {
    set(further_servers[capacity], std::max(0, awake_set.servers(capacity) - 1));
  }
  for (auto draw = pool_draws.begin(); draw != pool_draws.end();) {
    const int slice = draw->slice;
    const Room room = room_of(problem, encoded.routes, slice);
    for (; draw != pool_draws.end() && draw->slice == slice; ++draw) {
      set(draw->variable, room.above_minimum(draw->capacity));
    }
  }
  return values;
}

Solution Formulation::decode(const Problem& problem, const std::vector<double>& values) const {
  const auto is_off = [&](int binary) { return binary != kNone && values[binary] < 0.5; };
  Solution solution = empty_solution(problem);
  for (std::size_t user = 0; user < choices.size(); ++user) {
    const auto choice = std::find_if(choices[user].begin(), choices[user].end(),
                                     [&](const Choice& each) { return !is_off(each.taken); });
    if (choice == choices[user].end()) {
      continue;
    }
    for (std::size_t position = 0; position < choice->route.size(); ++position) {
      if (!choice->crossed.empty() && is_off(choice->crossed[position])) {
        break;
      }
      Hop hop = choice->route[position];
      if (choice->work[position] != kNone && !is_off(awake[hop.node])) {
        hop.work = values[choice->work[position]];
      }
      solution.routes[user].push_back(hop);
    }
  }
  tidy(problem, solution);
  solution.shares = shares_for_loads(problem, solution.routes);
  return solution;
}

}  // namespace jsrin

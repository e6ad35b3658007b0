#include "solvers/formulations/formulation.hpp"

#include <algorithm>

#include "ledger/awake_set.hpp"
#include "ledger/room.hpp"
#include "ledger/route_cost.hpp"

namespace jsrin {
namespace {

bool stands_for(const Formulation::Choice& choice, const Route& route) {
  const bool long_enough = choice.crossed.empty() ? choice.route.size() == route.size()
                                                  : choice.route.size() >= route.size();
  return long_enough &&
         std::equal(route.begin(), route.end(), choice.route.begin(),
                    [](const Hop& left, const Hop& right) { return left.node == right.node; });
}

using Flow = Formulation::Flow;

std::span<const Flow::Step> steps_from(const Flow& flow, int node, int leg) {
  const auto place_of = [](const Flow::Step& step) { return std::pair(step.leg, step.node); };
  return {std::ranges::lower_bound(flow.steps, std::pair(leg, node), {}, place_of),
          std::ranges::upper_bound(flow.steps, std::pair(leg, node), {}, place_of)};
}

/// The binaries that are 1 for the route. None if it takes a step that the flow lacks.
std::vector<int> binaries_of(const Problem& problem, const Problem::User& user, const Flow& flow,
                             const Route& route) {
  if (user.earlier != kNone && !is_move(problem, user, route)) {
    return std::vector{flow.stays};
  }
  std::vector<int> binaries{flow.moved};
  bool is_whole = true;
  int node = user.has_access ? kNone : user.node;
  const auto take = [&](const Hop& hop, int leg) {
    const std::span<const Flow::Step> steps = steps_from(flow, std::exchange(node, hop.node), leg);
    const auto step = std::ranges::find(steps, hop.link, &Flow::Step::link);
    is_whole = is_whole && step != steps.end();
    binaries.push_back(is_whole ? step->variable : kNone);
  };
  if (user.has_access) {
    take(route.front(), 0);
  }
  for_each_step(route, take);
  binaries.resize(is_whole ? binaries.size() : 0);
  return binaries;
}

/// Follows the steps that are taken, and leaves out their loops. Empty if they lead to no end.
Route route_of(const Problem& problem, const Problem::User& user, const Flow& flow,
               std::vector<char>& is_taken) {
  if (flow.stays != kNone && is_taken[flow.stays] != 0) {
    return earlier_chain_route(problem, user);
  }
  const Chain& chain = problem.chain_of(user);
  const auto take_step = [&](int node, int leg) -> const Flow::Step* {
    const std::span<const Flow::Step> steps = steps_from(flow, node, leg);
    const auto step = std::ranges::find_if(steps, [&](const Flow::Step& each) {
      return std::exchange(is_taken[each.variable], 0) != 0;
    });
    return step == steps.end() ? nullptr : &*step;
  };
  Route route{{user.node, kNone, 0}};
  if (const Flow::Step* way = take_step(kNone, 0)) {
    route.front() = {problem.other_end(way->link, user.node), way->link, 0};
  } else if (user.has_access) {
    return {};
  }
  std::ptrdiff_t leg_start = 0;
  for (int leg = 0;
       leg < chain.length() || (chain.to() != kNone && route.back().node != chain.to());) {
    const int node = route.back().node;
    const Flow::Step* step = take_step(node, leg);
    if (step == nullptr) {
      return {};
    }
    if (step->link == kNone) {
      leg_start = std::ssize(route);
      route.push_back({node, kNone, chain.work(leg++)});
    } else {
      route.push_back({problem.other_end(step->link, node), step->link, 0});
      route.erase(
          std::ranges::find(route.begin() + leg_start, route.end(), route.back().node, &Hop::node) +
              1,
          route.end());
    }
  }
  return route;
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
  // These two return whether the model has the route.
  const auto set_choice = [&](const std::vector<Choice>& own, const Route& route) {
    const auto choice =
        std::ranges::find_if(own, [&](const Choice& each) { return stands_for(each, route); });
    if (choice == own.end()) {
      return false;
    }
    set(choice->taken, 1);
    for (std::size_t hop = 0; hop < route.size(); ++hop) {
      set(choice->work[hop], route[hop].work);
      set(choice->crossed.empty() ? kNone : choice->crossed[hop], 1);
    }
    return true;
  };
  const auto set_flow = [&](const Problem::User& user, const Flow& flow, const Route& route) {
    const std::vector<int> binaries = binaries_of(problem, user, flow, route);
    for (const int binary : binaries) {
      set(binary, 1);
    }
    return !binaries.empty();
  };
  Solution encoded = empty_solution(problem);
  for (std::size_t user = 0; user < choices.size(); ++user) {
    const Route& route = solution.routes[user];
    const Problem::User& own = problem.users[user];
    if (route.empty() ||
        !(own.has_chain() ? set_flow(own, flows[user], route) : set_choice(choices[user], route))) {
      continue;
    }
    encoded.routes[user] = route;
    set(admitted[user], 1);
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
  std::vector<char> is_taken(values.size());
  std::ranges::transform(values, is_taken.begin(),
                         [](double value) { return value > 0.5 ? 1 : 0; });
  Solution solution = empty_solution(problem);
  for (std::size_t user = 0; user < choices.size(); ++user) {
    if (problem.users[user].has_chain() && admitted[user] != kNone && !is_off(admitted[user])) {
      solution.routes[user] = route_of(problem, problem.users[user], flows[user], is_taken);
    }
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

#include "solvers/search/moves/neighbourhood.hpp"

#include <algorithm>

namespace jsrin {
namespace {

/// A walk to a node that is wanted gives up after this many steps.
constexpr int kStepsToNearbyNode = 10;
/// A chain leaves its last user's route with this chance.
constexpr double kChanceOfSideStep = 0.3;
/// Nodes that the relaxation has no hope for are woken with this chance.
constexpr double kChanceOfLongShot = 0.1;
/// Each kind of move on a node is made this often for each node's worth of users, and the next
/// figure more.
constexpr double kNodeMoves = 0.6;
constexpr double kUsersInPlainMove = 6;
/// A beacon reaches this many times the nodes that an awake one serves on average, and a few more.
constexpr int kBeaconSpread = 2;
constexpr int kFewestBeaconNodes = 4;
constexpr int kMostBeaconNodes = 500;

}  // namespace

int step_from(const Trial& trial, int node, Random& random) {
  const Shortlists& network = trial.guide().shortlists();
  auto arcs = random.chance(0.5) ? network.arcs_from(node) : network.arcs_into(node);
  if (arcs.empty()) {
    arcs = network.arcs_from(node).empty() ? network.arcs_into(node) : network.arcs_from(node);
  }
  const int next = arcs.empty() ? node : random.pick(arcs).head;
  return trial.region().holds(next) ? next : node;
}

int wander_from(const Trial& trial, int node, int most_steps, Random& random) {
  for (int steps = random.below(most_steps + 1); steps > 0; --steps) {
    node = step_from(trial, node, random);
  }
  return node;
}

int nearby_node(const Trial& trial, int node, bool awake, Random& random) {
  const bool any = awake || random.chance(kChanceOfLongShot);
  for (int steps = -random.below(3); steps < kStepsToNearbyNode; ++steps) {
    const Capacity& found = trial.problem().capacities[node];
    if (steps >= 0 && found.fixed_cost > 0 && found.size > 0 &&
        trial.ledger().awake().contains(node) == awake &&
        (any || trial.guide().advice().promising[node] != 0)) {
      return node;
    }
    node = step_from(trial, node, random);
  }
  return kNone;
}

void evict_chain(Trial& trial, int slice, int node, int count, Random& random) {
  for (int tries = 3 * count + 2; count > 0 && tries > 0; --tries) {
    const std::vector<int>& visitors = trial.visitors().of(slice, node);
    if (visitors.empty() || !trial.evict(random.pick(visitors))) {
      node = step_from(trial, node, random);
      continue;
    }
    --count;
    const std::span<const Hop> route = trial.last_route();
    node = route.empty() || random.chance(kChanceOfSideStep) ? step_from(trial, node, random)
                                                             : random.pick(route).node;
  }
}

void open_for_gainers(Trial& trial, int node, Random& random) {
  const Problem& problem = trial.problem();
  const int reach =
      std::min(kMostBeaconNodes,
               kFewestBeaconNodes + kBeaconSpread * problem.node_count() / trial.awake_count());
  const Beacon& beacon = trial.open(node, reach);
  const Prices& prices = trial.guide().advice().prices;
  // Charges show what a user's leaving is worth to those who could take its place.
  const double weight = random.uniform();
  for (int group = 0; group < trial.visitors().groups(); ++group) {
    double room = trial.ledger().room(group).left(node);
    std::size_t seen = 0;
    for (const int near : beacon.found()) {
      for (const int position : trial.visitors().of(group, near)) {
        const Problem::User& user = problem.users[position];
        if (room <= 0 || ++seen > kMostUsersToMoveOff) {
          break;
        }
        if (user.node != near) {
          continue;
        }
        const Route& route = trial.ledger().route(position);
        double now = route.empty() ? user.worth : route_cost(problem, user, route);
        for (const Hop& hop : route) {
          now += weight * hop.work * prices.slices[user.slice].duals[hop.node];
        }
        if (work_energy(problem, node, user.work) + user.rate * beacon.energy_from(near) < now &&
            trial.evict(position)) {
          room -= user.work;
        }
      }
    }
  }
}

double chance_of_node_move(const Trial& trial) {
  const Problem& problem = trial.problem();
  const bool any = std::ranges::any_of(problem.computing(),
                                       [](const Capacity& node) { return node.fixed_cost > 0; });
  return any ? kNodeMoves / (kUsersInPlainMove +
                             static_cast<double>(problem.user_count()) / trial.awake_count())
             : 0;
}

}  // namespace jsrin

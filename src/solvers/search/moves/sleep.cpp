#include <algorithm>
#include <climits>

#include "ledger/route_cost.hpp"
#include "solvers/search/moves/move.hpp"
#include "solvers/search/moves/neighbourhood.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// The neighbours may have to make room.
constexpr double kChanceOfStirring = 0.5;
constexpr double kChanceOfSubstitute = 0.5;
/// A walk to a node that is wanted gives up after this many steps.
constexpr int kStepsToNearbyNode = 10;
/// Nodes that the relaxation has no hope for are woken with this chance.
constexpr double kChanceOfLongShot = 0.1;
/// The move is made this often for each node's worth of users.
constexpr double kNodeMoves = 0.6;
/// What any move costs, however few users it takes out.
constexpr double kUsersInPlainMove = 6;
constexpr std::size_t kMostUsersToMoveOff = 2000;
/// A beacon reaches this many times the nodes that an awake one serves on average, and a few more.
constexpr int kBeaconSpread = 2;
constexpr int kFewestBeaconNodes = 4;
constexpr int kMostBeaconNodes = 500;

/// Whether the node has a server that costs anything, and is awake or else asleep.
bool has_server(const Trial& trial, int node, bool awake) {
  const Capacity& row = trial.problem().capacities[node];
  const int servers = trial.ledger().awake().servers(node);
  const int free_servers = row.fixed_cost > 0 ? 0 : 1;
  return row.size > 0 &&
         (awake ? servers > free_servers : std::max(servers, free_servers) < row.servers);
}

/// A node near `node` that has such a server, and for one that sleeps is promising; or kNone.
int nearby_node(const Trial& trial, int node, bool awake, Random& random) {
  const bool any = awake || random.chance(kChanceOfLongShot);
  for (int steps = -random.below(3); steps < kStepsToNearbyNode; ++steps) {
    if (steps >= 0 && has_server(trial, node, awake) &&
        (any || trial.guide().advice().promising[node] != 0)) {
      return node;
    }
    node = step_from(trial, node, random);
  }
  return kNone;
}

/// If the user did all its work there.
double energy_at_beacon(const Trial& trial, const Problem::User& user, int start,
                        const Beacon& beacon) {
  const Problem& problem = trial.problem();
  const double energy =
      work_energy(problem, beacon.node(), user.work) + user.rate * beacon.energy_from(start);
  if (!user.has_chain()) {
    return energy;
  }
  const Chain& chain = problem.chain_of(user);
  const Guide::ChainCosts& ahead = trial.guide().chain_costs(problem.type_of(user));
  return chain.length() == 0 ? kInfinity
                             : energy + user.work * ahead.from(beacon.node(), chain.length(), 0);
}

/// Opens the node, and takes out about as many of the users who would spend less there as it holds.
void open_for_gainers(Trial& trial, int node, Random& random) {
  const Problem& problem = trial.problem();
  const int reach =
      std::min(kMostBeaconNodes,
               kFewestBeaconNodes + kBeaconSpread * problem.node_count() / trial.awake_count());
  const Beacon& beacon = trial.open(node, reach);
  const Prices& prices = trial.guide().advice().prices;
  // Duals show what a user's leaving is worth to those who could take its place.
  const double weight = random.uniform();
  for (int group = 0; group < trial.visitors().groups(); ++group) {
    const Capacity& row = problem.capacities[node];
    double room = problem.shares_locally()
                      ? row.size_of(1)
                      : std::min(row.server_size, trial.ledger().room(group).left(node));
    std::size_t seen = 0;
    for (const int near : beacon.found()) {
      for (const int position : trial.visitors().of(group, near)) {
        const Problem::User& user = problem.users[position];
        if (room <= 0 || ++seen > kMostUsersToMoveOff) {
          break;
        }
        if (problem.start_at(user, near) == nullptr) {
          continue;
        }
        const Route& route = trial.ledger().route(position);
        double now = route.empty() ? user.worth : route_cost(problem, user, route);
        for (const Hop& hop : route) {
          now += weight * hop.work * prices.slices[user.slice].duals[hop.node];
        }
        if (energy_at_beacon(trial, user, near, beacon) < now && trial.evict(position)) {
          room -= user.work;
        }
      }
    }
  }
}

double chance_of_sleep(const Trial& trial) {
  const Problem& problem = trial.problem();
  const bool any = std::ranges::any_of(problem.computing(), [](const Capacity& node) {
    return node.fixed_cost > 0 || node.has_servers();
  });
  return any ? kNodeMoves / (kUsersInPlainMove +
                             static_cast<double>(problem.user_count()) / trial.awake_count())
             : 0;
}

void evict_if_computing_at(Trial& trial, int user, int node) {
  const auto computes = [&](const Hop& hop) { return hop.node == node && hop.work > 0; };
  // Another thread may be changing the route of a user from outside.
  if (trial.region().holds(trial.problem().users[user].node) &&
      std::ranges::any_of(trial.ledger().route(user), computes)) {
    trial.evict(user);
  }
}

/// Takes users off the node until one more of its servers sleeps, from a random one on.
void stop_server(Trial& trial, int node, Random& random) {
  const AwakeSet& awake = trial.ledger().awake();
  const int servers_left = awake.servers(node) - 1;
  const int groups = trial.visitors().groups();
  const std::size_t offset = servers_left > 0 ? random.below(INT_MAX) : 0;
  for (int group = 0; group < groups; ++group) {
    const std::vector<int>& users =
        trial.visitors().of(static_cast<int>((group + offset) % groups), node);
    for (std::size_t index = 0; index < users.size() && awake.servers(node) > servers_left;
         ++index) {
      evict_if_computing_at(trial, users[(index + offset) % users.size()], node);
    }
  }
  trial.close(node, servers_left);
}

void ruin_for_sleep(Trial& trial, int focus, Random& random) {
  const AwakeSet& awake = trial.ledger().awake();
  const int node = nearby_node(trial, trial.problem().users[focus].node, true, random);
  if (node == kNone ||
      static_cast<std::size_t>(awake.users_on(node) / awake.servers(node)) > kMostUsersToMoveOff) {
    return;
  }
  const int substitute =
      random.chance(kChanceOfSubstitute) ? nearby_node(trial, node, false, random) : kNone;
  stop_server(trial, node, random);
  if (random.chance(kChanceOfStirring)) {
    for (int group = 0; group < trial.visitors().groups(); ++group) {
      evict_chain(trial, group, step_from(trial, node, random), random.below(3), random);
    }
  }
  if (substitute != kNone && substitute != node) {
    open_for_gainers(trial, substitute, random);
  }
}

}  // namespace

const Move kSleep{chance_of_sleep, ruin_for_sleep, 1, Mechanism::sleep_move};

}  // namespace jsrin

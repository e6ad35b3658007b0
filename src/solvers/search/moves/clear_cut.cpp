#include <algorithm>
#include <vector>

#include "solvers/search/moves/move.hpp"

namespace jsrin {
namespace {

/// While the search is pressing. The move goes through all users of a slice.
constexpr double kChanceOfClearing = 0.1;
constexpr int kMostUsersToClear = 2;

/// The capacities that shut the user in at its own node, or out of its destination. Empty if they
/// leave it half the network there.
std::vector<int> cut_around(Trial& trial, const Problem::User& user, bool at_destination) {
  const Problem& problem = trial.problem();
  const Chain& chain = problem.chain_of(user);
  const Room& room = trial.ledger().room(user.slice);
  const auto arcs_of = [&](int node) {
    return at_destination ? problem.links_into(node) : problem.links_from(node);
  };
  const double rate = chain.least_rate();
  std::vector<char> is_inside(problem.nodes.size());
  std::vector<int> inside{at_destination ? chain.to() : user.node};
  is_inside[inside.front()] = 1;
  for (std::size_t next = 0; next < inside.size(); ++next) {
    trial.count_hops(arcs_of(inside[next]).size());
    for (const Problem::Arc& arc : arcs_of(inside[next])) {
      if (is_inside[arc.head] == 0 && room.carries(arc.link, rate)) {
        is_inside[arc.head] = 1;
        inside.push_back(arc.head);
      }
    }
    if (2 * inside.size() > problem.nodes.size() + 1) {
      return {};
    }
  }
  std::vector<int> cut;
  for (const int node : inside) {
    for (const Problem::Arc& arc : arcs_of(node)) {
      if (is_inside[arc.head] == 0) {
        problem.for_each_link_use(arc.link, rate, [&](int capacity, double amount) {
          if (!within(amount, room.left(capacity))) {
            cut.push_back(capacity);
          }
        });
      }
    }
  }
  std::ranges::sort(cut);
  return cut;
}

/// Takes out one who crosses the cut. One with a high rate frees most, and seldom has to cross.
void evict_from_cut(Trial& trial, int slice, const std::vector<int>& cut, Random& random) {
  const Problem& problem = trial.problem();
  int chosen = kNone;
  double weights = 0;
  for (const int user : problem.groups()[problem.group_of(slice)].users) {
    const Route& route = trial.ledger().route(user);
    trial.count_hops(route.size());
    for_each_use(problem, problem.users[user], route, [&](int capacity, double amount) {
      if (std::ranges::binary_search(cut, capacity)) {
        weights += amount * amount;
        chosen = random.uniform() * weights < amount * amount ? user : chosen;
      }
    });
  }
  if (chosen != kNone) {
    trial.evict(chosen);
  }
}

void ruin_for_clearing(Trial& trial, int focus, Random& random) {
  const Problem::User& user = trial.problem().users[focus];
  trial.evict(focus);
  if (!user.has_chain() || trial.problem().chain_of(user).to() == kNone) {
    return;
  }
  for (const bool at_destination : {false, true}) {
    const std::vector<int> cut = cut_around(trial, user, at_destination);
    for (int count = cut.empty() ? 0 : 1 + random.below(kMostUsersToClear); count > 0; --count) {
      evict_from_cut(trial, user.slice, cut, random);
    }
  }
}

double chance_of_clearing(const Trial& trial) {
  return trial.is_pressing() && trial.problem().has_chains() && trial.region().is_whole()
             ? kChanceOfClearing
             : 0;
}

}  // namespace

const Move kClearCut{chance_of_clearing, ruin_for_clearing, 1, Mechanism::clearing, true};

}  // namespace jsrin

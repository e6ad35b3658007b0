#include "solvers/search/moves/neighbourhood.hpp"

namespace jsrin {
namespace {

/// A chain leaves its last user's route with this chance.
constexpr double kChanceOfSideStep = 0.3;

}  // namespace

int step_from(const Trial& trial, int node, Random& random) {
  const Shortlists& network = trial.guide().shortlists();
  auto arcs = random.chance(0.5) ? network.links_from(node) : network.links_into(node);
  if (arcs.empty()) {
    arcs = network.links_from(node).empty() ? network.links_into(node) : network.links_from(node);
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

void evict_chain(Trial& trial, int slice, int node, int count, Random& random) {
  for (int tries = 3 * count + 2; count > 0 && tries > 0; --tries) {
    const std::vector<int>& visitors = trial.visitors().of(slice, node);
    if (visitors.empty() || !trial.evict(random.pick(visitors))) {
      node = step_from(trial, node, random);
      continue;
    }
    --count;
    node = trial.last_route().empty() || random.chance(kChanceOfSideStep)
               ? step_from(trial, node, random)
               : trial.node_on_last_route(random);
  }
}

}  // namespace jsrin

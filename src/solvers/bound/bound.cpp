#include "solvers/bound/bound.hpp"

#include <algorithm>

#include "indexed/chain_types.hpp"
#include "routing/chain_finder.hpp"
#include "routing/energy_market.hpp"
#include "routing/route_finder.hpp"

namespace jsrin {
namespace {

/// The users who are asked whether they can gain share this many walks and arcs.
constexpr int kWalksForAllUsers = 1'000'000;
constexpr std::uint64_t kArcsForAllUsers = 5'000'000;
constexpr int kFewestWalks = 10;
constexpr int kMostWalks = 2000;
/// Between two pricings. Early on, new columns matter more than good prices for the old ones.
constexpr int kStepsPerRun = 40;
constexpr int kRoundsPerExtraRun = 3;
constexpr int kMostRuns = 4;
/// An LP that has not converged by then will not.
constexpr int kMostRounds = 60;
/// Rounds of cutsets go on while each gains this part of the energy.
constexpr double kLeastCutGain = 5e-4;
constexpr int kMostCutRounds = 12;

/// The network as one user would have it alone, at the most share that its slice can get.
struct EmptyMarket {
  const Problem& problem;
  std::span<const double> onward;
  const Problem::User& user;

  [[nodiscard]] Quote quote(int node) const {
    return {problem.capacities[node].unit_cost, problem.most_room(user.slice, node)};
  }
  [[nodiscard]] std::span<const Problem::Arc> arcs_from(int node) const {
    return problem.arcs_from(node);
  }
  [[nodiscard]] double arc_price(Problem::Arc arc) const {
    return within(user.rate, problem.most_link_room(user.slice, arc.link))
               ? problem.link_unit_cost(arc.link)
               : kInfinity;
  }
  [[nodiscard]] double onward_price(int node) const { return onward[node]; }
  [[nodiscard]] static WalkUse use_of(std::span<const Hop> /*walk*/) { return WalkUse::may_end; }
  [[nodiscard]] static double end_price(std::span<const Hop> /*walk*/) { return 0; }
};

std::vector<double> onward_energies(const Problem& problem) {
  std::vector<double> nodes;
  std::vector<double> onward;
  for (const Capacity& node : problem.computing()) {
    nodes.push_back(node.size > 0 ? node.unit_cost : kInfinity);
  }
  const double rate_per_work =
      std::ranges::min(problem.slices, {}, &Problem::Slice::least_rate_per_work)
          .least_rate_per_work;
  OnwardPrices().compute_with_duals(
      problem, nodes, [](int /*link*/) { return 0; }, rate_per_work, onward);
  return onward;
}

}  // namespace

double bound_without_prices(const Problem& problem) {
  const std::vector<double> onward = onward_energies(problem);
  const std::vector<CostsToGo> of_chains = least_chain_energies(problem);
  double worth = 0;
  double energy = 0;
  for (const Problem::User& user : problem.users) {
    if (!user.has_path) {
      continue;
    }
    const auto energy_from = [&](Problem::Arc start) {
      const double price = user.has_chain() ? of_chains[problem.type_of(user)].from(start.head, 0)
                                            : onward[start.head];
      return user.work * price + (start.link == kNone ? 0 : link_energy(problem, user, start.link));
    };
    if (const double least =
            energy_from(std::ranges::min(problem.starts_of(user), {}, energy_from));
        least < user.worth) {
      worth += user.worth;
      energy += least;
    }
  }
  return worth - energy;
}

std::vector<char> users_who_may_gain(const Problem& problem, const Solution& solution,
                                     const Budget& budget) {
  std::vector<char> gains(problem.users.size());
  const auto rejected = std::ranges::count_if(solution.routes, std::mem_fn(&Route::empty));
  const int walks =
      std::clamp(kWalksForAllUsers / static_cast<int>(1 + rejected), kFewestWalks, kMostWalks);
  const std::vector<double> onward =
      rejected > 0 ? onward_energies(problem) : std::vector<double>();
  const std::vector<CostsToGo> of_chains =
      rejected > 0 ? least_chain_energies(problem) : std::vector<CostsToGo>();
  RouteFinder finder(problem, budget.watch());
  ChainFinder chain_finder(problem, budget.watch());

  for (int position = 0; position < problem.user_count(); ++position) {
    const Problem::User& user = problem.users[position];
    if (!solution.routes[position].empty() ||
        (user.has_path && finder.arcs() + chain_finder.arcs() > kArcsForAllUsers)) {
      gains[position] = 1;
    } else if (user.has_path && user.has_chain()) {
      const EnergyMarket market(
          problem, user, [&](int capacity) { return problem.most_room(user.slice, capacity); },
          of_chains[problem.type_of(user)]);
      gains[position] =
          chain_finder.find(user, market, user.worth, {.labels = walks, .must_fit = false}).floor <
                  user.worth
              ? 1
              : 0;
    } else if (user.has_path) {
      const EmptyMarket market{problem, onward, user};
      gains[position] =
          finder.find(user, market, user.worth, {.walks = walks, .any_will_do = true}).floor <
                  user.worth
              ? 1
              : 0;
    }
  }
  return gains;
}

void converge(Relaxation& relaxation, Precision precision, const Workers& workers,
              const Budget& budget, const std::function<bool()>& go_on) {
  const double end = relaxation.effort() + precision.most_effort;
  for (int round = 0; round < kMostRounds; ++round) {
    if (relaxation.effort() > 0) {
      relaxation.descend(std::min(kMostRuns, 1 + round / kRoundsPerExtraRun), kStepsPerRun, workers,
                         budget);
    }
    relaxation.price(workers, budget);
    if ((go_on && !go_on()) || budget.spent() || relaxation.effort() > end ||
        relaxation.slack() <= precision.slack * relaxation.energy()) {
      return;
    }
  }
}

void tighten(Relaxation& relaxation, Precision precision, const Workers& workers,
             const Budget& budget, const std::function<bool()>& go_on) {
  const double end = relaxation.effort() + precision.most_effort;
  for (int round = 0; round < kMostCutRounds && relaxation.effort() < end && !budget.spent() &&
                      (!go_on || go_on()) && relaxation.cut(budget);
       ++round) {
    const double before = relaxation.bound();
    relaxation.descend(kMostRuns, kStepsPerRun, workers, budget);
    converge(relaxation, {precision.slack, end - relaxation.effort()}, workers, budget, go_on);
    if (before - relaxation.bound() < kLeastCutGain * relaxation.energy()) {
      return;
    }
  }
}

}  // namespace jsrin

#include "indexed/solution.hpp"

#include <algorithm>
#include <numeric>

namespace jsrin {
namespace {

bool inside_margin(double value, double limit) {
  return value <= limit * (1 + 5e-7);
}

void tidy_shares(const Problem& problem, std::vector<double>& shares) {
  double minimums = 0;
  double above = 0;
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    const double least = problem.slices[slice].min_share;
    shares[slice] = std::max(shares[slice], least);
    minimums += least;
    above += shares[slice] - least;
  }
  const double spare = std::max(0.0, 1 - minimums);
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    const double least = problem.slices[slice].min_share;
    shares[slice] = least + (above > 0 ? (shares[slice] - least) * (spare / above)
                                       : spare / problem.slice_count());
  }
}

}  // namespace

std::vector<double> shares_by_rate(const Problem& problem) {
  std::vector<double> rates(problem.slices.size());
  for (const Problem::User& user : problem.users) {
    rates[user.slice] += user.rate;
  }
  const double total = std::accumulate(rates.begin(), rates.end(), 0.0);
  std::vector<double> shares;
  for (int position = 0; position < problem.slice_count(); ++position) {
    const Problem::Slice& slice = problem.slices[position];
    const double part = total > 0 ? rates[position] / total : 1.0 / problem.slice_count();
    shares.push_back(slice.min_share + (slice.max_share - slice.min_share) * part);
  }
  return shares;
}

Solution empty_solution(const Problem& problem) {
  return {shares_by_rate(problem), std::vector<Route>(problem.users.size())};
}

void tidy_route(const Problem::User& user, Route& route) {
  double placed = 0;
  for (Hop& hop : route) {
    if (hop.work <= kRounding * user.work) {
      hop.work = 0;
    }
    placed += hop.work;
  }
  while (!route.empty() && route.back().work == 0) {
    route.pop_back();
  }
  for (Hop& hop : route) {
    hop.work = hop.work == placed ? user.work : hop.work * (user.work / placed);
  }
}

void tidy(const Problem& problem, Solution& solution) {
  for (int user = 0; user < problem.user_count(); ++user) {
    tidy_route(problem.users[user], solution.routes[user]);
  }
  tidy_shares(problem, solution.shares);
}

std::optional<Score> score_if_feasible(const Problem& problem, const Solution& solution) {
  Score score;
  std::vector<bool> awake(problem.nodes.size());
  std::vector<double> node_load(problem.slices.size() * problem.nodes.size());
  std::vector<double> link_load(problem.slices.size() * problem.links.size());
  bool feasible = true;
  for (int position = 0; position < problem.user_count() && feasible; ++position) {
    const Problem::User& user = problem.users[position];
    const double share = solution.shares[user.slice];
    double delay = 0;
    for (const Hop& hop : solution.routes[position]) {
      const Problem::Node& node = problem.nodes[hop.node];
      double& work = node_load[user.slice * problem.nodes.size() + hop.node];
      work += hop.work;
      feasible = feasible && inside_margin(work, share * node.capacity);
      delay += hop.work * node.delay;
      score.energy += hop.work * node.energy;
      if (hop.work > 0 && !awake[hop.node]) {
        awake[hop.node] = true;
        score.energy += node.activation;
      }
      if (hop.link != kNone) {
        double& rate = link_load[user.slice * problem.links.size() + hop.link];
        rate += user.rate;
        feasible = feasible && inside_margin(rate, share * problem.links[hop.link].capacity);
        delay += problem.link_delay(user, hop.link);
        score.energy += user.rate * problem.links[hop.link].energy;
      }
    }
    feasible = feasible && inside_margin(delay, user.max_delay);
    if (!solution.routes[position].empty()) {
      score.worth += user.worth;
      ++score.accepted;
    }
  }
  return feasible ? std::optional(score) : std::nullopt;
}

}  // namespace jsrin

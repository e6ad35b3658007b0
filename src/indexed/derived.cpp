#include "indexed/derived.hpp"

#include <numeric>
#include <utility>

#include "indexed/chain_types.hpp"

namespace jsrin {

void scale_demand(Problem& problem, double factor,
                  const std::function<bool(const Problem::User&)>& grows) {
  std::vector<Chain> chains = problem.has_chains() ? problem.chains->all : std::vector<Chain>();
  for (Problem::User& user : problem.users) {
    if (grows(user)) {
      user.rate *= factor;
      user.work *= factor;
      if (user.has_chain()) {
        chains[user.chain].scale(factor, factor);
      }
    }
  }
  if (problem.has_chains()) {
    set_chains(problem, std::move(chains));
  }
  count_users(problem);
}

Problem revalued(Problem problem, double energy,
                 const std::function<double(const Problem::User&)>& worth_of) {
  for (Capacity& capacity : problem.capacities) {
    capacity.unit_cost *= energy;
    capacity.fixed_cost *= energy;
    capacity.server_cost *= energy;
    if (energy == 0) {
      capacity.merge_servers();
    }
  }
  for (Problem::User& user : problem.users) {
    user.worth = worth_of(user);
  }
  problem.move_cost *= energy;
  problem.standing_energy *= energy;
  count_users(problem);
  return problem;
}

Problem counting_problem(const Problem& problem) {
  return revalued(problem, 0, [](const Problem::User& /*user*/) { return 1; });
}

Problem with_users(Problem problem, std::span<const int> users) {
  const std::vector<Problem::User> all = std::exchange(problem.users, {});
  for (const int user : users) {
    problem.users.push_back(all[user]);
  }
  problem.user_at.resize(users.size());
  std::iota(problem.user_at.begin(), problem.user_at.end(), 0);
  count_users(problem);
  return problem;
}

Problem without_limits(Problem problem, int first) {
  for (int capacity = first; capacity < problem.capacity_count(); ++capacity) {
    problem.capacities[capacity].size = kLimitless;
  }
  set_chains(problem, problem.chains->all);
  count_users(problem);
  return problem;
}

Problem with_fixed_shares(Problem problem, std::span<const double> shares) {
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    problem.slices[slice].min_share = problem.slices[slice].max_share = shares[slice];
  }
  return problem;
}

Problem with_computing_only_on(Problem problem, const std::vector<bool>& may_compute) {
  for (int node = 0; node < problem.node_count(); ++node) {
    if (!may_compute[node]) {
      problem.capacities[node].size = 0;
      problem.capacities[node].merge_servers();
    }
  }
  return problem;
}

Problem with_clouds_only(Problem problem) {
  std::vector<bool> clouds;
  clouds.reserve(problem.nodes.size());
  for (const Problem::Node& node : problem.nodes) {
    clouds.push_back(node.cloud);
  }
  return with_computing_only_on(std::move(problem), clouds);
}

}  // namespace jsrin

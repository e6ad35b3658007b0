#include "indexed/solution.hpp"

#include <algorithm>
#include <numeric>

namespace jsrin {
namespace {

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

Solution routes_of(const Solution& solution, std::span<const int> users) {
  Solution part{solution.shares, {}};
  part.routes.reserve(users.size());
  for (const int user : users) {
    part.routes.push_back(solution.routes[user]);
  }
  return part;
}

std::vector<int> rejected_users(const Solution& solution) {
  std::vector<int> users;
  for (int user = 0; user < std::ssize(solution.routes); ++user) {
    if (solution.routes[user].empty()) {
      users.push_back(user);
    }
  }
  return users;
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

}  // namespace jsrin

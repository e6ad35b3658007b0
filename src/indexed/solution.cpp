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

/// No search makes any other loop within a leg.
void drop_loops_to_stages(Route& route) {
  std::size_t kept = 0;
  std::size_t leg_start = 0;
  for (const Hop& hop : route) {
    if (hop.link == kNone) {
      leg_start = kept;
    } else if (hop.node == route[leg_start].node) {
      kept = leg_start + 1;
      continue;
    }
    route[kept++] = hop;
  }
  route.resize(kept);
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

void follow_steps(const Problem& problem, const Problem::User& user, std::span<const int> steps,
                  Route& route) {
  route.assign(1, {user.node, kNone, 0});
  int stage = 0;
  for (const int link : steps) {
    const int node = route.back().node;
    if (problem.is_way_in(link)) {
      route.clear();
    }
    route.push_back(link == kNone ? Hop{node, kNone, problem.chain_of(user).work(stage++)}
                                  : Hop{problem.other_end(link, node), link, 0});
  }
  if (!user.has_chain()) {
    route.back().work = user.work;
  }
}

Route earlier_chain_route(const Problem& problem, const Problem::User& user) {
  Route route;
  int stage = 0;
  for (const auto [node, link] : problem.earlier_route(user)) {
    route.push_back(
        {node, link, link == kNone && !route.empty() ? problem.chain_of(user).work(stage++) : 0});
  }
  return route;
}

Solution transferred(const Problem& from, const Solution& solution, const Problem& to) {
  Solution other{solution.shares, std::vector<Route>(to.users.size())};
  for (int listed = 0; listed < to.user_count(); ++listed) {
    const Route& route = solution.routes[from.user_at[listed]];
    const int user = to.user_at[listed];
    if (const Problem::Arc* start =
            route.empty() ? nullptr : to.start_at(to.users[user], route.front().node)) {
      other.routes[user] = route;
      other.routes[user].front().link = start->link;
    }
  }
  return other;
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
  if (user.has_chain()) {
    // It may pay to keep an earlier route as it is.
    if (user.earlier == kNone) {
      drop_loops_to_stages(route);
    }
    return;
  }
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

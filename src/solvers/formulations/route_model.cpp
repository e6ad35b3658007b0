#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "ledger/route_cost.hpp"
#include "solvers/formulations/formulation.hpp"
#include "solvers/formulations/listing.hpp"
#include "solvers/formulations/slice_rows.hpp"

namespace jsrin {
namespace {

/// Writing down a route takes about as long as this many steps of a search.
constexpr std::int64_t kStepsPerRoute = 200;

/// A route with one node that can compute needs no amounts: its binary carries the work there. That
/// makes cloud-only and facility location problems pure assignment models.
class RouteModelBuilder {
 public:
  explicit RouteModelBuilder(const Problem& problem)
      : problem_(&problem), total_loads_(problem.wakeable_count) {
    result_.awake.assign(problem.capacities.size(), kNone);
    result_.admitted.assign(problem.users.size(), kNone);
    result_.choices.resize(problem.users.size());
    result_.further_servers.assign(problem.has_servers() ? problem.wakeable_count : 0, kNone);
  }

  std::optional<Formulation> build(Listing listing, Watch& watch) && {
    for (int user = 0; user < problem_->user_count(); ++user) {
      if (watch.stops_after(kStepsPerRoute * std::ssize(listing[user]))) {
        return std::nullopt;
      }
      if (!listing[user].empty()) {
        add_user(user, std::move(listing[user]));
      }
    }
    slice_rows_.add_to(result_, *problem_, SliceRows::Slack::dropped);
    for (int capacity = 0; capacity < problem_->wakeable_count; ++capacity) {
      limit_total_load(capacity);
    }
    return std::move(result_);
  }

 private:
  using Terms = std::vector<LinearModel::Term>;

  /// What one user may load one capacity with.
  struct Use {
    int amount = kNone;  ///< the variable of its work, on a node
    Terms split_routes;  ///< through that node, each times minus the most work that it allows
    Terms load;
    double most = 0;
  };
  /// The sums over one user's routes.
  struct UserTerms {
    Terms routes;
    Terms work;  ///< amounts, less the work of the routes that split it
    Terms delay;
    double most_delay = 0;
    std::map<int, Use> uses;  ///< by capacity
  };

  void add_user(int position, std::vector<Route> routes) {
    const Problem::User& user = problem_->users[position];
    const int admitted =
        result_.model.add_variable({0, 1, user.worth, true, fmt::format("admit_u{}", position)});
    result_.admitted[position] = admitted;
    UserTerms terms;
    for (Route& route : routes) {
      add_route(position, std::move(route), terms);
    }
    terms.routes.push_back({admitted, -1});
    result_.model.add_row({0, 0, terms.routes, fmt::format("route_u{}", position)});
    if (!terms.work.empty()) {
      result_.model.add_row({0, 0, terms.work, fmt::format("work_u{}", position)});
    }
    if (terms.most_delay > user.max_delay) {
      add_limit(terms.delay, user.max_delay, admitted, fmt::format("delay_u{}", position));
    }
    for (const auto& [capacity, use] : terms.uses) {
      add_use(position, capacity, use);
    }
  }

  void add_route(int position, Route route, UserTerms& terms) {
    const Problem::User& user = problem_->users[position];
    const auto computes = [&](const Hop& hop) { return problem_->capacities[hop.node].size > 0; };
    const bool splits = std::count_if(route.begin(), route.end(), computes) > 1;
    const int taken = result_.model.add_variable(
        {0, 1, 0, true, fmt::format("x_u{}_r{}", position, result_.choices[position].size())});
    std::vector<int> amounts(route.size(), kNone);
    double slowest = 0;
    for (std::size_t index = 0; index < route.size(); ++index) {
      Hop& hop = route[index];
      if (computes(hop) && splits) {
        amounts[index] = amount_at(position, hop.node, terms);
        terms.uses[hop.node].split_routes.push_back({taken, -most_work(user, hop.node)});
        slowest = std::max(slowest, problem_->nodes[hop.node].delay);
      } else if (computes(hop)) {
        hop.work = user.work;
      }
    }
    for_each_use(*problem_, user, route, [&](int capacity, double amount) {
      Use& use = terms.uses[capacity];
      use.load.push_back({taken, amount});
      use.most = std::max(use.most, amount);
    });
    const double delay = route_delay(*problem_, user, route);
    result_.model.variables[taken].gain = -route_energy(*problem_, user, route);
    if (user.earlier != kNone) {
      charge_for_moving(user, route, taken, amounts.back());
    }
    terms.routes.push_back({taken, 1});
    terms.delay.push_back({taken, delay});
    terms.most_delay = std::max(terms.most_delay, delay + user.work * slowest);
    if (splits) {
      terms.work.push_back({taken, -user.work});
    }
    result_.choices[position].push_back({std::move(route), taken, std::move(amounts), {}});
  }

  /// `last_amount` is kNone where the route's binary carries the work.
  void charge_for_moving(const Problem::User& user, const Route& route, int taken,
                         int last_amount) {
    if (!runs_along_earlier_route(*problem_, user, route)) {
      result_.model.variables[taken].gain -= problem_->move_cost;
    } else if (last_amount != kNone) {
      result_.model.add_row(
          {0, kInfinity, {{last_amount, 1 / kLeastWorkAtEnd}, {taken, -user.work}}});
      if (const int node = route.back().node; problem_->capacities[node].fixed_cost > 0) {
        add_limit({{taken, 1}}, 1, awake_at(node), "");
      }
    }
  }

  int awake_at(int capacity) {
    if (result_.awake[capacity] == kNone) {
      result_.awake[capacity] =
          result_.model.add_variable({0, 1, -problem_->capacities[capacity].fixed_cost, true,
                                      "y_" + tag_of(*problem_, capacity)});
    }
    return result_.awake[capacity];
  }

  int amount_at(int position, int node, UserTerms& terms) {
    Use& use = terms.uses[node];
    if (use.amount == kNone) {
      const double most = most_work(problem_->users[position], node);
      use.amount = result_.model.add_variable({0, most, -problem_->capacities[node].unit_cost,
                                               false, fmt::format("w_u{}_n{}", position, node)});
      use.load.push_back({use.amount, 1});
      use.most = std::max(use.most, most);
      terms.work.push_back({use.amount, 1});
      terms.delay.push_back({use.amount, problem_->nodes[node].delay});
    }
    return use.amount;
  }

  void add_use(int position, int capacity, const Use& use) {
    const std::string tag = fmt::format("u{}_{}", position, tag_of(*problem_, capacity));
    if (use.amount != kNone) {
      Terms terms = use.split_routes;
      terms.push_back({use.amount, 1});
      result_.model.add_row({-kInfinity, 0, std::move(terms), "visit_" + tag});
    }
    slice_rows_.on(problem_->users[position].slice, capacity).add(use.load, use.most);
    if (problem_->capacities[capacity].fixed_cost > 0) {
      add_limit(use.load, use.most, awake_at(capacity), "wake_" + tag);
    }
    if (capacity < problem_->wakeable_count) {
      total_loads_[capacity].add(use.load, use.most);
    }
  }

  /// The load of all slices fits the servers that are awake.
  void limit_total_load(int capacity) {
    const Capacity& given = problem_->capacities[capacity];
    const int awake = result_.awake[capacity];
    const SliceRows::Load& load = total_loads_[capacity];
    const double first_size = std::min(given.size, given.server_limit());
    if (load.most <= first_size || (awake == kNone && !given.has_servers())) {
      return;
    }
    const std::string tag = tag_of(*problem_, capacity);
    LinearModel::Row row{-kInfinity, awake == kNone ? first_size : 0, load.terms, "wake_" + tag};
    if (awake != kNone) {
      row.terms.push_back({awake, -first_size});
    }
    if (given.has_servers()) {
      const double most = std::min<double>(given.servers, std::ceil(load.most / first_size)) - 1;
      result_.further_servers[capacity] =
          result_.model.add_variable({0, most, -given.server_cost, true, "servers_" + tag});
      row.terms.push_back({result_.further_servers[capacity], -first_size});
    }
    result_.model.add_row(std::move(row));
  }

  [[nodiscard]] double most_work(const Problem::User& user, int position) const {
    const Problem::Node& node = problem_->nodes[position];
    double most = problem_->most_room(user.slice, position);
    if (node.delay > 0) {
      most = std::min(most, user.max_delay / node.delay);
    }
    return within(user.work, most) ? user.work : most;
  }

  /// The terms sum to at most `limit` when the binary is 1, and to 0 otherwise.
  void add_limit(Terms terms, double limit, int binary, std::string name) {
    terms.push_back({binary, -limit});
    result_.model.add_row({-kInfinity, 0, std::move(terms), std::move(name)});
  }

  const Problem* problem_;
  Formulation result_;
  SliceRows slice_rows_;
  std::vector<SliceRows::Load> total_loads_;  ///< [wakeable capacity]: of all slices
};

}  // namespace

std::optional<Formulation> try_to_formulate_routes(const Problem& problem, Watch watch) {
  std::optional<Listing> listing = list_routes(problem, watch);
  return listing ? RouteModelBuilder(problem).build(std::move(*listing), watch) : std::nullopt;
}

Formulation formulate_routes(const Problem& problem) {
  std::optional<Formulation> formulation = try_to_formulate_routes(problem, {});
  if (!formulation) {
    refuse_listing("route", "routes");
  }
  return std::move(*formulation);
}

}  // namespace jsrin

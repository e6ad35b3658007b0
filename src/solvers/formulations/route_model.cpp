#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "ledger/route_cost.hpp"
#include "solvers/formulations/flows.hpp"
#include "solvers/formulations/listing.hpp"

namespace jsrin {
namespace {

/// Writing down a route takes about as long as this many steps of a search.
constexpr std::int64_t kStepsPerRoute = 200;

/// A route with one node that can compute needs no amounts: its binary carries the work there. That
/// makes cloud-only and facility location problems pure assignment models. Chains have far too many
/// routes, and are flows.
class RouteModelBuilder {
 public:
  explicit RouteModelBuilder(const Problem& problem) : problem_(&problem), builder_(problem) {}

  std::optional<Formulation> build(Listing listing, Watch& watch) && {
    for (int user = 0; user < problem_->user_count(); ++user) {
      if (watch.stops_after(kStepsPerRoute * std::ssize(listing[user]))) {
        return std::nullopt;
      }
      if (const Problem::User& own = problem_->users[user]; own.has_chain() && own.has_path) {
        watch.stops_after(kStepsPerRoute *
                          static_cast<std::int64_t>(count_flow_variables(*problem_, own)));
        add_flow(builder_, user);
      } else if (!listing[user].empty()) {
        add_user(user, std::move(listing[user]));
      }
    }
    return std::move(builder_).finish();
  }

 private:
  using Terms = ModelBuilder::Terms;

  struct Use : ModelBuilder::Use {
    int amount = kNone;  ///< the variable of its work, on a node
    Terms split_routes;  ///< through that node, each times minus the most work that it allows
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
    const int admitted = builder_.add_admission(position);
    UserTerms terms;
    for (Route& route : routes) {
      add_route(position, std::move(route), terms);
    }
    terms.routes.push_back({admitted, -1});
    builder_.model().add_row({0, 0, terms.routes, fmt::format("route_u{}", position)});
    if (!terms.work.empty()) {
      builder_.model().add_row({0, 0, terms.work, fmt::format("work_u{}", position)});
    }
    if (terms.most_delay > user.max_delay) {
      builder_.add_limit(terms.delay, user.max_delay, admitted, fmt::format("delay_u{}", position));
    }
    for (const auto& [capacity, use] : terms.uses) {
      add_use(position, capacity, use);
    }
  }

  void add_route(int position, Route route, UserTerms& terms) {
    const Problem::User& user = problem_->users[position];
    const auto computes = [&](const Hop& hop) { return problem_->capacities[hop.node].size > 0; };
    const bool splits = std::count_if(route.begin(), route.end(), computes) > 1;
    const int taken = builder_.model().add_variable(
        {0, 1, 0, true,
         fmt::format("x_u{}_r{}", position, builder_.formulation().choices[position].size())});
    std::vector<int> amounts(route.size(), kNone);
    double slowest = 0;
    for (std::size_t index = 0; index < route.size(); ++index) {
      Hop& hop = route[index];
      if (computes(hop) && splits) {
        amounts[index] = amount_at(position, hop.node, terms);
        terms.uses[hop.node].split_routes.push_back({taken, -builder_.most_work(user, hop.node)});
        slowest = std::max(slowest, problem_->nodes[hop.node].delay);
      } else if (computes(hop)) {
        hop.work = user.work;
      }
    }
    for (const auto& [capacity, amount] : total_uses(*problem_, user, route)) {
      Use& use = terms.uses[capacity];
      use.load.push_back({taken, amount});
      use.most = std::max(use.most, amount);
    }
    const double delay = route_delay(*problem_, user, route);
    builder_.model().variables[taken].gain = -route_energy(*problem_, user, route);
    if (user.earlier != kNone) {
      charge_for_moving(user, route, taken, amounts.back());
    }
    terms.routes.push_back({taken, 1});
    terms.delay.push_back({taken, delay});
    terms.most_delay = std::max(terms.most_delay, delay + user.work * slowest);
    if (splits) {
      terms.work.push_back({taken, -user.work});
    }
    builder_.formulation().choices[position].push_back(
        {std::move(route), taken, std::move(amounts), {}});
  }

  /// `last_amount` is kNone where the route's binary carries the work.
  void charge_for_moving(const Problem::User& user, const Route& route, int taken,
                         int last_amount) {
    if (!runs_along_earlier_route(*problem_, user, route)) {
      builder_.model().variables[taken].gain -= problem_->move_cost;
    } else if (last_amount != kNone) {
      builder_.model().add_row(
          {0, kInfinity, {{last_amount, 1 / kLeastWorkAtEnd}, {taken, -user.work}}});
      if (const int node = route.back().node; problem_->capacities[node].fixed_cost > 0) {
        builder_.add_limit({{taken, 1}}, 1, builder_.awake_at(node), "");
      }
    }
  }

  int amount_at(int position, int node, UserTerms& terms) {
    Use& use = terms.uses[node];
    if (use.amount == kNone) {
      const double most = builder_.most_work(problem_->users[position], node);
      use.amount = builder_.model().add_variable({0, most, -problem_->capacities[node].unit_cost,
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
      builder_.model().add_row({-kInfinity, 0, std::move(terms), "visit_" + tag});
    }
    if (problem_->is_computing(capacity)) {
      builder_.add_waking_load(position, capacity, use);
      return;
    }
    builder_.add_load(position, capacity, use);
    Terms routes = use.load;
    for (LinearModel::Term& route : routes) {
      route.coefficient = 1;
    }
    builder_.keep_awake(std::move(routes), capacity, "wake_" + tag);
  }

  const Problem* problem_;
  ModelBuilder builder_;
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

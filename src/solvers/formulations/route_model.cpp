#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ledger/room.hpp"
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
      : problem_(&problem), node_loads_(problem.nodes.size()) {
    result_.awake.assign(problem.nodes.size(), kNone);
    result_.admitted.assign(problem.users.size(), kNone);
    result_.choices.resize(problem.users.size());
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
    for (int node = 0; node < problem_->node_count(); ++node) {
      const double capacity = problem_->nodes[node].capacity;
      if (result_.awake[node] != kNone && node_loads_[node].most > capacity) {
        add_limit(node_loads_[node].terms, capacity, result_.awake[node],
                  fmt::format("wake_n{}", node));
      }
    }
    return std::move(result_);
  }

 private:
  using Terms = std::vector<LinearModel::Term>;

  /// What one user may do at one node.
  struct Visit {
    int amount = kNone;
    Terms split_routes;  ///< through here, each times minus the most work that it allows
    Terms work;
  };
  /// The sums over one user's routes.
  struct UserTerms {
    Terms routes;
    Terms work;  ///< amounts, less the work of the routes that split it
    Terms delay;
    double most_delay = 0;
    std::map<int, Visit> visits;
    std::map<int, Terms> links;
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
    for (const auto& [node, visit] : terms.visits) {
      add_visit(position, node, visit);
    }
    for (const auto& [link, rates] : terms.links) {
      slice_rows_.link(user.slice, link).add(rates, user.rate);
    }
  }

  void add_route(int position, Route route, UserTerms& terms) {
    const Problem::User& user = problem_->users[position];
    const auto computes = [&](const Hop& hop) { return problem_->nodes[hop.node].capacity > 0; };
    const bool splits = std::count_if(route.begin(), route.end(), computes) > 1;
    const int taken = result_.model.add_variable(
        {0, 1, 0, true, fmt::format("x_u{}_r{}", position, result_.choices[position].size())});
    std::vector<int> amounts(route.size(), kNone);
    double energy = 0;
    double delay = 0;
    double slowest = 0;
    for (std::size_t index = 0; index < route.size(); ++index) {
      Hop& hop = route[index];
      const Problem::Node& node = problem_->nodes[hop.node];
      if (hop.link != kNone) {
        energy += link_energy(*problem_, user, hop.link);
        delay += link_delay(*problem_, user, hop.link);
        terms.links[hop.link].push_back({taken, user.rate});
      }
      if (computes(hop) && splits) {
        amounts[index] = amount_at(position, hop.node, terms);
        terms.visits[hop.node].split_routes.push_back({taken, -most_work(user, hop.node)});
        slowest = std::max(slowest, node.delay);
      } else if (computes(hop)) {
        hop.work = user.work;
        terms.visits[hop.node].work.push_back({taken, user.work});
        energy += work_energy(*problem_, hop.node, user.work);
        delay += work_delay(*problem_, hop.node, user.work);
      }
    }
    result_.model.variables[taken].gain = -energy;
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
      if (const int node = route.back().node; problem_->nodes[node].activation > 0) {
        add_limit({{taken, 1}}, 1, awake_at(node), "");
      }
    }
  }

  int awake_at(int node) {
    if (result_.awake[node] == kNone) {
      result_.awake[node] = result_.model.add_variable(
          {0, 1, -problem_->nodes[node].activation, true, fmt::format("y_n{}", node)});
    }
    return result_.awake[node];
  }

  int amount_at(int position, int node, UserTerms& terms) {
    Visit& visit = terms.visits[node];
    if (visit.amount == kNone) {
      visit.amount = result_.model.add_variable({0, most_work(problem_->users[position], node),
                                                 -problem_->nodes[node].energy, false,
                                                 fmt::format("w_u{}_n{}", position, node)});
      visit.work.push_back({visit.amount, 1});
      terms.work.push_back({visit.amount, 1});
      terms.delay.push_back({visit.amount, problem_->nodes[node].delay});
    }
    return visit.amount;
  }

  void add_visit(int position, int node, const Visit& visit) {
    const Problem::User& user = problem_->users[position];
    const double most = most_work(user, node);
    if (visit.amount != kNone) {
      Terms terms = visit.split_routes;
      terms.push_back({visit.amount, 1});
      result_.model.add_row(
          {-kInfinity, 0, std::move(terms), fmt::format("visit_u{}_n{}", position, node)});
    }
    slice_rows_.node(user.slice, node).add(visit.work, most);
    if (problem_->nodes[node].activation > 0) {
      add_limit(visit.work, most, awake_at(node), fmt::format("wake_u{}_n{}", position, node));
      node_loads_[node].add(visit.work, most);
    }
  }

  [[nodiscard]] double most_work(const Problem::User& user, int position) const {
    const Problem::Node& node = problem_->nodes[position];
    double most = slice_room(node.capacity, problem_->slices[user.slice].max_share);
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
  std::vector<SliceRows::Load> node_loads_;  ///< of all slices together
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

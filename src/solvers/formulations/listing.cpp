#include "solvers/formulations/listing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "jsrin/error.hpp"
#include "routing/route_enumerator.hpp"
#include "routing/work_division.hpp"
#include "solvers/formulations/flows.hpp"

namespace jsrin {
namespace {

/// A route has one binary for about so many hops.
constexpr std::size_t kHopsPerFlowVariable = 4;

enum class Listed { yes, no, nor_longer };

/// Collects the routes that a judge takes, within a limit on their size and on the search.
class Lister {
 public:
  Lister(const Problem& problem, std::size_t most_hops, Watch watch)
      : routes_(problem, std::move(watch)),
        listing_(problem.users.size()),
        hops_left_(static_cast<std::int64_t>(most_hops)),
        most_steps_(2 * hops_left_) {}

  /// Returns false past a limit.
  template <class Judge>
  bool add(int position, const Problem::User& user, const Room& room, const Horizon& horizon,
           Judge judge) {
    const auto visit = [&](const RouteEnumerator::Step& step) {
      const Listed listed = judge(step, routes_.walk());
      if (listed == Listed::nor_longer || !routes_.is_route(user)) {
        return RouteEnumerator::Next::turn_back;
      }
      if (listed == Listed::yes) {
        listing_[position].emplace_back(routes_.walk().begin(), routes_.walk().end());
        hops_left_ -= step.depth + 1;
      }
      return hops_left_ < 0 ? RouteEnumerator::Next::stop : RouteEnumerator::Next::extend;
    };
    return routes_.run(user, room, horizon, most_steps_ - routes_.steps(), visit) &&
           hops_left_ >= 0;
  }

  Listing take() { return std::move(listing_); }

 private:
  RouteEnumerator routes_;
  Listing listing_;
  std::int64_t hops_left_;
  std::int64_t most_steps_;
};

/// The least that the user's work costs on a walk at price_of(node), or kInfinity if it does not
/// fit.
template <class Price>
double least_fill(const Problem::User& user, const Room& room, std::span<const Hop> walk,
                  Price price_of) {
  std::vector<Offer> offers;
  offers.reserve(walk.size());
  for (const Hop& hop : walk) {
    offers.push_back({.price = price_of(hop.node), .room = room.left(hop.node)});
  }
  sort_offers(offers);
  return cheapest_fill(offers, user, kInfinity);
}

}  // namespace

std::optional<Listing> list_routes(const Problem& problem, Watch watch, std::size_t most_hops) {
  for (const Problem::User& user : problem.users) {
    const std::size_t hops =
        user.has_chain() ? kHopsPerFlowVariable * count_flow_variables(problem, user) : 0;
    if (hops > most_hops) {
      return std::nullopt;
    }
    most_hops -= hops;
  }
  Lister lister(problem, most_hops, watch);
  for (int position = 0; position < problem.slice_count(); ++position) {
    const Problem::Slice& slice = problem.slices[position];
    if (watch.stops_after(problem.node_count() + problem.link_count())) {
      return std::nullopt;
    }
    const Room room = Room::widest(problem, position);
    const Horizon horizon(problem, room, RateRange(problem, slice.users));
    for (const int member : slice.users) {
      const Problem::User& user = problem.users[member];
      const auto judge = [&](const RouteEnumerator::Step& step, std::span<const Hop> walk) {
        if (step.link_energy + user.work * horizon.least_node_energy >= user.worth) {
          return Listed::nor_longer;
        }
        if (room.left(step.node) == 0) {
          return Listed::no;
        }
        const double energy = least_fill(
            user, room, walk, [&](int node) { return problem.capacities[node].unit_cost; });
        const double delay =
            least_fill(user, room, walk, [&](int node) { return problem.nodes[node].delay; });
        return step.link_energy + energy < user.worth &&
                       within(step.link_delay + delay, user.max_delay)
                   ? Listed::yes
                   : Listed::no;
      };
      if (!user.has_chain() && !lister.add(member, user, room, horizon, judge)) {
        return std::nullopt;
      }
    }
  }
  return lister.take();
}

std::optional<Listing> list_paths(const Problem& problem) {
  // With room on every link and only on the clouds, the walks that end at room are the paths.
  Room room(problem, 0, 0);
  room.lift_link_limits();
  for (int node = 0; node < problem.node_count(); ++node) {
    if (problem.nodes[node].cloud) {
      room.lift_limit(node);
    }
  }
  const auto judge = [&](const RouteEnumerator::Step& step, std::span<const Hop>) {
    return problem.nodes[step.node].cloud ? Listed::yes : Listed::no;
  };
  Lister lister(problem, kMostListedHops, {});
  for (const Problem::Slice& slice : problem.slices) {
    const Horizon horizon(problem, room, RateRange(problem, slice.users));
    for (const int position : slice.users) {
      Problem::User user = problem.users[position];
      user.max_delay = kInfinity;
      if (!lister.add(position, user, room, horizon, judge)) {
        return std::nullopt;
      }
    }
  }
  return lister.take();
}

void refuse_listing(const std::string& model, const std::string& items) {
  throw InputError(
      fmt::format("the {} model lists every user's {}, and this instance has too many of them; "
                  "use the method search or export the flow model, which list none",
                  model, items));
}

}  // namespace jsrin

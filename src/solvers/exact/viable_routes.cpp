// How the pricer lists the viable routes, and prices the users who have a list.

#include "solvers/exact/viable_routes.hpp"

#include <algorithm>

#include "solvers/exact/user_market.hpp"

namespace jsrin {
namespace {

/// A longer list fixes little, and takes longer to price than a search does.
constexpr int kMostViableRoutes = 32;
/// A listing that fails is tried again at each LP, so it must cost no more than a pricing.
constexpr int kMostWalksToList = 150;

}  // namespace

/// No route may end in it, so a search comes to all those that are below its ceiling.
struct SlicePricer::ListingMarket : UserMarket {
  RoutePool& listing;

  [[nodiscard]] double end_price(std::span<const Hop> walk) const {
    listing.add(member, walk);
    return kInfinity;
  }
};

RouteFinder::Result SlicePricer::cheapest_listed(const UserMarket& market, double ceiling) {
  const ViableRoutes& viable = *market.restrictions.viable;
  const auto [first, end] = viable.lists[market.member];
  listed_costs_.resize(viable.routes.size());
  listed_routes_priced_ += end - first;
  double least = ceiling;
  for (int item = first; item < end; ++item) {
    const std::span<const Hop> route = viable.routes.route(item);
    listed_costs_[item] =
        market.own.allows(route) ? finder_.price(market.user, market, route, least) : kInfinity;
    least = std::min(least, listed_costs_[item]);
  }
  return {least < ceiling, least, least};
}

bool SlicePricer::list_routes(const UserMarket& market, double ceiling) {
  if (const ViableRoutes::List list = market.restrictions.viable_list(market.member);
      list.exists()) {
    for (int item = list.first; item < list.end; ++item) {
      if (listed_costs_[item] < ceiling) {
        viable_.routes.add(market.member, market.restrictions.viable->routes.route(item));
      }
    }
    return true;
  }
  // The price of a listed route leaves out the cost of moving to it.
  if (market.user.earlier != kNone) {
    return false;
  }
  listing_.clear();
  const ListingMarket listing{market, listing_};
  if (finder_.find(market.user, listing, ceiling, {kMostWalksToList}).floor < ceiling ||
      listing_.size() > kMostViableRoutes) {
    return false;
  }
  for (int item = 0; item < listing_.size(); ++item) {
    viable_.routes.add(market.member, listing_.route(item));
  }
  return true;
}

// A plan is below the line by at least what any of its routes costs over its user's floor.
std::shared_ptr<const ViableRoutes> SlicePricer::list_viable(const Restrictions& restrictions,
                                                             const Charges& charges,
                                                             double excess) {
  viable_.routes.clear();
  viable_.lists.assign(floors_.size(), {});
  for (int member = 0; member < std::ssize(floors_); ++member) {
    const int first = viable_.routes.size();
    if (list_routes(market_for(restrictions, charges, member), floors_[member] + excess)) {
      viable_.lists[member] = {first, viable_.routes.size()};
    }
  }
  // A copy takes no more memory than it needs.
  return std::make_shared<const ViableRoutes>(viable_);
}

}  // namespace jsrin

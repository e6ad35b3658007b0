#pragma once

#include <algorithm>
#include <span>
#include <utility>

#include "indexed/problem.hpp"

namespace jsrin {

/// What one node of a route can do for a user.
struct Offer {
  double price;  ///< per unit of work
  double room;
  double delay;  ///< per unit of work
  int position;  ///< in the route
  double taken;
};

/// By price, and then by position.
inline void sort_offers(std::span<Offer> offers) {
  std::ranges::sort(offers, {},
                    [](const Offer& offer) { return std::pair(offer.price, offer.position); });
}

/// Turns the cheapest fill, which is too slow, into the cheapest whose delay is at most
/// `delay_left`. Returns its cost, or kInfinity if no fill is within `tolerance` of that delay.
double speed_up_fill(std::span<Offer> offers, double work, double delay_left, double tolerance);

/// Divides `work` over offers sorted by price, at the least cost that keeps the computing delay
/// within `delay_left`. Returns the cost, or kInfinity.
inline double cheapest_fill(std::span<Offer> offers, const Problem::User& user, double delay_left) {
  double left = user.work;
  double cost = 0;
  double delay = 0;
  for (Offer& offer : offers) {
    // What rounding leaves over must not wake another node.
    offer.taken = left > kSumNoise * user.work ? std::min(offer.room, left) : 0;
    left -= offer.taken;
    cost += offer.taken * offer.price;
    delay += offer.taken * offer.delay;
  }
  if (left > kRounding * user.work) {
    return kInfinity;
  }
  if (delay <= delay_left) {
    return cost;
  }
  return speed_up_fill(offers, user.work, delay_left, kRounding * user.max_delay);
}

/// The same for offers in the order of a route, whose last node must get some of the work. It sorts
/// them by price.
double cheapest_fill_to_end(std::span<Offer> offers, const Problem::User& user, double delay_left);

/// The least cost of `work` on offers sorted by price, if any amount can go elsewhere at `price`.
inline double fill_cost_beside(std::span<const Offer> offers, double work, double price) {
  double cost = 0;
  for (const Offer& offer : offers) {
    if (offer.price >= price) {
      break;
    }
    const double taken = std::min(offer.room, work);
    cost += taken * offer.price;
    work -= taken;
  }
  return cost + work * price;
}

}  // namespace jsrin

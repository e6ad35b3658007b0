#pragma once

#include <vector>

#include "live/bookings.hpp"

namespace jsrin {

/// What a policy adds to the energy, or takes off it. Empty lists change nothing.
struct Tolls {
  std::vector<std::vector<double>> per_unit;  ///< [slice][capacity]; none is negative
  /// [wakeable capacity]: the part of its activation that a user who wakes it pays.
  std::vector<double> waking_part;
};

/// What a user of one slice pays for each capacity as things stand, and the room that it has.
struct Charges {
  const Bookings& bookings;
  const Tolls& tolls;
  int slice;

  const Problem& problem = bookings.problem();
  const AwakeSet& awake = bookings.awake();
  const Room& room = bookings.room(slice);

  [[nodiscard]] double toll(int capacity) const {
    return tolls.per_unit.empty() ? 0 : tolls.per_unit[slice][capacity];
  }
  [[nodiscard]] double per_unit(int capacity) const {
    return problem.capacities[capacity].unit_cost + toll(capacity);
  }
  /// Per unit of rate.
  [[nodiscard]] double on_link(int link) const {
    return problem.link_price(link, [&](int capacity) { return per_unit(capacity); });
  }
  /// For what an amount above 0 wakes.
  [[nodiscard]] double for_waking(int capacity, double amount) const {
    return (tolls.waking_part.empty() ? 1 : tolls.waking_part[capacity]) *
           awake.cost_of_adding(capacity, amount);
  }
  [[nodiscard]] double for_waking_link(int previous, int link) const {
    return awake.cost_of_crossing(
        previous, link, [&](CapacityUse use) { return for_waking(use.capacity, use.amount); });
  }

  [[nodiscard]] double for_route(const Problem::User& user, std::span<const Hop> route) const {
    double price = 0;
    for (const auto& [capacity, amount] : total_uses(problem, user, route)) {
      price += amount * per_unit(capacity);
      price += capacity < problem.wakeable_count ? for_waking(capacity, amount) : 0;
    }
    return price;
  }
};

}  // namespace jsrin

#include "live/bookings.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "ledger/route_cost.hpp"

namespace jsrin {
namespace {

/// For each user and each load that a recount goes over. It then takes little of the time, and
/// rounding cannot pile up.
constexpr std::size_t kReleasesPerRecount = 32;
constexpr std::size_t kFewestChangesKept = 64;

}  // namespace

Bookings::Bookings(const Instance& instance, std::span<const double> shares)
    : open_(instance),
      pools_(no_pool_loads(problem())),
      uses_(shares.size(), std::vector<int>(problem().capacities.size())),
      awake_(problem()),
      computes_(problem().nodes.size()),
      changed_(std::bit_ceil(std::max(kFewestChangesKept, problem().nodes.size()))) {
  for (int slice = 0; slice < problem().slice_count(); ++slice) {
    rooms_.emplace_back(problem(), slice, shares[slice], &pools_);
  }
}

std::vector<const Bookings::Booking*> Bookings::in_order() const {
  std::vector<const Booking*> all;
  all.reserve(booked_.size());
  for (const auto& [id, booking] : booked_) {
    all.push_back(&booking);
  }
  std::ranges::sort(all, {}, &Booking::turn);
  return all;
}

bool Bookings::allows(const Problem::User& user, std::span<const Hop> route) const {
  return user.has_path && rooms_[user.slice].holds(user, route) &&
         meets_budget(problem(), user, route);
}

double Bookings::added_energy(const Problem::User& user, std::span<const Hop> route) const {
  double energy = 0;
  for (const auto& [capacity, amount] : total_uses(problem(), user, route)) {
    energy += amount * problem().capacities[capacity].unit_cost;
    energy += capacity < problem().wakeable_count ? awake_.cost_of_adding(capacity, amount) : 0;
  }
  return energy;
}

double Bookings::book(const User& user, std::span<const Hop> route) {
  const auto entry =
      booked_.try_emplace(user.id, Booking{user, Route(route.begin(), route.end()), turns_++});
  return enter(entry.first->second, 1);
}

double Bookings::release(std::string_view user) {
  const auto entry = booked_.find(user);
  const double saved = -enter(entry->second, -1);
  booked_.erase(entry);
  energy_ = booked_.empty() ? 0 : energy_;
  if (++releases_ > kReleasesPerRecount * (size() + rooms_.size() * problem().capacities.size())) {
    recount();
  }
  return saved;
}

double Bookings::enter(const Booking& booking, int times) {
  const Problem::User& user = open_.seat(booking.user);
  rooms_[user.slice].book(user, booking.route, times);
  for_each_use(problem(), user, booking.route, [&](int capacity, double /*amount*/) {
    uses_[user.slice][capacity] += times;
    changed_[changes_++ & (changed_.size() - 1)] = capacity;
  });
  const double activation =
      times > 0 ? awake_.add(user, booking.route) : awake_.remove(user, booking.route);
  for (const Hop& hop : booking.route) {
    const char computes = awake_.contains(hop.node) ? 1 : 0;
    awake_nodes_ += computes - std::exchange(computes_[hop.node], computes);
  }
  const double change = times * (route_energy(problem(), user, booking.route) + activation);
  energy_ += change;
  return change;
}

void Bookings::recount() {
  std::ranges::fill(pools_, 0);
  for (int slice = 0; slice < problem().slice_count(); ++slice) {
    rooms_[slice].clear();
    std::ranges::fill(uses_[slice], 0);
  }
  awake_ = AwakeSet(problem());
  energy_ = 0;
  releases_ = 0;
  for (const Booking* booking : in_order()) {
    enter(*booking, 1);
  }
}

}  // namespace jsrin

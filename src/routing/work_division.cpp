#include "routing/work_division.hpp"

#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

namespace jsrin {
namespace {

/// Each step finds a new corner of the trade between cost and delay, and there are few.
constexpr int kMostSteps = 200;

struct Fill {
  std::vector<double> taken;  ///< [offer]
  double cost = 0;
  double delay = 0;

  void add_up(std::span<const Offer> offers) {
    cost = 0;
    delay = 0;
    for (std::size_t offer = 0; offer < offers.size(); ++offer) {
      cost += taken[offer] * offers[offer].price;
      delay += taken[offer] * offers[offer].delay;
    }
  }
};

struct Scratch {
  Fill slow;
  Fill fast;
  Fill next;
  std::vector<int> order;
};

/// Fills the offers in the order of `rank`, and the cheaper first among equals.
template <class Rank>
void fill_by(std::span<const Offer> offers, double work, Rank rank, std::vector<int>& order,
             Fill& fill) {
  order.resize(offers.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int offer) { return std::pair(rank(offers[offer]), offer); });
  fill.taken.resize(offers.size());
  for (const int offer : order) {
    fill.taken[offer] = std::min(offers[offer].room, work);
    work -= fill.taken[offer];
  }
  fill.add_up(offers);
}

}  // namespace

// A price on delay makes the problem a plain fill. The right price is found by cutting between a
// fill that is too slow and one that is fast enough, and the answer is a mixture of the last two.
double speed_up_fill(std::span<Offer> offers, double work, double delay_left, double tolerance) {
  thread_local Scratch scratch;
  auto& [slow, fast, next, order] = scratch;
  fill_by(
      offers, work, [](const Offer& offer) { return offer.delay; }, order, fast);
  if (fast.delay > delay_left + tolerance) {
    return kInfinity;
  }
  slow.taken.clear();
  for (const Offer& offer : offers) {
    slow.taken.push_back(offer.taken);
  }
  slow.add_up(offers);
  for (int step = 0; step < kMostSteps && fast.delay < delay_left; ++step) {
    const double price = (fast.cost - slow.cost) / (slow.delay - fast.delay);
    fill_by(
        offers, work, [&](const Offer& offer) { return offer.price + price * offer.delay; }, order,
        next);
    if (!(next.cost + price * next.delay < (slow.cost + price * slow.delay) * (1 - kTermNoise))) {
      break;
    }
    std::swap(next, next.delay > delay_left ? slow : fast);
  }
  const double slow_part =
      fast.delay < delay_left ? (delay_left - fast.delay) / (slow.delay - fast.delay) : 0;
  for (std::size_t offer = 0; offer < offers.size(); ++offer) {
    offers[offer].taken = std::lerp(fast.taken[offer], slow.taken[offer], slow_part);
  }
  return std::lerp(fast.cost, slow.cost, slow_part);
}

double cheapest_fill_to_end(std::span<Offer> offers, const Problem::User& user, double delay_left) {
  const int last = offers.back().position;
  sort_offers(offers);
  const auto end = [&]() -> Offer& { return *std::ranges::find(offers, last, &Offer::position); };
  const double least = std::min(kLeastWorkAtEnd * user.work, end().room);
  if (const double cost = cheapest_fill(offers, user, delay_left);
      cost == kInfinity || end().taken >= least) {
    return cost;
  }
  Problem::User rest = user;
  rest.work -= least;
  end().room -= least;
  const double cost = cheapest_fill(offers, rest, delay_left - least * end().delay);
  end().taken += least;
  return cost + least * end().price;
}

}  // namespace jsrin

#include "solvers/whole_routes/slice_pricer.hpp"

#include <algorithm>
#include <utility>

namespace jsrin {
namespace {

/// Past so many branchings a division stands at its lower bound.
constexpr int kMostDivisionDepth = 4;
/// A search that takes more walks than this, or than the user's own onward prices would cost,
/// starts again with those. Then it ends at a limit, with a lower bound.
constexpr int kWalksBeforeOwnPrices = 10;
constexpr int kMostPricingWalks = 1000;
constexpr int kEffortPerPricedWalk = 150;
constexpr int kEffortPerOnwardNode = 60;
/// With the descent's step for it.
constexpr int kEffortPerPricedUser = 100;
constexpr int kEffortPerPricedCapacity = 20;

}  // namespace

struct SlicePricer::UserMarket {
  SlicePricer& pricer;
  const Problem::User& user;
  std::span<const double> onward;

  [[nodiscard]] Quote quote(int node) const {
    return {pricer.spread_prices_[node], std::min(user.work, pricer.rooms_[node])};
  }
  [[nodiscard]] std::span<const Problem::Arc> arcs_from(int node) const {
    return pricer.problem_->arcs_from(node);
  }
  [[nodiscard]] double arc_price(Problem::Arc arc) const {
    return pricer.link_price(arc.link, user.rate);
  }
  [[nodiscard]] double onward_price(int node) const { return onward[node]; }
  [[nodiscard]] static WalkUse use_of(std::span<const Hop> /*walk*/) { return WalkUse::may_end; }
  [[nodiscard]] static double end_price(std::span<const Hop> /*walk*/) { return 0; }
  [[nodiscard]] double divide(std::span<const Hop> walk, std::span<Offer> offers, double delay_left,
                              double ceiling) const {
    return pricer.divide(user, walk, offers, delay_left, ceiling, 0);
  }
};

SlicePricer::SlicePricer(const Problem& problem, Watch watch)
    : problem_(&problem),
      finder_(problem, std::move(watch)),
      rooms_(problem.capacities.size()),
      prices_(problem.capacities.size()),
      own_link_prices_(problem.links.size()),
      branches_(kMostDivisionDepth) {}

void SlicePricer::set_prices(const RouteDuals& duals, int slice, double share) {
  const Problem& problem = *problem_;
  for (int capacity = 0; capacity < problem.capacity_count(); ++capacity) {
    const Capacity& row = problem.capacities[capacity];
    const double room = rooms_[capacity] =
        duals.waking[capacity] == Waking::asleep ? 0 : share * row.size;
    prices_[capacity] = room > 0 ? row.unit_cost + duals.rooms[slice][capacity] / room : kInfinity;
  }
  spread_prices_.assign(prices_.begin(), prices_.begin() + problem.node_count());
  onward_prices_.compute(problem, spread_prices_,
                         std::span(prices_).subspan(problem.first_bandwidth),
                         problem.slices[slice].least_rate_per_work, onward_);
  effort_ += kEffortPerOnwardNode * problem.node_count() +
             kEffortPerPricedCapacity * problem.capacity_count() +
             kEffortPerPricedUser * static_cast<double>(problem.slices[slice].users.size());
}

double SlicePricer::link_price(int link, double rate) const {
  const int capacity = problem_->bandwidth_of(link);
  return within(rate, rooms_[capacity]) ? prices_[capacity] : kInfinity;
}

// A node that the cheapest fill uses only in part has paid only that part of its linking dual. It
// either does nothing, or pays the whole.
double SlicePricer::divide(const Problem::User& user, std::span<const Hop> walk,
                           std::span<Offer> offers, double delay_left, double ceiling, int depth) {
  const double cost = cheapest_fill(offers, user, delay_left);
  if (cost >= ceiling || depth == kMostDivisionDepth) {
    return cost;
  }
  const auto plain_price = [&](const Offer& offer) { return prices_[walk[offer.position].node]; };
  const auto partial = std::ranges::find_if(offers, [&](const Offer& offer) {
    return offer.taken > 0 && offer.taken < offer.room && offer.price > plain_price(offer);
  });
  if (partial == offers.end()) {
    return cost;
  }
  auto& [without, with] = branches_[depth];
  without.assign(offers.begin(), offers.end());
  with = without;
  without[partial - offers.begin()].room = 0;
  with[partial - offers.begin()].price = plain_price(*partial);
  sort_offers(with);
  const double dual = (partial->price - plain_price(*partial)) * partial->room;
  const double cost_with = dual + divide(user, walk, with, delay_left, ceiling - dual, depth + 1);
  const double cost_without =
      divide(user, walk, without, delay_left, std::min(ceiling, cost_with), depth + 1);
  for (const Offer& chosen : cost_without < cost_with ? without : with) {
    std::ranges::find(offers, chosen.position, &Offer::position)->taken = chosen.taken;
  }
  return std::min(cost_with, cost_without);
}

Cheapest SlicePricer::find_route(const Problem::User& user,
                                 std::span<const RouteDuals::Linking> linking, double ceiling) {
  for (const RouteDuals::Linking& limit : linking) {
    if (rooms_[limit.node] > 0) {
      spread_prices_[limit.node] += limit.dual / std::min(user.work, rooms_[limit.node]);
    }
  }
  const int own_effort = kEffortPerOnwardNode * problem_->node_count();
  const int first_walks =
      std::clamp(own_effort / kEffortPerPricedWalk, kWalksBeforeOwnPrices, kMostPricingWalks);
  UserMarket market{*this, user, onward_};
  Cheapest cheapest = finder_.find(user, market, ceiling, {.walks = first_walks});
  if (cheapest.floor < cheapest.cost && !finder_.has_stopped()) {
    for (int link = 0; link < problem_->link_count(); ++link) {
      own_link_prices_[link] = link_price(link, user.rate);
    }
    onward_prices_.compute(*problem_, spread_prices_, own_link_prices_, user.rate / user.work,
                           own_onward_);
    effort_ += own_effort;
    market.onward = own_onward_;
    const Cheapest first = cheapest;
    cheapest = finder_.find(user, market, first.cost, {.walks = kMostPricingWalks});
    cheapest.found = cheapest.found || first.found;
  }
  for (const RouteDuals::Linking& limit : linking) {
    spread_prices_[limit.node] = prices_[limit.node];
  }
  return cheapest;
}

void SlicePricer::add_route(int user, SliceChoice& choice) const {
  ++choice.admitted;
  for (const Hop& hop : finder_.route()) {
    if (hop.link != kNone) {
      const int capacity = problem_->bandwidth_of(hop.link);
      choice.fills[capacity] += problem_->users[user].rate / rooms_[capacity];
    }
    if (hop.work > 0) {
      choice.fills[hop.node] += hop.work / rooms_[hop.node];
      choice.visits.push_back({user, hop.node});
    }
  }
}

void SlicePricer::choose(const RouteDuals& duals, SliceChoice& choice) {
  const Problem& problem = *problem_;
  const int slice = choice.slice;
  set_prices(duals, slice, choice.share);
  choice.gain = 0;
  choice.admitted = 0;
  choice.fills.assign(problem.capacities.size(), 0);
  choice.visits.clear();
  for (const int position : problem.slices[slice].users) {
    const Problem::User& user = problem.users[position];
    const double worth = user.worth - duals.discount;
    const Cheapest cheapest = find_route(user, duals.linking[position], worth);
    choice.gain += worth - cheapest.floor;
    if (cheapest.found) {
      add_route(position, choice);
    }
  }
}

double SlicePricer::effort() const {
  return effort_ + kEffortPerPricedWalk * static_cast<double>(finder_.walks());
}

Pricers::Pricers(Run& run)
    : run_(&run), pricers_(run.workers().count(), SlicePricer(run.problem(), run.watch())) {}

void Pricers::choose(const RouteDuals& duals, std::span<SliceChoice> choices) {
  run_->workers().run(static_cast<int>(choices.size()),
                      [&](int task, int worker) { pricers_[worker].choose(duals, choices[task]); });
}

double Pricers::effort() const {
  double total = 0;
  for (const SlicePricer& pricer : pricers_) {
    total += pricer.effort();
  }
  return total / static_cast<double>(pricers_.size());
}

}  // namespace jsrin

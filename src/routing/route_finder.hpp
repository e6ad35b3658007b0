#pragma once

#include <algorithm>
#include <climits>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "ledger/route_cost.hpp"
#include "routing/path_rules.hpp"
#include "routing/work_division.hpp"
#include "support/flatten.hpp"
#include "support/heap.hpp"
#include "support/watch.hpp"

namespace jsrin {

/// A node's price per unit of work, and the most work that it takes from the user.
struct Quote {
  double price;
  double room;
};

/// What a unit of work costs more than its quote, past a first amount on the node.
struct Surcharge {
  double free_work = kInfinity;
  double price = 0;
};

enum class WalkUse { barred, passes, may_end };

/// What the network costs one user. It may also have `Surcharge surcharge(node)`,
/// `crossing_fee(previous_link, link)` for what a link wakes, and `divide(walk, offers, delay_left,
/// ceiling)` in place of cheapest_fill(), if work may cost more than its quote.
template <class T>
concept Market = requires(const T market, int node, Problem::Arc arc, std::span<const Hop> walk) {
  { market.quote(node) } -> std::same_as<Quote>;
  /// The arcs to try from a node. `floor` below is proven only if these are all of them.
  { market.arcs_from(node) } -> std::same_as<std::span<const Problem::Arc>>;
  /// Per unit of rate; kInfinity if the user cannot take the arc.
  { market.arc_price(arc) } -> std::same_as<double>;
  /// At most the cost of a unit of work at the node or beyond it (see OnwardPrices).
  { market.onward_price(node) } -> std::same_as<double>;
  { market.use_of(walk) } -> std::same_as<WalkUse>;
  /// Paid if the route ends with the walk, and has its amounts of work; not negative.
  { market.end_price(walk) } -> std::same_as<double>;
};

/// What a search for a user's cheapest route has come to.
struct Cheapest {
  bool found;    ///< its route costs less than the ceiling
  double cost;   ///< of that route, or else the ceiling
  double floor;  ///< no route costs less; below `cost` only at a limit
};

/// For a user whose earlier route costs `staying`. search(ceiling) seeks any other.
template <class Search>
Cheapest weigh_against_staying(const Problem& problem, double staying, double ceiling,
                               Search search) {
  const double least = std::min(ceiling, staying);
  const double move = problem.move_cost;
  const Cheapest other =
      search(least - move - (staying < ceiling ? kSumNoise * std::abs(staying) : 0));
  return {other.found || staying < ceiling, other.found ? other.cost + move : least,
          other.floor + move};
}

/// Finds a user's cheapest route by best-first search over walks, without listing the rest. It
/// holds scratch space, so each thread needs its own.
class RouteFinder {
 public:
  struct Limits {
    int walks;
    int walks_per_node = INT_MAX;  ///< with a limit here, `floor` below is not proven
    bool any_will_do = false;      ///< stop at the first route below the ceiling
  };
  /// A search holds at most this many walks, in about 40 MB. Those past it count in `floor`.
  static constexpr std::size_t kMostWalksHeld = 1 << 19;

  /// Once `watch` stops, searches give up at once.
  explicit RouteFinder(const Problem& problem, Watch watch = {})
      : problem_(&problem),
        rules_(problem),
        watch_(std::move(watch)),
        marks_(problem.nodes.size()) {}

  /// Costs include that of leaving an earlier route, which wins a tie.
  template <Market Prices>
  Cheapest find(const Problem::User& user, const Prices& market, double ceiling, Limits limits) {
    if (user.earlier == kNone) {
      return search(user, market, ceiling, limits);
    }
    return weigh_against_staying(*problem_, price_earlier_route(user, market), ceiling,
                                 [&](double limit) { return search(user, market, limit, limits); });
  }

  [[nodiscard]] const Route& route() const { return route_; }
  [[nodiscard]] bool has_stopped() const { return watch_.stopped(); }
  /// Walks looked at so far: a measure of effort that does not depend on the machine.
  [[nodiscard]] std::uint64_t walks() const { return walks_; }
  /// The arcs that they could go on by.
  [[nodiscard]] std::uint64_t arcs() const { return arcs_; }

 private:
  /// Up to here, insertion sorts a walk's offers fastest.
  static constexpr std::size_t kMostOffersToInsert = 32;

  /// A walk, as its last step and the walk before it.
  struct Label {
    int parent;
    int node;
    int link;
    int length;
    double link_cost;
    double link_delay;
    Quote quote;
  };
  struct Waiting {
    double least_cost;
    int label;
    bool operator<(const Waiting& other) const { return least_cost > other.least_cost; }
  };
  struct Mark {
    std::uint64_t on_walk = 0;
    std::uint64_t search = 0;
    int entries = 0;
  };

  /// Most of a method's time is spent here. Left to itself, a compiler calls the market's prices.
  template <Market Prices>
  JSRIN_FLATTEN Cheapest search(const Problem::User& user, const Prices& market, double ceiling,
                                Limits limits) {
    Cheapest result{false, ceiling, ceiling};
    if (watch_.stopped()) {
      result.floor = user.has_access ? 0 : user.work * market.onward_price(user.node);
      result.floor = std::min(ceiling, result.floor);
      return result;
    }
    any_will_do_ = limits.any_will_do;
    ++search_;
    unfolded_ = kNone;
    least_left_out_ = kInfinity;
    labels_.clear();
    queue_.clear();
    if (user.has_access) {
      offer_ways_in(user, market);
    } else {
      labels_.push_back({kNone, user.node, kNone, 1, 0, 0});
    }
    for (int label = user.has_access ? kNone : 0, walks = 1;; ++walks) {
      if (label != kNone && enter(label, limits)) {
        visit(user, market, label, result);
      }
      result.floor = std::min(result.cost, least_left_out_);
      if (queue_.empty() || queue_.front().least_cost >= result.cost) {
        return result;
      }
      if (walks >= limits.walks || watch_.stopped() || (limits.any_will_do && result.found)) {
        result.floor = std::min(result.floor, queue_.front().least_cost);
        return result;
      }
      label = take_from_heap(queue_).label;
    }
  }

  template <Market Prices>
  static double price_crossing(const Problem::User& user, const Prices& market,
                               [[maybe_unused]] int previous, Problem::Arc arc) {
    const double price = user.rate * market.arc_price(arc);
    if constexpr (requires { market.crossing_fee(previous, arc.link); }) {
      return price + market.crossing_fee(previous, arc.link);
    }
    return price;
  }

  template <Market Prices>
  [[gnu::noinline]] void offer_ways_in(const Problem::User& user, const Prices& market) {
    arcs_ += problem_->starts_of(user).size();
    for (const Problem::Arc& way : problem_->starts_of(user)) {
      const double cost = price_crossing(user, market, kNone, way);
      const double delay = link_delay(*problem_, user, way.link);
      if (cost < kInfinity && within(delay + user.work * problem_->fastest_node, user.max_delay)) {
        queue_.push_back(
            {cost + user.work * market.onward_price(way.head), static_cast<int>(labels_.size())});
        labels_.push_back({kNone, way.head, way.link, 1, cost, delay});
      }
    }
    arrange_as_heap(queue_);
  }

  /// Lists the offers of a route's nodes in its order, and adds up its links. It stops at an arc
  /// that the user cannot take, since what lies past that may be another thread's.
  template <Market Prices>
  Label follow(const Problem::User& user, const Prices& market, std::span<const Hop> route) {
    Label end{.link = kNone};
    offers_.clear();
    for (const Hop& hop : route) {
      if (hop.link != kNone) {
        end.link_cost +=
            price_crossing(user, market, std::exchange(end.link, hop.link), {hop.node, hop.link});
        end.link_delay += link_delay(*problem_, user, hop.link);
      }
      if (end.link_cost == kInfinity) {
        break;
      }
      add_offers(market, hop.node, market.quote(hop.node), end.length++);
    }
    return end;
  }

  /// Leaves it in route(), unless it costs kInfinity.
  template <Market Prices>
  double price_earlier_route(const Problem::User& user, const Prices& market) {
    route_.clear();
    for (const Problem::Arc& step : problem_->earlier_route(user)) {
      route_.push_back({step.head, step.link, 0});
      if (market.use_of(route_) == WalkUse::barred) {
        return kInfinity;
      }
    }
    ++walks_;
    const Label end = follow(user, market, route_);
    if (offers_.empty() || offers_.back().position + 1 < std::ssize(route_) ||
        market.use_of(route_) != WalkUse::may_end) {
      return kInfinity;
    }
    const double cost =
        end.link_cost + cheapest_fill_to_end(offers_, user, user.max_delay - end.link_delay);
    for (const Offer& offer : offers_) {
      route_[offer.position].work += offer.taken;
    }
    return cost < kInfinity ? cost + market.end_price(route_) : cost;
  }

  bool enter(int label, const Limits& limits) {
    Mark& mark = marks_[labels_[label].node];
    mark.entries = mark.search == search_ ? mark.entries + 1 : 1;
    mark.search = search_;
    return mark.entries <= limits.walks_per_node;
  }

  void add_offer(int node, Quote quote, int position) {
    if (quote.room > 0) {
      offers_.emplace_back() = {quote.price, quote.room, problem_->nodes[node].delay, position, 0};
    }
  }

  template <Market Prices>
  void add_offers([[maybe_unused]] const Prices& market, int node, Quote quote, int position) {
    if constexpr (requires { market.surcharge(node); }) {
      if (const Surcharge surcharge = market.surcharge(node); surcharge.free_work < quote.room) {
        add_offer(node, {quote.price, surcharge.free_work}, position);
        quote = {quote.price + surcharge.price, quote.room - surcharge.free_work};
      }
    }
    add_offer(node, quote, position);
  }

  /// Puts a step in its place on the walk, and its node's offers after the others.
  template <Market Prices>
  void spell_out(const Prices& market, const Label& step) {
    walk_[step.length - 1] = {step.node, step.link, 0};
    marks_[step.node].on_walk = walk_number_;
    add_offers(market, step.node, step.quote, step.length - 1);
  }

  /// Spells out the label's walk, and its nodes' offers in order of price and then of position.
  template <Market Prices>
  void unfold(const Prices& market, int label) {
    ++walks_;
    walk_.resize(labels_[label].length);
    std::size_t sorted = 0;
    if (unfolded_ != kNone && labels_[label].parent == unfolded_) {
      sorted = offers_.size();
      spell_out(market, labels_[label]);
    } else {
      ++walk_number_;
      offers_.clear();
      for (int step = label; step != kNone; step = labels_[step].parent) {
        spell_out(market, labels_[step]);
      }
    }
    sort_offers_after(sorted);
    unfolded_ = label;
  }

  void sort_offers_after(std::size_t sorted) {
    const auto is_before = [](const Offer& one, const Offer& other) {
      return one.price < other.price || (one.price == other.price && one.position < other.position);
    };
    if (offers_.size() - sorted > kMostOffersToInsert) {
      sort_offers(offers_);
      return;
    }
    for (sorted = std::max<std::size_t>(sorted, 1); sorted < offers_.size(); ++sorted) {
      const Offer offer = offers_[sorted];
      std::size_t place = sorted;
      for (; place > 0 && is_before(offer, offers_[place - 1]); --place) {
        offers_[place] = offers_[place - 1];
      }
      offers_[place] = offer;
    }
  }

  /// Divides the work on the walk that is spelled out, unless it costs `ceiling` or more anyway.
  template <Market Prices>
  double price_ending(const Problem::User& user, const Prices& market, const Label& here,
                      double ceiling) {
    const double delay_left = user.max_delay - here.link_delay;
    double cost = here.link_cost;
    if constexpr (requires { market.divide(walk_, offers_, delay_left, ceiling); }) {
      cost += market.divide(walk_, offers_, delay_left, ceiling - cost);
    } else {
      cost += cheapest_fill(offers_, user, delay_left);
    }
    if (cost >= ceiling) {
      return cost;
    }
    for (Hop& hop : walk_) {
      hop.work = 0;
    }
    for (const Offer& offer : offers_) {
      walk_[offer.position].work += offer.taken;
    }
    return cost + market.end_price(walk_);
  }

  template <Market Prices>
  void visit(const Problem::User& user, const Prices& market, int label, Cheapest& result) {
    labels_[label].quote = market.quote(labels_[label].node);
    unfold(market, label);
    const WalkUse use = market.use_of(walk_);
    const std::int64_t searched = rules_.steps();
    const bool is_route = use != WalkUse::barred && rules_.starts_a_path(user, walk_);
    const std::span<const Problem::Arc> arcs = market.arcs_from(labels_[label].node);
    watch_.stops_after(std::ssize(walk_) + rules_.steps() - searched);
    if (!is_route) {
      --marks_[labels_[label].node].entries;
      return;
    }
    const Label here = labels_[label];
    if (use == WalkUse::may_end) {
      if (const double cost = price_ending(user, market, here, result.cost); cost < result.cost) {
        result.found = true;
        result.cost = cost;
        route_ = walk_;
      }
    }
    if (any_will_do_ && result.found) {
      least_left_out_ = 0;
      return;
    }
    watch_.stops_after(std::ssize(arcs));
    arcs_ += arcs.size();
    for (const Problem::Arc& arc : arcs) {
      if (marks_[arc.head].on_walk == walk_number_) {
        continue;
      }
      const double link_cost = here.link_cost + price_crossing(user, market, here.link, arc);
      const double onward = link_cost < result.cost ? market.onward_price(arc.head) : kInfinity;
      if (onward == kInfinity) {
        continue;
      }
      const double least_cost = link_cost + fill_cost_beside(offers_, user.work, onward);
      const double delay = here.link_delay + link_delay(*problem_, user, arc.link);
      if (least_cost >= result.cost ||
          !within(delay + user.work * problem_->fastest_node, user.max_delay)) {
        continue;
      }
      if (labels_.size() == kMostWalksHeld) {
        least_left_out_ = std::min(least_left_out_, least_cost);
      } else {
        add_to_heap(queue_, {least_cost, static_cast<int>(labels_.size())});
        const Label next{label, arc.head, arc.link, here.length + 1, link_cost, delay};
        labels_.push_back(next);
      }
    }
  }

  const Problem* problem_;
  PathRules rules_;
  Watch watch_;
  std::vector<Mark> marks_;
  std::uint64_t search_ = 0;
  std::uint64_t walks_ = 0;
  std::uint64_t arcs_ = 0;
  std::uint64_t walk_number_ = 0;  ///< marks the nodes of the walk that is spelled out
  int unfolded_ = kNone;           ///< its label
  bool any_will_do_ = false;
  double least_left_out_ = kInfinity;
  std::vector<Label> labels_;
  std::vector<Waiting> queue_;
  std::vector<Offer> offers_;
  Route walk_;
  Route route_;
};

}  // namespace jsrin

#pragma once

#include <algorithm>
#include <climits>
#include <concepts>
#include <cstdint>
#include <span>
#include <vector>

#include "indexed/solution.hpp"
#include "routing/path_rules.hpp"
#include "routing/work_division.hpp"

namespace jsrin {

/// A node's price per unit of work, and the most work that it takes from the user.
struct Quote {
  double price;
  double room;
};

enum class WalkUse { barred, passes, may_end };

/// What the network costs one user.
template <class T>
concept Market = requires(const T market, int node, Problem::Arc arc, std::span<const Hop> walk) {
  { market.quote(node) } -> std::same_as<Quote>;
  /// Per unit of rate; kInfinity if the user cannot take the arc.
  { market.arc_price(arc) } -> std::same_as<double>;
  /// At most the cost of a unit of work at the node or beyond it (see OnwardPrices).
  { market.onward_price(node) } -> std::same_as<double>;
  { market.use_of(walk) } -> std::same_as<WalkUse>;
  /// Paid if the route ends with the walk; not negative.
  { market.end_price(walk) } -> std::same_as<double>;
};

/// Finds a user's cheapest route by best-first search over walks, without listing the rest. It
/// holds scratch space, so each thread needs its own.
class RouteFinder {
 public:
  struct Effort {
    int walks;
    int walks_per_node = INT_MAX;  ///< with a limit here, `floor` below is not proven
  };
  struct Result {
    bool found;    ///< route() costs less than the ceiling
    double cost;   ///< of route(), or else the ceiling
    double floor;  ///< no route costs less; below `cost` only if the effort ran out
  };

  explicit RouteFinder(const Problem& problem)
      : problem_(&problem), rules_(problem), marks_(problem.nodes.size()) {
    for (const Problem::Node& node : problem.nodes) {
      if (node.capacity > 0) {
        fastest_node_ = std::min(fastest_node_, node.delay);
      }
    }
  }

  template <Market Prices>
  Result find(const Problem::User& user, const Prices& market, double ceiling, Effort effort) {
    Result result{false, ceiling, ceiling};
    ++search_;
    labels_.clear();
    queue_.clear();
    labels_.push_back({kNone, user.node, kNone, 1, 0, 0});
    for (int label = 0, walks = 1;; ++walks) {
      if (enter(label, effort)) {
        visit(user, market, label, result);
      }
      result.floor = result.cost;
      if (queue_.empty() || queue_.front().least_cost >= result.cost) {
        return result;
      }
      if (walks >= effort.walks) {
        result.floor = queue_.front().least_cost;
        return result;
      }
      std::pop_heap(queue_.begin(), queue_.end());
      label = queue_.back().label;
      queue_.pop_back();
    }
  }

  [[nodiscard]] const Route& route() const { return route_; }
  /// Walks looked at so far: a measure of work that does not depend on the machine.
  [[nodiscard]] std::uint64_t walks() const { return walk_number_; }

 private:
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

  bool enter(int label, const Effort& effort) {
    Mark& mark = marks_[labels_[label].node];
    mark.entries = mark.search == search_ ? mark.entries + 1 : 1;
    mark.search = search_;
    return mark.entries <= effort.walks_per_node;
  }

  /// Spells out the label's walk, and its nodes' offers in order of price.
  void unfold(int label) {
    ++walk_number_;
    walk_.resize(labels_[label].length);
    offers_.clear();
    for (; label != kNone; label = labels_[label].parent) {
      const Label& step = labels_[label];
      walk_[step.length - 1] = {step.node, step.link, 0};
      marks_[step.node].on_walk = walk_number_;
      if (step.quote.room > 0) {
        const Offer offer{step.quote.price, step.quote.room, problem_->nodes[step.node].delay,
                          step.length - 1, 0};
        std::size_t place = offers_.size();
        offers_.push_back(offer);
        for (; place > 0 && offers_[place - 1].price >= offer.price; --place) {
          offers_[place] = offers_[place - 1];
        }
        offers_[place] = offer;
      }
    }
  }

  template <Market Prices>
  void visit(const Problem::User& user, const Prices& market, int label, Result& result) {
    labels_[label].quote = market.quote(labels_[label].node);
    unfold(label);
    const WalkUse use = market.use_of(walk_);
    if (use == WalkUse::barred || !rules_.starts_a_path(user, walk_)) {
      --marks_[labels_[label].node].entries;
      return;
    }
    const Label here = labels_[label];
    if (use == WalkUse::may_end) {
      const double cost = here.link_cost + market.end_price(walk_) +
                          cheapest_fill(offers_, user, user.max_delay - here.link_delay);
      if (cost < result.cost) {
        result.found = true;
        result.cost = cost;
        route_ = walk_;
        for (const Offer& offer : offers_) {
          route_[offer.position].work = offer.taken;
        }
      }
    }
    for (const Problem::Arc& arc : problem_->arcs_from(here.node)) {
      if (marks_[arc.head].on_walk == walk_number_) {
        continue;
      }
      const double link_cost = here.link_cost + user.rate * market.arc_price(arc);
      const double onward = market.onward_price(arc.head);
      if (link_cost >= result.cost || onward == kInfinity) {
        continue;
      }
      const double least_cost = link_cost + fill_cost_beside(offers_, user.work, onward);
      const double delay = here.link_delay + problem_->link_delay(user, arc.link);
      if (least_cost < result.cost && within(delay + user.work * fastest_node_, user.max_delay)) {
        queue_.push_back({least_cost, static_cast<int>(labels_.size())});
        std::push_heap(queue_.begin(), queue_.end());
        labels_.push_back({label, arc.head, arc.link, here.length + 1, link_cost, delay});
      }
    }
  }

  const Problem* problem_;
  PathRules rules_;
  double fastest_node_ = kInfinity;
  std::vector<Mark> marks_;
  std::uint64_t search_ = 0;
  std::uint64_t walk_number_ = 0;
  std::vector<Label> labels_;
  std::vector<Waiting> queue_;
  std::vector<Offer> offers_;
  Route walk_;
  Route route_;
};

}  // namespace jsrin

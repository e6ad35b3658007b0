#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "indexed/uses.hpp"
#include "routing/homeward.hpp"
#include "support/heap.hpp"
#include "support/random.hpp"

namespace jsrin {

/// What the network costs one chain. No price is negative, and kInfinity rules a step out. It may
/// also have:
///   waking_price(node, earlier_work, work)  for the stages of one visit together
///   crossing_fee(previous_link, link)       for what a link wakes
///   bars(node, leg, link)                   a way to leave the node; by a stage if link is kNone.
///   A way in leaves the node kNone
template <class T>
concept ChainMarket = requires(const T market, int node, int leg, int capacity, Problem::Arc arc) {
  { market.room(capacity) } -> std::same_as<double>;
  { market.stage_price(node, leg) } -> std::same_as<double>;
  { market.crossing_price(arc, leg) } -> std::same_as<double>;
  /// At most what is left to pay. A step must not lower it by more than the step's price.
  { market.onward_price(node, leg) } -> std::same_as<double>;
};

/// How a search treats what a walk has itself loaded, when it comes to a node or link again.
enum class OwnLoads : char {
  ignored,  ///< it finds no less than the cheapest route, but perhaps a walk that does not fit
  checked,  ///< what it finds fits, but it may miss a route
  tracked,  ///< as `ignored` on links, and exact on nodes, at the cost of more labels
  strict,   ///< as `checked`, and it misses none, at the cost of many more labels
};

/// What a search is for.
struct Trip {
  const Chain* chain;  ///< for what fits, and for delays
  const ChainType* type;
  double max_delay;
  /// A crossing on the last leg costs at least this many times its link's unit cost.
  double last_rate;
  /// Likewise, the part of the price on every leg that the market's onward prices leave out (see
  /// ChainType).
  double homing_rate;
  OwnLoads own_loads = OwnLoads::ignored;
  bool takes_first_room = false;  ///< a stage runs on the first node that has room for it
  /// Beside the cheapest walk to a node, it keeps dearer ones that are faster. That takes long, and
  /// gains nothing below the ChainSearch::least_too_slow() of a search without it.
  bool keeps_faster = false;
};

/// Label setting in one copy of the network for each leg of a chain, with a delay budget. Its
/// driver takes labels in order of their least cost, and expands them. It holds scratch space, so
/// each thread needs its own.
class ChainSearch {
 public:
  /// A walk. It has just come to its node, or else has run all the stages of this visit there.
  struct Label {
    int node;
    int leg = 0;
    bool has_arrived = true;
    double cost = 0;
    double delay = 0;
    int parent = kNone;
    int link = kNone;           ///< the last one that it has crossed
    int last_visit = kNone;     ///< the latest of its labels that ran stages
    std::uint64_t history = 0;  ///< what it has loaded, if that is tracked
  };

  explicit ChainSearch(const Problem& problem)
      : problem_(&problem), energy_home_(problem), delay_home_(problem) {}

  /// Only walks that may cost less than `ceiling` are kept.
  template <ChainMarket Prices>
  void start(const Trip& trip, const Prices& market, std::span<const Problem::Arc> starts,
             double ceiling) {
    reset(trip, 0);
    if (starts.size() == 1 && starts.front().link == kNone) {
      offer(market, {starts.front().head}, ceiling);
      return;
    }
    labels_.push_back({.node = kNone, .has_arrived = false});
    cross(0, starts, market, ceiling);
  }

  /// The same from where another search has come to.
  template <ChainMarket Prices>
  void resume(const Trip& trip, const Prices& market, Label first, double ceiling) {
    reset(trip, first.leg);
    first.parent = kNone;
    first.last_visit = kNone;
    offer(market, first, ceiling);
  }

  /// Of the walks that wait; kInfinity if none does.
  [[nodiscard]] double least_cost() const {
    return queue_.empty() ? kInfinity : queue_.front().least_cost;
  }

  /// The next label, or kNone if that one has been beaten since it was made.
  int take() {
    const int position = take_from_heap(queue_).label;
    const Label& label = labels_[position];
    Mark& mark = mark_of(label, label.has_arrived);
    if (covers(mark.settled, label) || (mark.made.cost < label.cost && covers(mark.made, label))) {
      return kNone;
    }
    mark.settled = {label.cost, label.delay};
    ++labels_taken_;
    return position;
  }

  template <ChainMarket Prices>
  void expand(int position, const Prices& market, double ceiling) {
    const Label here = labels_[position];
    const bool has_run = here.has_arrived && run_stages(position, here, market, ceiling);
    if (has_run && trip_.takes_first_room) {
      return;
    }
    cross(position, problem_->links_from(here.node), market, ceiling);
  }

  /// Where the cheap ways to a far destination are too slow, countless walks trade cost against
  /// delay. This ends the search soon: it goes on from the walks on the deepest leg, nearest to the
  /// end first, and returns the label of one that ends below `ceiling`. It gives up after so many
  /// labels, with kNone.
  template <ChainMarket Prices>
  int hurry(const Prices& market, double ceiling, std::int64_t most_labels) {
    is_hurrying_ = true;
    std::erase_if(queue_, [&](const Waiting& waiting) { return waiting.leg < deepest_leg_; });
    for (Waiting& waiting : queue_) {
      waiting.least_cost = distance_left(labels_[waiting.label]);
    }
    arrange_as_heap(queue_);
    for (; most_labels > 0 && !queue_.empty(); --most_labels) {
      if (const int position = take(); position != kNone) {
        if (is_end(labels_[position])) {
          return position;
        }
        expand(position, market, ceiling);
      }
    }
    return kNone;
  }

  [[nodiscard]] const Label& operator[](int position) const { return labels_[position]; }
  [[nodiscard]] bool is_end(const Label& label) const {
    return label.leg == trip_.chain->length() &&
           (trip_.chain->to() == kNone || label.node == trip_.chain->to());
  }
  /// Calls visit(link) for the label's own steps, with kNone for each stage.
  template <class Visit>
  void for_each_own_step(const Label& label, Visit visit) const {
    const int stages = label.parent == kNone ? 0 : label.leg - labels_[label.parent].leg;
    for (int stage = 0; stage < stages; ++stage) {
      visit(kNone);
    }
    if (label.parent != kNone && stages == 0) {
      visit(label.link);
    }
  }

  /// The highest that any label has reached.
  [[nodiscard]] int deepest_leg() const { return deepest_leg_; }
  /// Of the walks that were dropped for their delay.
  [[nodiscard]] double least_too_slow() const { return least_too_slow_; }
  /// Whether a walk was refused a step for what it had itself loaded.
  [[nodiscard]] bool was_in_own_way() const { return was_in_own_way_; }
  /// Of this search.
  [[nodiscard]] std::size_t size() const { return labels_.size(); }

  /// Of all searches so far: measures of effort that do not depend on the machine.
  [[nodiscard]] std::uint64_t labels_taken() const { return labels_taken_; }
  [[nodiscard]] std::uint64_t arcs() const {
    return arcs_ + energy_home_.steps() + delay_home_.steps();
  }

  [[nodiscard]] std::size_t state_of(int node, int leg) const {
    return static_cast<std::size_t>(leg) * problem_->nodes.size() + node;
  }

 private:
  struct Waiting {
    double least_cost;
    float least_delay;
    int leg;
    int label;

    /// Among equals, the one that is nearest to its end goes first.
    bool operator<(const Waiting& other) const {
      if (least_cost != other.least_cost) {
        return least_cost > other.least_cost;
      }
      return leg != other.leg ? leg < other.leg : least_delay > other.least_delay;
    }
  };

  struct Point {
    double cost = kInfinity;
    double delay = kInfinity;
  };

  struct Mark {
    Point made;     ///< the cheapest label
    Point settled;  ///< the last one taken
  };

  /// Of one node on one leg.
  struct Marks {
    std::uint64_t search = 0;
    Mark arrived;
    Mark leaving;
  };

  void reset(const Trip& trip, int leg) {
    trip_ = trip;
    total_rate_ = trip.chain->total_rate();
    steers_home_ = trip.chain->to() != kNone && trip.type->least.to() == kNone;
    if (steers_home_) {
      energy_home_.aim_at(trip.chain->to());
      delay_home_.aim_at(trip.chain->to(), {trip.type->least.least_rate()});
    }
    marks_.resize(std::max(marks_.size(), state_of(0, trip.chain->length() + 1)));
    tracked_marks_.clear();
    ++search_;
    labels_.clear();
    queue_.clear();
    is_hurrying_ = false;
    was_in_own_way_ = false;
    deepest_leg_ = leg;
    least_too_slow_ = kInfinity;
  }

  template <ChainMarket Prices>
  void cross(int position, std::span<const Problem::Arc> arcs, const Prices& market,
             double ceiling) {
    const Label here = labels_[position];
    const double rate = trip_.chain->rate(here.leg);
    arcs_ += arcs.size();
    for (const Problem::Arc& arc : arcs) {
      double cost = here.cost + market.crossing_price(arc, here.leg);
      if constexpr (requires { market.crossing_fee(here.link, arc.link); }) {
        cost += market.crossing_fee(here.link, arc.link);
      }
      if (!(cost < ceiling) || is_barred(market, here.node, here.leg, arc.link)) {
        continue;
      }
      if (const Crossing crossing = judge_crossing(position, arc.link, rate, market);
          crossing != Crossing::barred) {
        const bool is_remembered =
            crossing == Crossing::tight && trip_.own_loads == OwnLoads::strict;
        offer(market,
              {arc.head, here.leg, true, cost,
               here.delay + problem_->links[arc.link].delay_at(rate), position, arc.link,
               here.last_visit, is_remembered ? scramble(~here.history + arc.link) : here.history},
              ceiling);
      }
    }
  }

  [[nodiscard]] Mark& mark_of(const Label& label, bool has_arrived) {
    const std::size_t state = state_of(label.node, label.leg);
    Marks& marks = label.history == 0 ? marks_[state] : tracked_marks_[label.history + state];
    if (marks.search != search_) {
      marks = {search_};
    }
    return has_arrived ? marks.arrived : marks.leaving;
  }

  [[nodiscard]] bool covers(Point point, const Label& label) const {
    if (is_hurrying_) {
      return point.delay < kInfinity && (!trip_.keeps_faster || point.delay <= label.delay);
    }
    return point.cost <= label.cost && (point.delay <= label.delay || !trip_.keeps_faster);
  }

  [[nodiscard]] bool covers(const Mark& mark, const Label& label) const {
    return covers(mark.made, label) || covers(mark.settled, label);
  }

  template <ChainMarket Prices>
  static bool is_barred([[maybe_unused]] const Prices& market, [[maybe_unused]] int node,
                        [[maybe_unused]] int leg, [[maybe_unused]] int link) {
    if constexpr (requires { market.bars(node, leg, link); }) {
      return market.bars(node, leg, link);
    }
    return false;
  }

  template <ChainMarket Prices>
  void offer(const Prices& market, const Label& label, double ceiling) {
    // One that has just arrived can do all that one that is leaving can.
    Mark& mark = mark_of(label, label.has_arrived);
    if (covers(mark, label) || (!label.has_arrived && covers(mark_of(label, true), label))) {
      return;
    }
    const double onward = cost_left(market, label);
    const double least_delay = label.cost + onward < ceiling ? label.delay + delay_left(label) : 0;
    if (!(label.cost + onward < ceiling) || least_delay == kInfinity) {
      return;
    }
    if (!within(least_delay, trip_.max_delay)) {
      least_too_slow_ = std::min(least_too_slow_, label.cost + onward);
      return;
    }
    mark.made = label.cost < mark.made.cost ? Point{label.cost, label.delay} : mark.made;
    deepest_leg_ = std::max(deepest_leg_, label.leg);
    const auto position = static_cast<int>(labels_.size());
    labels_.push_back(label);
    labels_.back().last_visit =
        label.has_arrived || label.parent == kNone ? label.last_visit : position;
    add_to_heap(queue_,
                {is_hurrying_ ? distance_left(label) : label.cost + onward,
                 static_cast<float>(std::min(least_delay, kLongDelay)), label.leg, position});
  }

  [[nodiscard]] double delay_left(const Label& label) {
    const double by_table = trip_.type->fastest.from(label.node, label.leg);
    return steers_home_ && trip_.max_delay < kInfinity
               ? std::max(by_table, delay_home_.from(label.node))
               : by_table;
  }

  /// In any measure that falls on the way to the end.
  [[nodiscard]] double distance_left(const Label& label) {
    return steers_home_ && trip_.max_delay == kInfinity ? energy_home_.from(label.node)
                                                        : delay_left(label);
  }

  template <ChainMarket Prices>
  [[nodiscard]] double cost_left(const Prices& market, const Label& label) {
    if (!steers_home_) {
      return market.onward_price(label.node, label.leg);
    }
    const double energy = energy_home_.from(label.node);
    if (energy == kInfinity) {
      return energy;
    }
    const bool is_last = label.leg == trip_.chain->length();
    return market.onward_price(label.node, label.leg) +
           (is_last ? trip_.last_rate : trip_.homing_rate) * energy;
  }

  /// What the walk's earlier visits have put on a capacity of the label's node.
  [[nodiscard]] double load_of_visits(const Label& label, int capacity) const {
    double load = 0;
    for (int visit = trip_.own_loads == OwnLoads::ignored ? kNone : label.last_visit;
         visit != kNone;) {
      const Label& arrival = labels_[labels_[visit].parent];
      if (arrival.node == label.node) {
        for_each_stage_use(*problem_, *trip_.chain, label.node, arrival.leg, labels_[visit].leg,
                           [&](int used, double amount) { load += used == capacity ? amount : 0; });
      }
      visit = arrival.last_visit;
    }
    return load;
  }

  [[nodiscard]] double load_of_crossings(int position, int capacity) const {
    double load = 0;
    for (; position != kNone; position = labels_[position].parent) {
      if (const Label& label = labels_[position]; label.has_arrived && label.parent != kNone) {
        problem_->for_each_link_use(
            label.link, trip_.chain->rate(label.leg),
            [&](int used, double amount) { load += used == capacity ? amount : 0; });
      }
    }
    return load;
  }

  /// own_load() is what the walk has put there already.
  template <class Load>
  [[nodiscard]] bool fits(double amount, double room, Load own_load) {
    if (!within(amount, room)) {
      return false;
    }
    const bool fits_too = within(amount + own_load(), room);
    was_in_own_way_ = was_in_own_way_ || !fits_too;
    return fits_too;
  }

  enum class Crossing : char { barred, free, tight };

  /// It is tight if the walk's own loads may come to matter there.
  template <ChainMarket Prices>
  [[nodiscard]] Crossing judge_crossing(int position, int link, double rate, const Prices& market) {
    const bool checks = trip_.own_loads == OwnLoads::checked || trip_.own_loads == OwnLoads::strict;
    bool may_cross = true;
    bool is_tight = false;
    problem_->for_each_link_use(link, rate, [&](int capacity, double amount) {
      const double room = market.room(capacity);
      const bool matters =
          checks && room < (problem_->is_bandwidth(capacity) ? total_rate_ : kLimitless / 2);
      is_tight = is_tight || matters;
      may_cross = may_cross && fits(amount, room, [&] {
                    return matters ? load_of_crossings(position, capacity) : 0;
                  });
    });
    if (!may_cross) {
      return Crossing::barred;
    }
    return is_tight ? Crossing::tight : Crossing::free;
  }

  /// Offers each number of the next stages that fit on the node together. Returns whether any do.
  template <ChainMarket Prices>
  bool run_stages(int position, const Label& here, const Prices& market, double ceiling) {
    const Chain& chain = *trip_.chain;
    Label next = here;
    next.has_arrived = false;
    next.parent = position;
    double work = 0;
    double cost = here.cost;
    while (next.leg < chain.length() && !is_barred(market, here.node, next.leg, kNone)) {
      bool all_fit = true;
      for_each_stage_use(
          *problem_, chain, here.node, here.leg, next.leg + 1, [&](int capacity, double amount) {
            all_fit = all_fit && fits(amount, market.room(capacity),
                                      [&] { return load_of_visits(here, capacity); });
          });
      if (!all_fit) {
        break;
      }
      work += chain.work(next.leg);
      next.cost = cost += market.stage_price(here.node, next.leg);
      if constexpr (requires { market.waking_price(here.node, work, work); }) {
        next.cost += market.waking_price(here.node, load_of_visits(here, here.node), work);
      }
      next.delay = here.delay + work * problem_->nodes[here.node].delay;
      ++next.leg;
      const bool is_remembered =
          trip_.own_loads == OwnLoads::strict ||
          (trip_.own_loads == OwnLoads::tracked && next.leg < chain.length());
      next.history = is_remembered ? scramble(next.history + here.node + 1) : 0;
      if (!trip_.takes_first_room) {
        offer(market, next, ceiling);
      }
    }
    if (trip_.takes_first_room && next.leg > here.leg) {
      offer(market, next, ceiling);
    }
    return next.leg > here.leg;
  }

  /// Delays only break ties in single precision, which ends near here.
  static constexpr double kLongDelay = 1e38;

  const Problem* problem_;
  Homeward<LinkEnergy> energy_home_;
  Homeward<LinkDelay> delay_home_;
  Trip trip_{};
  double total_rate_ = 0;
  bool steers_home_ = false;
  bool is_hurrying_ = false;
  bool was_in_own_way_ = false;

  std::uint64_t search_ = 0;
  std::vector<Marks> marks_;  ///< [state]
  std::unordered_map<std::uint64_t, Marks> tracked_marks_;
  std::vector<Label> labels_;
  std::vector<Waiting> queue_;
  int deepest_leg_ = 0;
  double least_too_slow_ = kInfinity;
  std::uint64_t labels_taken_ = 0;
  std::uint64_t arcs_ = 0;
};

}  // namespace jsrin

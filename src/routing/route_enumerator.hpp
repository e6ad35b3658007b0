#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "ledger/route_cost.hpp"
#include "routing/horizon.hpp"
#include "routing/path_rules.hpp"
#include "support/watch.hpp"

namespace jsrin {

/// Goes depth first through a user's loop-free walks over links with room, taking the cheapest way
/// to a node with room first, and leaving out walks that cannot end within the delay budget.
/// Each thread needs its own.
class RouteEnumerator {
 public:
  /// A walk's last step, with what the walk's links cost the user.
  struct Step {
    int node;
    int link;
    int depth;  ///< the number of links, without a way in
    double link_energy;
    double link_delay;
  };
  enum class Next { extend, turn_back, stop };

  explicit RouteEnumerator(const Problem& problem, Watch watch = {})
      : problem_(&problem),
        rules_(problem),
        watch_(std::move(watch)),
        on_walk_(problem.nodes.size()) {}

  /// Calls `Next visit(const Step&)` for each walk. Returns false if that takes more than `limit`,
  /// or the watch stops it.
  template <class Visit>
  bool run(const Problem::User& user, const Room& room, const Horizon& horizon, std::int64_t limit,
           Visit visit) {
    open_.clear();
    if (within(user.work, horizon.all_room)) {
      start(user, room, horizon);
    }
    while (!open_.empty()) {
      if (limit-- == 0 || watch_.stops_after(take_effort())) {
        return false;
      }
      ++steps_;
      const Step step = open_.back();
      open_.pop_back();
      move_to(step);
      // Two links may have room for the user on a resource, and not both together.
      if ((user.paths != kNone && !is_route(user)) ||
          (problem_->has_link_uses && !room.holds(user, walk_))) {
        continue;
      }
      const Next next = visit(step);
      if (next == Next::stop) {
        break;
      }
      if (next == Next::extend) {
        extend(user, room, horizon, step);
      }
    }
    return true;
  }

  /// The walk being visited. The visitor may write its amounts of work.
  [[nodiscard]] std::span<Hop> walk() { return walk_; }
  /// Whether it starts a path. This can take a search, so run() leaves it to the visitor.
  bool is_route(const Problem::User& user) { return rules_.starts_a_path(user, walk_); }
  [[nodiscard]] bool stopped() const { return watch_.stopped(); }
  /// Walks visited in all runs so far.
  [[nodiscard]] std::int64_t steps() const { return steps_; }

 private:
  /// The steps since the last call. Visitors often go over the whole walk.
  std::int64_t take_effort() {
    const std::int64_t searched = rules_.steps() + arcs_tried_;
    return std::ssize(walk_) + searched - std::exchange(effort_taken_, searched);
  }

  void move_to(const Step& step) {
    while (std::ssize(walk_) > step.depth) {
      on_walk_[walk_.back().node] = 0;
      walk_.pop_back();
    }
    walk_.push_back({step.node, step.link, 0});
    on_walk_[step.node] = 1;
  }

  void offer(const Problem::User& user, const Horizon& horizon, const Step& step) {
    const double least_delay = step.link_delay + user.rate * horizon.delay[step.node] +
                               user.work * horizon.least_node_delay;
    if (least_delay < kInfinity && within(least_delay, user.max_delay)) {
      open_.push_back(step);
    }
  }

  void start(const Problem::User& user, const Room& room, const Horizon& horizon) {
    for (const auto [node, way] : problem_->starts_of(user)) {
      if (way == kNone) {
        offer(user, horizon, {node, kNone, 0, 0, 0});
      } else if (room.carries(way, user.rate)) {
        offer(user, horizon,
              {node, way, 0, link_energy(*problem_, user, way), link_delay(*problem_, user, way)});
      }
    }
    sort_from(0, user, horizon);
  }

  void extend(const Problem::User& user, const Room& room, const Horizon& horizon,
              const Step& from) {
    const std::ptrdiff_t first = std::ssize(open_);
    arcs_tried_ += std::ssize(problem_->arcs_from(from.node));
    for (const Problem::Arc& arc : problem_->arcs_from(from.node)) {
      if (on_walk_[arc.head] == 0 && room.carries(arc.link, user.rate)) {
        offer(user, horizon,
              {arc.head, arc.link, from.depth + 1,
               from.link_energy + link_energy(*problem_, user, arc.link),
               from.link_delay + link_delay(*problem_, user, arc.link)});
      }
    }
    sort_from(first, user, horizon);
  }

  void sort_from(std::ptrdiff_t first, const Problem::User& user, const Horizon& horizon) {
    const auto promise = [&](const Step& step) {
      return std::tuple(step.link_energy + user.rate * horizon.energy[step.node],
                        step.link_delay + user.rate * horizon.delay[step.node], step.node,
                        -step.link);
    };
    std::sort(open_.begin() + first, open_.end(),
              [&](const Step& left, const Step& right) { return promise(left) > promise(right); });
  }

  const Problem* problem_;
  PathRules rules_;
  Watch watch_;
  std::vector<char> on_walk_;
  Route walk_;
  std::vector<Step> open_;
  std::int64_t steps_ = 0;
  std::int64_t arcs_tried_ = 0;
  std::int64_t effort_taken_ = 0;
};

}  // namespace jsrin

#pragma once

#include <memory>
#include <span>
#include <vector>

#include "ledger/room.hpp"
#include "routing/route_finder.hpp"
#include "solvers/exact/decisions.hpp"
#include "solvers/exact/load_rows.hpp"

namespace jsrin {

/// What the decisions leave open to one user.
class UserRestrictions {
 public:
  void clear() {
    is_required_ = false;
    required_ = {};
    barred_.clear();
    waypoints_.clear();
    avoided_.clear();
    taken_.clear();
    shunned_.clear();
  }

  /// `prefix` must stay alive.
  void add(std::span<const int> prefix, bool up) {
    is_required_ = is_required_ || up;
    if (!up) {
      barred_.push_back(prefix);
    } else if (prefix.size() > required_.size()) {
      required_ = prefix;
    }
  }

  void add(Waypoint waypoint, bool up) { (up ? waypoints_ : avoided_).push_back(waypoint); }

  void add(ChainStep step, bool up) { (up ? taken_ : shunned_).push_back(step); }

  [[nodiscard]] bool must_be_admitted() const {
    return is_required_ || !waypoints_.empty() ||
           std::ranges::count(taken_, kNone, &ChainStep::link) > 0;
  }

  [[nodiscard]] bool admission_is_open() const { return !must_be_admitted() && !is_rejected(); }
  [[nodiscard]] bool is_rejected() const {
    return std::ranges::any_of(barred_, &std::span<const int>::empty);
  }

  /// For a walk whose shorter starts are not barred.
  [[nodiscard]] WalkUse use_of(std::span<const Hop> walk) const {
    if (walk.size() <= required_.size() && walk.back().node != required_[walk.size() - 1]) {
      return WalkUse::barred;
    }
    for (const std::span<const int> prefix : barred_) {
      if (std::max<std::size_t>(prefix.size(), 1) == walk.size() && starts_with(walk, prefix)) {
        return WalkUse::barred;
      }
    }
    if (meets_avoided(walk.last(1))) {
      return WalkUse::barred;
    }
    return walk.size() >= required_.size() && meets_waypoints(walk) ? WalkUse::may_end
                                                                    : WalkUse::passes;
  }

  /// For a search, which need find no route that has a loop within a leg.
  [[nodiscard]] bool bars(ChainStep step) const {
    return std::ranges::find(shunned_, step) != shunned_.end() ||
           std::ranges::any_of(taken_, [&](ChainStep taken) { return taken.rules_out(step); });
  }

  [[nodiscard]] bool allows(std::span<const Hop> route) const {
    return allows_steps(route) && starts_with(route, required_) && meets_waypoints(route) &&
           !meets_avoided(route) &&
           std::none_of(barred_.begin(), barred_.end(),
                        [&](std::span<const int> prefix) { return starts_with(route, prefix); });
  }

 private:
  [[nodiscard]] bool allows_steps(std::span<const Hop> route) const {
    const auto has = [&](auto is_wanted) {
      bool found = false;
      for_each_chain_step(route, [&](ChainStep step) { found = found || is_wanted(step); });
      return found;
    };
    const auto takes = [&](ChainStep wanted) {
      return has([&](ChainStep step) { return step == wanted; });
    };
    return std::ranges::none_of(shunned_, takes) &&
           std::ranges::all_of(taken_, [&](ChainStep taken) {
             return takes(taken) || !has([&](ChainStep step) { return taken.rules_out(step); });
           });
  }

  static bool starts_with(std::span<const Hop> walk, std::span<const int> prefix) {
    return prefix.size() <= walk.size() &&
           std::equal(prefix.begin(), prefix.end(), walk.begin(),
                      [](int node, const Hop& hop) { return hop.node == node; });
  }

  [[nodiscard]] bool meets_waypoints(std::span<const Hop> walk) const {
    return std::ranges::all_of(waypoints_, [&](Waypoint waypoint) { return waypoint.is_on(walk); });
  }
  [[nodiscard]] bool meets_avoided(std::span<const Hop> walk) const {
    return std::ranges::any_of(avoided_, [&](Waypoint waypoint) { return waypoint.is_on(walk); });
  }

  bool is_required_ = false;
  std::span<const int> required_;
  std::vector<std::span<const int>> barred_;
  std::vector<Waypoint> waypoints_;
  std::vector<Waypoint> avoided_;
  std::vector<ChainStep> taken_;
  std::vector<ChainStep> shunned_;
};

/// One part of a group's plans: those that fit the decisions, leave some capacities asleep, and
/// need a share in a given range.
struct Restrictions {
  void set(const Problem& of_problem, int group_position, const Decisions* decisions,
           std::span<const Capacity> case_rows, double least_share, double most_share) {
    group = group_position;
    problem = &of_problem;
    wakeable = case_rows;
    low_share = least_share;
    top_share = most_share;
    users.resize(problem->groups()[group].users.size());
    for (UserRestrictions& user : users) {
      user.clear();
    }
    rows.clear();
    fewest_admitted = 0;
    most_admitted = static_cast<int>(users.size());
    for (; decisions != nullptr; decisions = decisions->earlier.get()) {
      const Disjunction& disjunction = decisions->disjunction;
      if (disjunction.step) {
        users[disjunction.member].add(*disjunction.step, decisions->up);
      } else if (disjunction.waypoint) {
        users[disjunction.member].add(*disjunction.waypoint, decisions->up);
      } else if (disjunction.member != kNone) {
        users[disjunction.member].add(disjunction.prefix, decisions->up);
      } else if (decisions->row && decisions->row->kind == Cut::Kind::below_threshold) {
        rows.push_back(decisions->row);
      } else if (decisions->row) {
        // A newer decision about the same link and in the same direction says more.
        if (std::ranges::none_of(rows, [&](const auto& newer) {
              return newer->link == disjunction.link && newer->kind == decisions->row->kind;
            })) {
          rows.push_back(decisions->row);
        }
      } else if (decisions->up) {
        fewest_admitted = std::max(fewest_admitted, disjunction.count + 1);
      } else {
        most_admitted = std::min(most_admitted, disjunction.count);
      }
    }
  }

  [[nodiscard]] const Problem::User& user_of(int member) const {
    return problem->users[problem->groups()[group].users[member]];
  }
  [[nodiscard]] const Capacity& row(int capacity) const {
    return capacity < std::ssize(wakeable) ? wakeable[capacity] : problem->capacities[capacity];
  }
  /// The row's limit at a share of 1, unless the case has its capacity asleep.
  [[nodiscard]] double size_of(LoadRow load) const {
    return std::min(part_for(*problem, load) * problem->capacities[load.capacity].size,
                    server_room(load.capacity));
  }

  /// No share divides a supply. Each group may have all of it, which relaxes their competition.
  [[nodiscard]] bool is_shared_out(LoadRow load) const {
    return problem->capacities[load.capacity].is_divided;
  }
  /// The row's limit at the top share.
  [[nodiscard]] double room(LoadRow load) const {
    return row(load.capacity).size > 0 ? (is_shared_out(load) ? top_share : 1) * size_of(load) : 0;
  }

  /// The most that one user of the slice can load it with.
  [[nodiscard]] double room(int slice, int capacity) const {
    return row(capacity).size > 0
               ? std::min(problem->room(slice, capacity, top_share), server_room(capacity))
               : 0;
  }

  [[nodiscard]] bool carries(int link, const Problem::User& user) const {
    return within(user.rate, problem->most_rate(
                                 link, [&](int capacity) { return room(user.slice, capacity); }));
  }

  /// Only a case with one group, whose share is 1, limits the servers.
  [[nodiscard]] double server_room(int capacity) const {
    return row(capacity).servers * row(capacity).server_limit();
  }

  /// At the case's unit costs.
  [[nodiscard]] double cost(const Problem::User& user, std::span<const Hop> route) const {
    double cost = is_move(*problem, user, route) ? problem->move_cost : 0;
    for_each_use(*problem, user, route,
                 [&](int capacity, double amount) { cost += amount * row(capacity).unit_cost; });
    return cost;
  }

  const Problem* problem = nullptr;
  int group = 0;
  std::span<const Capacity> wakeable;  ///< as the case has them
  double low_share = 0;
  double top_share = 0;
  std::vector<UserRestrictions> users;  ///< [member]
  Cuts rows;                            ///< of the decisions about links and thresholds
  int fewest_admitted = 0;
  int most_admitted = 0;
};

}  // namespace jsrin

#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "solvers/exact/cut.hpp"

namespace jsrin {

/// A node that a route may come to: by one link, or with kNone by any.
struct Waypoint {
  int node;
  int link = kNone;

  bool operator==(const Waypoint&) const = default;

  [[nodiscard]] bool is_on(std::span<const Hop> walk) const {
    return std::ranges::any_of(walk, [&](const Hop& hop) {
      return hop.node == node && (link == kNone || hop.link == link);
    });
  }
};

/// A condition that divides a group's plans: the up branch has those that meet it, and the down
/// branch the others.
struct Disjunction {
  /// With a member (a position among the group's users): does its route come to the waypoint, or
  /// without one, start with `prefix`? The user's own node alone asks whether it is admitted. With
  /// kNone: do more than `count` users cross the link, or if that is kNone too, are more than
  /// `count` admitted?
  int member = kNone;
  int count = 0;
  int link = kNone;
  std::vector<int> prefix;
  std::optional<Waypoint> waypoint;
};

/// The branching decisions on the way from a search tree's root to one of its nodes, newest first.
struct Decisions {
  std::shared_ptr<const Decisions> earlier;
  Disjunction disjunction;
  bool up;
  std::shared_ptr<const Cut> row;  ///< what a decision about a link or a threshold says to an LP
};

/// Adds the decision that a plan needs no more than the cut's top share.
inline std::shared_ptr<const Decisions> with_threshold(std::shared_ptr<const Decisions> earlier,
                                                       Cut cut) {
  return std::make_shared<const Decisions>(
      Decisions{std::move(earlier), {}, true, std::make_shared<const Cut>(std::move(cut))});
}

/// Adds a decision in a group of so many users.
inline std::shared_ptr<const Decisions> with_decision(std::shared_ptr<const Decisions> earlier,
                                                      const Disjunction& disjunction, bool up,
                                                      std::size_t members) {
  Decisions decisions{std::move(earlier), disjunction, up};
  if (disjunction.link != kNone) {
    decisions.row =
        std::make_shared<const Cut>(Cut{.kind = up ? Cut::Kind::at_least : Cut::Kind::at_most,
                                        .link = disjunction.link,
                                        .members = std::vector<char>(members, 1),
                                        .most = up ? -(disjunction.count + 1) : disjunction.count});
  }
  return std::make_shared<const Decisions>(std::move(decisions));
}

}  // namespace jsrin

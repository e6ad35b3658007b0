#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "indexed/uses.hpp"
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

/// A way out of a node on one leg of a chain: by a link, or with kNone by running the stage there.
/// A way in leaves the node kNone.
struct ChainStep {
  int node;
  int leg;
  int link;

  bool operator==(const ChainStep&) const = default;

  /// No route takes both, unless it has a loop within the leg.
  [[nodiscard]] bool rules_out(ChainStep other) const {
    return leg == other.leg &&
           (node == other.node ? link != other.link : link == kNone && other.link == kNone);
  }
};

/// Calls visit(step) for each step of a chain's route.
template <class Visit>
void for_each_chain_step(std::span<const Hop> route, Visit visit) {
  int node = route.front().node;
  if (route.front().link != kNone) {
    visit(ChainStep{kNone, 0, route.front().link});
  }
  for_each_step(route, [&](const Hop& hop, int leg) {
    visit(ChainStep{std::exchange(node, hop.node), leg, hop.link});
  });
}

/// A condition that divides a group's plans: the up branch has those that meet it, and the down
/// branch the others.
struct Disjunction {
  /// With a member (a position among the group's users): does its route come to the waypoint, or
  /// without one, start with `prefix`? An empty prefix asks whether it is admitted. With
  /// kNone: do more than `count` users cross the link, or if that is kNone too, are more than
  /// `count` admitted?
  int member = kNone;
  int count = 0;
  int link = kNone;
  std::vector<int> prefix;
  std::optional<Waypoint> waypoint;
  /// In place of a waypoint, for a chain. For a link the up branch also has the routes that do not
  /// come to the step's node on its leg, so that both branches only bar steps.
  std::optional<ChainStep> step;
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

/// Adds a decision in a group. Decisions about a link count no chains.
inline std::shared_ptr<const Decisions> with_decision(std::shared_ptr<const Decisions> earlier,
                                                      const Disjunction& disjunction, bool up,
                                                      const Problem& problem, int group) {
  Decisions decisions{std::move(earlier), disjunction, up};
  if (disjunction.link != kNone) {
    std::vector<std::uint32_t> members;
    for (const int user : problem.groups()[group].users) {
      members.push_back(problem.users[user].has_chain() ? 0 : 1);
    }
    decisions.row =
        std::make_shared<const Cut>(Cut{.kind = up ? Cut::Kind::at_least : Cut::Kind::at_most,
                                        .link = disjunction.link,
                                        .members = std::move(members),
                                        .most = up ? -(disjunction.count + 1) : disjunction.count});
  }
  return std::make_shared<const Decisions>(std::move(decisions));
}

}  // namespace jsrin

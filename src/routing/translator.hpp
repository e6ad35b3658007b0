#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "jsrin/plan.hpp"
#include "routing/path_rules.hpp"

namespace jsrin {

/// Reads a plan's assignments as routes of a problem.
class Translator {
 public:
  explicit Translator(const Problem& problem)
      : problem_(problem), rules_(problem), place_of_(problem.nodes.size(), kNone) {}

  /// The assignment as a walk of today's network, with the work that it had. Empty if it is none.
  Route walk_of(const Assignment& assignment) {
    Route walk;
    walk.reserve(assignment.route.size());
    const bool is_whole = std::ranges::all_of(
        assignment.route, [&](const std::string& id) { return extend(walk, id); });
    for (const auto& [id, work] : assignment.compute) {
      const std::optional<std::size_t> node = problem_.instance.find_node(id);
      if (node && place_of_[*node] != kNone && std::isfinite(work)) {
        walk[place_of_[*node]].work = work / problem_.scale.work;
      }
    }
    for (const Hop& hop : walk) {
      place_of_[hop.node] = kNone;
    }
    return is_whole ? walk : Route();
  }

  /// Empty if the assignment is no route for the user's chain as it is now.
  [[nodiscard]] Route chain_route_for(const Problem::User& user,
                                      const Assignment& assignment) const {
    const Chain& chain = problem_.chain_of(user);
    const std::vector<std::size_t> stages = assignment.stages.value_or(std::vector<std::size_t>());
    Route route;
    int stage = 0;
    for (std::size_t place = 0;
         place < assignment.route.size() && std::ssize(stages) == chain.length(); ++place) {
      const std::optional<std::size_t> found = problem_.instance.find_node(assignment.route[place]);
      if (!found || (place > 0 && !problem_.instance.find_link(route.back().node, *found))) {
        return {};
      }
      const auto node = static_cast<int>(*found);
      route.push_back(
          {node, place > 0 ? problem_.link_between(route.back().node, node) : kNone, 0});
      for (; stage < chain.length() && stages[stage] == place; ++stage) {
        route.push_back({node, kNone, chain.work(stage)});
      }
    }
    const bool is_route =
        enter(user, route) && stage == chain.length() &&
        (chain.to() == kNone ? route.back().work > 0 : route.back().node == chain.to());
    return is_route ? route : Route();
  }

  /// Scales the walk's work to the user's. Empty if it is no route for the user.
  Route route_for(const Problem::User& user, Route walk) {
    // Tidying would shorten a route that ends on a speck of work, and so move the user.
    if (!walk.empty() && walk.back().work > 0) {
      walk.back().work = std::max(walk.back().work, kSpeck * user.work);
    }
    tidy_route(user, walk);
    const bool is_route = enter(user, walk) && rules_.starts_a_path(user, walk);
    return is_route ? walk : Route();
  }

  /// Gives the walk's first hop its way in. Returns whether the user may start there.
  bool enter(const Problem::User& user, Route& walk) const {
    const Problem::Arc* start = walk.empty() ? nullptr : problem_.start_at(user, walk.front().node);
    if (start != nullptr) {
      walk.front().link = start->link;
    }
    return start != nullptr;
  }

 private:
  bool extend(Route& walk, const std::string& id) {
    const std::optional<std::size_t> found = problem_.instance.find_node(id);
    if (!found || place_of_[*found] != kNone) {
      return false;
    }
    Hop hop{static_cast<int>(*found), kNone, 0};
    if (!walk.empty()) {
      const auto arcs = problem_.arcs_from(walk.back().node);
      const auto arc = std::ranges::find(arcs, hop.node, &Problem::Arc::head);
      if (arc == arcs.end()) {
        return false;
      }
      hop.link = arc->link;
    }
    place_of_[hop.node] = static_cast<int>(walk.size());
    walk.push_back(hop);
    return true;
  }

  const Problem& problem_;
  PathRules rules_;
  std::vector<int> place_of_;  ///< [node]: on the walk that is being read
};

}  // namespace jsrin

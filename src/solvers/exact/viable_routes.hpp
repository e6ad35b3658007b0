#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "solvers/exact/route_pool.hpp"

namespace jsrin {

/// The only routes that a slice's users can take in a plan that beats the best one (reduced-cost
/// fixing). A user who may have many has no list. Only the routes' nodes count, not their work.
struct ViableRoutes {
  /// The items [first, end) of `routes`.
  struct List {
    int first = kNone;
    int end = kNone;

    [[nodiscard]] bool exists() const { return first != kNone; }
  };

  RoutePool routes;
  std::vector<List> lists;  ///< [member]

  [[nodiscard]] bool allows(int member, std::span<const Hop> route) const {
    const List list = lists[member];
    for (int item = list.first; item < list.end; ++item) {
      if (std::ranges::equal(route, routes.route(item), {}, &Hop::node, &Hop::node)) {
        return true;
      }
    }
    return !list.exists();
  }

  [[nodiscard]] std::size_t bytes() const {
    return sizeof(ViableRoutes) + routes.bytes() + sizeof(List) * lists.size();
  }
};

}  // namespace jsrin

#pragma once

#include <functional>
#include <vector>

#include "indexed/solution.hpp"
#include "jsrin/plan.hpp"
#include "support/parallel.hpp"

namespace jsrin {

/// A reason for each user without a route, in the instance's order. The first that holds is given:
///   no coverage           it has no way in
///   no path               no path leads to a cloud, or to a chain's destination
///   quota                 it would fit beside the others but for a minimum or a maximum
///   needs                 it would fit beside the others if nodes had more of some kind
///   delay                 alone on the network, it has routes but none within its budget
///   node capacity         no route within its budget has enough of its slice's node room left
///   link capacity         some have, but each crosses a link that lacks room
///   resource capacity     likewise, and on the nearest it is a resource that does
///   not worth its energy  it fits, but would cost at least its worth
///   not placed            it fits and would pay
/// Each search tries at most max(100, 2,000,000 / rejected users) routes, the nearest first.
/// Users who are not reached before `should_stop` are "not placed".
std::vector<Rejection> explain_rejections(const Problem& problem, const Solution& solution,
                                          const Workers& workers,
                                          const std::function<bool()>& should_stop = {});

}  // namespace jsrin

#include "ledger/quota_blame.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace jsrin {

std::optional<BindingQuota> binding_quota(const Ledger& ledger, int slice, int capacity) {
  const Problem& problem = ledger.problem();
  const Capacity& row = problem.capacities[capacity];
  if (!row.is_pooled()) {
    return std::nullopt;
  }
  const Pool& pool = problem.pool_of(capacity);
  const Room& own = ledger.room(slice);
  const double noise = kRounding * row.size;
  if (pool.caps(slice) &&
      own.load(capacity) + own.left(capacity) >= problem.most_room(slice, capacity) - noise) {
    return BindingQuota{true, slice, capacity};
  }
  std::optional<BindingQuota> largest;
  double most_unused = noise;
  for (int other = 0; other < problem.slice_count(); ++other) {
    const double unused = pool.ranges[other].least * row.size - ledger.room(other).load(capacity);
    if (other != slice && unused > most_unused) {
      most_unused = unused;
      largest = {false, other, capacity};
    }
  }
  return largest;
}

std::string place_name(const Problem& problem, int capacity) {
  const InstanceData& data = problem.instance.data();
  if (problem.is_computing(capacity)) {
    return "node " + data.nodes[capacity].id;
  }
  if (problem.is_supply(capacity)) {
    return place_name(problem, problem.node_of_supply(capacity));
  }
  if (const int resource = problem.given_resource(capacity); resource != kNone) {
    return "resource " + data.resources[resource].id;
  }
  const int position = capacity - problem.first_bandwidth;
  const Link& link = data.links[problem.given_link(position)];
  if (problem.given_link(position) != position) {
    return fmt::format("link {}>{}", link.to, link.from);
  }
  return fmt::format("link {}{}{}", link.from, link.duplex || link.directed ? '>' : '-', link.to);
}

}  // namespace jsrin

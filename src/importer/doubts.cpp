#include "importer/doubts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "importer/reach.hpp"
#include "io/network/lookalikes.hpp"
#include "io/text.hpp"
#include "model/chains.hpp"

namespace jsrin {
namespace {

void warn_of_overload(const InstanceData& data, Remarks& remarks, std::string_view when) {
  double work = 0;
  double capacity = 0;
  for (const User& user : data.users) {
    work += total_work(user);
  }
  for (const Node& node : data.nodes) {
    capacity += node.capacity;
  }
  if (capacity > 0 && work > 2 * capacity) {
    remarks.warnings.push_back(fmt::format(
        "{}the users' work is {:.3g} times the capacity of all nodes; check the units, or set "
        "capacity_scale or user.demand_scale",
        when, work / capacity));
  }
}

/// `hops` are from each node. A user with no way in is counted elsewhere.
bool is_cut_off(const User& user, const std::vector<std::size_t>& hops, const NodeNames& names) {
  const auto is_out_of_reach = [&](const std::string& node) {
    return hops[names.find(node).value_or(0)] == kOutOfReach;
  };
  if (!user.access) {
    return is_out_of_reach(user.node);
  }
  return !user.access->empty() && std::ranges::all_of(*user.access, is_out_of_reach, &WayIn::node);
}

/// Users with a chain need no cloud, but a way to their destination, or else to a node that
/// computes.
void warn_of_cut_off_chains(const InstanceData& data, Remarks& remarks, std::string_view when) {
  const NodeNames names(data.nodes);
  const Predecessors predecessors = predecessors_in(data, names);
  std::vector<std::size_t> computing;
  for (std::size_t node = 0; node < data.nodes.size(); ++node) {
    if (data.nodes[node].capacity > 0) {
      computing.push_back(node);
    }
  }
  const std::vector<std::size_t> to_computing = hops_to(computing, predecessors);
  std::map<std::size_t, std::vector<const User*>> by_destination;
  std::vector<std::string> cut_off;
  for (const User& user : data.users) {
    const bool computes = user.chain && !user.chain->empty();
    if (computes && is_cut_off(user, to_computing, names)) {
      cut_off.push_back(in_quotes(user.id));
    } else if (user.to && user.to != user.node) {
      by_destination[names.find(*user.to).value_or(0)].push_back(&user);
    }
  }
  std::size_t searches = affordable_searches(data);
  for (auto to = by_destination.begin(); to != by_destination.end() && searches-- > 0; ++to) {
    const std::vector<std::size_t> hops = hops_to({to->first}, predecessors);
    for (const User* user : to->second) {
      if (is_cut_off(*user, hops, names)) {
        cut_off.push_back(in_quotes(user->id));
      }
    }
  }
  if (!cut_off.empty()) {
    remarks.warnings.push_back(fmt::format(
        "{}{} can reach no node that computes, or not the destination, and will be rejected: {}",
        when, counted(cut_off.size(), "user"), a_few_of(cut_off)));
  }
}

template <class Item>
std::vector<std::string_view> ids_in(const std::vector<Item>& items) {
  std::vector<std::string_view> ids(items.size());
  std::ranges::transform(items, ids.begin(), &Item::id);
  return ids;
}

}  // namespace

void warn_of_doubts(const InstanceData& data, Remarks& remarks, std::string_view when) {
  warn_of_lookalikes(ids_in(data.nodes), "these nodes", remarks);
  warn_of_lookalikes(ids_in(data.slices), "these slices", remarks);
  warn_of_overload(data, remarks, when);
  if (has_chains(data)) {
    warn_of_cut_off_chains(data, remarks, when);
  }
}

}  // namespace jsrin

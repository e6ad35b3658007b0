#include "importer/doubts.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "io/text.hpp"

namespace jsrin {
namespace {

void warn_of_overload(const InstanceData& data, Remarks& remarks, std::string_view when) {
  double work = 0;
  double capacity = 0;
  for (const User& user : data.users) {
    work += user.work.value_or(user.rate);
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

/// Where a table's cells make the ids, a slip of the pen makes a new node or slice.
template <class Item>
void warn_of_lookalikes(const std::vector<Item>& items, std::string_view kind, Remarks& remarks) {
  std::unordered_map<std::string, std::string_view> first_of;
  std::vector<std::string> pairs;
  for (const Item& item : items) {
    std::string look = lower_case(narrowed(item.id));
    look.erase(look.find_last_not_of(". ") + 1);
    if (const auto [first, added] = first_of.emplace(look, item.id); !added) {
      pairs.push_back(fmt::format("{} and {}{}", in_quotes(first->second), in_quotes(item.id),
                                  composed(first->second) == composed(item.id)
                                      ? " (which differ only in how an accent is encoded)"
                                      : ""));
    }
  }
  if (!pairs.empty()) {
    remarks.warnings.push_back(
        fmt::format("these {} look alike, but are kept apart: {}", kind, a_few_of(pairs)));
  }
}

}  // namespace

void warn_of_doubts(const InstanceData& data, Remarks& remarks, std::string_view when) {
  warn_of_lookalikes(data.nodes, "nodes", remarks);
  warn_of_lookalikes(data.slices, "slices", remarks);
  warn_of_overload(data, remarks, when);
}

}  // namespace jsrin

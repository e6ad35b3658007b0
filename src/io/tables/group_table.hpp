#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <vector>

#include "io/network/reading.hpp"
#include "io/text.hpp"

namespace jsrin {

/// Nodes, links and resources that fail together, by their positions.
struct RiskGroup {
  std::string name;
  std::set<std::size_t> nodes;
  std::set<std::size_t> links;
  std::set<std::size_t> resources;
};

/// The groups in the order of their first rows.
std::vector<RiskGroup> read_group_table(const Source& source, const Instance& instance,
                                        Reading& reading);

}  // namespace jsrin

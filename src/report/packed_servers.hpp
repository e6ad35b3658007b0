#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>

#include "jsrin/instance.hpp"
#include "model/tolerances.hpp"
#include "report/packed_numbers.hpp"

namespace jsrin::report {

/// If the node has several servers, packs its position and how many are awake at a load that is
/// this part of its capacity. The studies keep only such parts, and load codes are too coarse to
/// count from.
inline void pack_servers(std::string& text, std::size_t position, const Node& node, double use) {
  if (node.servers == 1) {
    return;
  }
  const double idle = node.always_on ? 1 : 0;
  const double needed = use > 0 ? std::ceil(use * node.servers / (1 + kCheckMargin)) : idle;
  pack(text, position);
  pack(text, static_cast<std::size_t>(std::min<double>(needed, node.servers)));
}

}  // namespace jsrin::report

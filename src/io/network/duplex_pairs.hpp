#pragma once

#include <string>
#include <string_view>

#include "jsrin/instance.hpp"

// A duplex link has one capacity for both directions. One with two is written as two directed
// links, with a mark in their `meta` by which they still fail together.
namespace jsrin {

inline constexpr std::string_view kDuplexPairKey = R"("of_duplex_link")";

inline bool is_of_duplex_pair(const Link& link) {
  return link.directed && link.meta.find(kDuplexPairKey) != std::string::npos;
}

inline void make_one_of_duplex_pair(Link& link) {
  link.directed = true;
  link.duplex = false;
  if (!is_of_duplex_pair(link)) {
    const bool has_members = link.meta.find('"') != std::string::npos;
    link.meta = "{" + std::string(kDuplexPairKey) + ": true" +
                (has_members ? ", " + link.meta.substr(link.meta.find('"')) : "}");
  }
}

}  // namespace jsrin

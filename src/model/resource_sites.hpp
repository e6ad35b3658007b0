#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "jsrin/instance.hpp"

namespace jsrin {

/// Tells at which node a resource stands, which an instance does not state. A cell's airtime is
/// where all the ways in that use it are. A router, which no way in uses, is at the one node that
/// all its links share.
class ResourceSites {
 public:
  explicit ResourceSites(const Instance& instance);

  /// Also heeds the ways in of another instance of the same network.
  void add_ways_in(const Instance& instance);

  /// [resource]
  [[nodiscard]] std::vector<std::optional<std::size_t>> nodes() const;

 private:
  /// [resource]: the nodes that all of its users of one sort touch; nothing until there is one.
  using Candidates = std::vector<std::optional<std::vector<std::size_t>>>;

  Candidates by_ways_in_;
  Candidates by_links_;
};

}  // namespace jsrin

#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "jsrin/report.hpp"

namespace jsrin::report {

/// All that is in any of several scenarios, for one map. It has one link for each two nodes that
/// some scenario joins, in either direction.
class JointNetwork {
 public:
  /// Throws InputError unless they are of one network, in the same units.
  explicit JointNetwork(const std::vector<PlannedScenario>& scenarios);

  /// It has no users.
  [[nodiscard]] const Instance& instance() const { return instance_; }
  /// The position of the one that stands for a scenario's link.
  [[nodiscard]] std::size_t link_for(const Link& link) const;
  /// [resource]: the node at which it stands in the first scenario that tells.
  [[nodiscard]] const std::vector<std::optional<std::size_t>>& sites() const { return sites_; }

 private:
  Instance instance_;
  std::vector<std::optional<std::size_t>> sites_;
};

}  // namespace jsrin::report

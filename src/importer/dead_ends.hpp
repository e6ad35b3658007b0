#pragma once

#include <string>
#include <vector>

#include "jsrin/instance.hpp"

namespace jsrin {

/// Warns of servers that no user can use: work runs only on the way to a cloud, and no user's path
/// leads through them. A spur with no users is usual, so a server is a node with far more capacity
/// than the one that its spur hangs off. A user with a chain may go anywhere, so then there is no
/// warning.
void warn_of_dead_ends(const InstanceData& data, std::vector<std::string>& warnings);

}  // namespace jsrin

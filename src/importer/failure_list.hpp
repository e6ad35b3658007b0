#pragma once

#include <string>
#include <vector>

#include "jsrin/failures.hpp"

namespace jsrin {

/// The failure that a person means: a group of `list`, a node by its id or label, or a link as
/// "A-B" in either order. "group:", "node:" or "link:" in front says which, where a name is
/// several. Throws InputError with the cause.
Failure find_failure(const Instance& instance, const std::vector<Failure>& list,
                     const std::string& name);

}  // namespace jsrin

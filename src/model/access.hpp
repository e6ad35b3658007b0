#pragma once

#include <string_view>

#include "jsrin/instance.hpp"

// Where a user's route starts, whether it has a node or ways in.
namespace jsrin {

/// Null if the user has no `access`, or none at this node.
const WayIn* way_in_at(const User& user, std::string_view node);

bool may_start_at(const User& user, std::string_view node);

/// For showing a user who has no route: its node, or that of its first way in. Empty with neither.
std::string_view home_of(const User& user);

}  // namespace jsrin

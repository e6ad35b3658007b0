#pragma once

#include <optional>

#include "solvers/exact/group_tree.hpp"

namespace jsrin {

/// For a tree that counts users: a dive for a plan that admits as many as its bound does at this
/// share, with less share than any that is known. It needs nothing of the other groups, so all can
/// dive at once.
std::optional<Expansion> solo_dive(const GroupTree& tree, double share, Surroundings surroundings);

}  // namespace jsrin

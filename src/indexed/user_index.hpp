#pragma once

#include <span>
#include <vector>

#include "indexed/solution.hpp"
#include "jsrin/plan.hpp"

// Between one user's ids and units and a problem's.
namespace jsrin {

/// All but its chain. Its paths and its ways in are added to the problem.
Problem::User index_user(Problem& problem, const User& given);

/// For a user who has one, after index_user(). `parts` are from parts_of_network().
void add_chain(const Problem& problem, const User& given, std::span<const int> parts,
               Problem::User& user, std::vector<Chain>& chains);

/// For a route that is not empty. The delay is left at 0.
Assignment to_assignment(const Problem& problem, const User& user, std::span<const Hop> route);

}  // namespace jsrin

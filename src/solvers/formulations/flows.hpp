#pragma once

#include <cstddef>

#include "solvers/formulations/model_builder.hpp"

// One user's part of a MILP as a flow over the links, which lists no routes.
namespace jsrin {

/// About as many as add_flow() makes for the user.
std::size_t count_flow_variables(const Problem& problem, const Problem::User& user);

/// For a user with a path. Only a chain's flow can be encoded and decoded, and pays for a move.
void add_flow(ModelBuilder& builder, int user);

}  // namespace jsrin

#pragma once

#include "indexed/problem.hpp"

// The rows that links and ways in use beside their bandwidth, in the order in which a Problem makes
// them.
namespace jsrin {

/// The wakeable rows after the nodes'.
void add_resource_rows(Problem& problem);

/// After the links, and before their arcs.
void add_link_uses(Problem& problem);

/// For a user who has `access`, after the arcs. It leaves out the ways from which no path leads on.
void add_ways_in(Problem& problem, const User& given, Problem::User& user);

/// Brings Problem::most_loads and wakes_links up to date with the users and the costs.
void count_resources(Problem& problem);

}  // namespace jsrin

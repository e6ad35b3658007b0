#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "indexed/solution.hpp"
#include "support/watch.hpp"

namespace jsrin {

/// [user]: routes or paths, with no work on them.
using Listing = std::vector<std::vector<Route>>;

/// The most that a listing may hold: the sum of its routes' numbers of nodes.
inline constexpr std::size_t kMostListedHops = 1'000'000;

/// Every route on which the user, alone on the network, could be valid and cost less than its
/// worth. Returns nothing, quickly, past `most_hops` or when the watch stops. A chain has none
/// listed, but its flow counts.
std::optional<Listing> list_routes(const Problem& problem, Watch watch = {},
                                   std::size_t most_hops = kMostListedHops);

/// Every path, usable or not. Returns nothing, quickly, past kMostListedHops.
std::optional<Listing> list_paths(const Problem& problem);

/// Throws the InputError of a model that is too large to write down.
[[noreturn]] void refuse_listing(const std::string& model, const std::string& items);

}  // namespace jsrin

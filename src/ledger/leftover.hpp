#pragma once

#include <span>

#include "ledger/ledger.hpp"

namespace jsrin {

/// The problem of placing these users, who have no routes in the ledger, in the room that its
/// routes and shares leave. Whatever fits there fits the ledger. What is awake costs no activation,
/// and what sleeps costs `wake_cost` more.
Problem leftover_for(const Ledger& ledger, std::span<const int> users, double wake_cost = 0);

}  // namespace jsrin

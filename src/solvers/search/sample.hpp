#pragma once

#include <optional>

#include "indexed/problem.hpp"

namespace jsrin {

/// Where cohorts far outnumber what can sleep, the relaxation is slow, and a part of the users
/// shows as well what should be awake. This has every so many users, on a network whose capacities
/// and activation are as many times smaller, so its prices are those of the whole. Nothing if the
/// cohorts are too few for that to pay.
std::optional<Problem> sample_of(const Problem& problem);

}  // namespace jsrin

#pragma once

#include "indexed/problem.hpp"
#include "jsrin/solve.hpp"

// A hold narrows the problem before any solver sees it, so none of them knows of it.
namespace jsrin {

bool holds_anything(const SolveOptions& options);

/// The problem whose plans are those that keep to the options' hold. Throws InputError.
Problem under_hold(Problem problem, const SolveOptions& options);

/// For a plan of that problem: moves all that it claims into Plan::held.
void confine_claims(const Instance& instance, const SolveOptions& options, Plan& plan);

}  // namespace jsrin

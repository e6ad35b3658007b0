#pragma once

#include "solvers/methods.hpp"

// The parts of solve(), for callers that make many plans of one network.
namespace jsrin {

/// Throws InputError, also for what only solve() takes.
void validate_options(const SolveOptions& options);

/// Whether the method can start from an earlier plan, and weigh changes.
bool can_replan(Method method);

/// The problem as the method sees it.
Problem pose(const Instance& instance, Method method);

/// Runs the method of the run's options, from nothing.
void run_method(Run& run);

/// solve() for one of a series of instances.
Plan solve(const Instance& instance, const SolveOptions& options, Experience& experience);

}  // namespace jsrin

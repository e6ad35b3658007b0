#pragma once

#include <string>
#include <vector>

#include "linear/linear_model.hpp"

// Writers for models whose variables and rows have plain names, whose variables have finite bounds,
// and whose rows are equations or have one finite side. Each comment is one short line of ASCII.
namespace jsrin {

/// Solvers read a figure of this size as infinity.
inline constexpr double kSolversInfinity = 1e20;

/// Drops each row whose limit is that large and cannot be reached. Throws InputError if any other
/// figure is that large.
void keep_below_infinity(LinearModel& model);

std::string to_lp_text(const LinearModel& model, const std::vector<std::string>& comments);

/// Free-format MPS.
std::string to_mps_text(const LinearModel& model, const std::vector<std::string>& comments);

}  // namespace jsrin

#pragma once

#include <optional>

#include "indexed/solution.hpp"

namespace jsrin {

struct Score {
  double worth = 0;
  double energy = 0;      ///< with any costs of changes that the problem has
  double activation = 0;  ///< a part of the energy
  int accepted = 0;
  /// The least worth above 0 of a user who has a path and is rejected.
  double least_left_out = kInfinity;

  [[nodiscard]] double objective() const { return worth - energy; }
  /// Differences come first: a large worth would round away a small saving in energy.
  [[nodiscard]] double gain_over(const Score& other) const {
    return (worth - other.worth) - (energy - other.energy);
  }
};

/// Whether or not the solution is feasible.
Score score_of(const Problem& problem, const Solution& solution);

/// No capacity or delay budget is passed by more than kSolutionMargin. Routes are taken to be
/// routes.
bool is_feasible(const Problem& problem, const Solution& solution);

inline std::optional<Score> score_if_feasible(const Problem& problem, const Solution& solution) {
  return is_feasible(problem, solution) ? std::optional(score_of(problem, solution)) : std::nullopt;
}

}  // namespace jsrin

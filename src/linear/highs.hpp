#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "linear/linear_model.hpp"

// highs.cpp is the one file that knows HiGHS. Every call is single-threaded and deterministic, and
// several threads may call at once.
namespace jsrin {

struct LpOptimum {
  double objective = 0;
  std::vector<double> values;  ///< [variable]
  std::vector<double> prices;  ///< [row]: the objective's gain per unit that its limit rises
};

/// Ignores integrality, and holds rows to kHighsRowTolerance. Returns nothing if the model has no
/// optimum or `should_stop` (which may be empty) ends the solve.
std::optional<LpOptimum> solve_lp(const LinearModel& model,
                                  const std::function<bool()>& should_stop = {});

struct MipOptions {
  double absolute_gap = 0;
  double seconds = std::numeric_limits<double>::infinity();
  std::vector<double> start;  ///< a value for every variable, or empty

  /// Each may be empty, and is called from any thread, but never two calls at once.
  std::function<bool()> should_stop;
  std::function<void(const std::vector<double>& values)> on_solution;
  std::function<void(double bound)> on_bound;
};

struct MipResult {
  std::vector<double> values;  ///< the best solution; empty if none was found
  /// No solution is above it. Infinite if nothing is proven, minus infinity if there is no
  /// solution.
  double bound = std::numeric_limits<double>::infinity();
  bool finished = false;  ///< the gap is closed, or there is no solution
};

/// Returns within hundredths of a second of its time limit or a stop (see leftover_threads.hpp).
MipResult solve_mip(const LinearModel& model, const MipOptions& options = {});

}  // namespace jsrin

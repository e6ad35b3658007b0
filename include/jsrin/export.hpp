#pragma once

#include <string>

#include "jsrin/api.hpp"
#include "jsrin/instance.hpp"

namespace jsrin {

enum class Model {
  paper,  ///< C1 to C9 as printed, with variables for each user and path
  route,  ///< the same optimum, with one binary for each user and route
  flow,   ///< the same again, with binaries for each user and link; it lists no routes
};

enum class ModelFormat { lp, mps };

/// The text of a MILP whose optimum is the instance's, in the instance's units (docs/export.md).
/// Throws InputError if the model would have to list too many paths or routes, or hold a figure
/// that solvers take for infinity.
JSRIN_API std::string export_model(const Instance& instance, Model model, ModelFormat format);

}  // namespace jsrin

#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <atomic>

#include "jsrin/solve.hpp"

// jsrin._core is private to the package, and its types are in python/jsrin/_core.pyi. Whole
// instances and plans cross as JSON, so Python gets the validation and the messages of a file.
namespace jsrin::python {

namespace nb = nanobind;

using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

/// Solvers poll it very often, which must not take the GIL.
struct StopFlag {
  std::atomic<bool> raised = false;
};

inline SolveOptions stopped_by(const StopFlag& stop, SolveOptions options) {
  options.should_stop = [&stop] { return stop.raised.load(); };
  return options;
}

void bind_live(nb::module_& module);
void bind_model(nb::module_& module);
void bind_sharing(nb::module_& module);
void bind_simulation(nb::module_& module);
void bind_solving(nb::module_& module);
void bind_studies(nb::module_& module);
void bind_sweep(nb::module_& module);

}  // namespace jsrin::python

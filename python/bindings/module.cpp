#include "bindings.hpp"
#include "jsrin/error.hpp"
#include "support/version.hpp"

NB_MODULE(_core, module) {
  using namespace jsrin::python;
  // Notebooks and Dask workers rightly hold objects until the process ends.
  nb::set_leak_warnings(false);
  module.attr("version") = jsrin::release_version();
  nb::exception<jsrin::InputError>(module, "InputError", PyExc_ValueError).doc() =
      "Bad input or usage, or a request past a stated limit.";
  nb::exception<jsrin::InternalError>(module, "InternalError", PyExc_RuntimeError).doc() =
      "A fault in jsrin itself.";
  nb::class_<StopFlag>(module, "StopFlag").def(nb::init<>()).def("set", [](StopFlag& flag) {
    flag.raised = true;
  });
  bind_model(module);
  bind_sharing(module);
  bind_solving(module);
  bind_studies(module);
  bind_live(module);
  bind_simulation(module);
  bind_sweep(module);
}

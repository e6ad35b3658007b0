#include "jsrin/sweep.hpp"

#include <stdexcept>
#include <variant>

#include <nanobind/stl/variant.h>

#include "bindings.hpp"

namespace jsrin::python {
namespace {

/// Takes the seed, threads, time limit and gap. Returns a plan, or the cause of its failure.
using PythonMethod = std::function<std::variant<Plan, std::string>(
    Instance, std::uint64_t, int, std::optional<double>, std::optional<double>)>;
using PythonMethods = std::map<std::string, PythonMethod>;

/// The result refers to `methods`.
MethodFunctions as_functions(const PythonMethods& methods) {
  MethodFunctions functions;
  for (const auto& entry : methods) {
    functions[entry.first] = [&entry](const Instance& instance, const SolveOptions& options) {
      auto result =
          entry.second(instance, options.seed, options.threads, options.time_limit, options.gap);
      if (const std::string* cause = std::get_if<std::string>(&result)) {
        throw std::runtime_error(*cause);
      }
      return std::get<Plan>(std::move(result));
    };
  }
  return functions;
}

void run_on_threads(const Sweep& sweep, SweepResults& results, int jobs,
                    const PythonMethods& methods,
                    const std::function<void(std::size_t, std::size_t, std::size_t)>& tell,
                    const StopFlag& stop) {
  run_sweep(sweep, results,
            {jobs, as_functions(methods),
             [&](const SweepProgress& now) { tell(now.done, now.failed, now.total); },
             [&] { return stop.raised.load(); }});
}

}  // namespace

void bind_sweep(nb::module_& module) {
  nb::class_<Sweep>(module, "Sweep")
      .def("pack", &Sweep::pack, WithoutGil())
      .def("warnings", &Sweep::warnings)
      .def("size", &Sweep::size)
      .def("failed_row", &Sweep::failed_row)
      .def(
          "run",
          [](const Sweep& sweep, std::size_t number, const PythonMethods& methods,
             const StopFlag& stop) {
            return sweep.run(number, as_functions(methods), [&] { return stop.raised.load(); });
          },
          WithoutGil());
  module.def(
      "parse_sweep", [](std::string_view spec) { return Sweep(spec); }, WithoutGil());
  module.def("read_sweep", read_sweep, WithoutGil());

  nb::class_<SweepResults>(module, "SweepResults")
      .def(nb::init<const Sweep&, const std::filesystem::path&>())
      .def("pending", &SweepResults::pending)
      .def("add", &SweepResults::add)
      .def("failures", &SweepResults::failures)
      .def("summary", &SweepResults::summary)
      .def("finish", &SweepResults::finish);
  module.def("summary_file", summary_file);
  module.def("run_sweep", run_on_threads, WithoutGil());
}

}  // namespace jsrin::python

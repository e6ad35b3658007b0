#include "jsrin/sweep.hpp"

#include <stdexcept>
#include <variant>

#include <nanobind/stl/variant.h>

#include "bindings.hpp"
#include "experiment/kept_plans.hpp"
#include "experiment/sweep_state.hpp"

namespace jsrin::python {
namespace {

using PlanAndMeasures = std::pair<Plan, std::map<std::string, double>>;
/// Takes the seed, threads, time limit and gap, and the parameters as JSON. Returns its result, or
/// the cause of its failure.
using PythonMethod = std::function<std::variant<PlanAndMeasures, std::string>(
    Instance, std::uint64_t, int, std::optional<double>, std::optional<double>,
    std::map<std::string, std::string>)>;
using PythonMethods = std::map<std::string, PythonMethod>;

/// The result refers to both.
MeasuringFunctions as_functions(const Sweep& sweep, const PythonMethods& methods) {
  const experiment::Spec& spec = sweep.state().spec;
  MeasuringFunctions functions;
  for (const auto& entry : methods) {
    functions[entry.first] = [&entry, &spec](const Instance& instance, const SolveOptions& options,
                                             const SweepRun& run) {
      auto result =
          entry.second(instance, options.seed, options.threads, options.time_limit, options.gap,
                       spec.settings[spec.key(run.number).setting].parameters);
      if (const std::string* cause = std::get_if<std::string>(&result)) {
        throw std::runtime_error(*cause);
      }
      auto& [plan, measures] = std::get<PlanAndMeasures>(result);
      return MeasuredPlan{std::move(plan), std::move(measures)};
    };
  }
  return functions;
}

void run_on_threads(const Sweep& sweep, SweepResults& results, int jobs,
                    const PythonMethods& methods, const std::optional<std::filesystem::path>& plans,
                    const std::function<void(std::size_t, std::size_t, std::size_t)>& tell,
                    const StopFlag& stop) {
  run_sweep(
      sweep, results,
      {.jobs = jobs,
       .on_progress = [&](const SweepProgress& now) { tell(now.done, now.failed, now.total); },
       .should_stop = [&] { return stop.raised.load(); },
       .measuring_functions = as_functions(sweep, methods),
       .plans = plans});
}

std::pair<std::string, std::optional<Plan>> run_one(const Sweep& sweep, std::size_t number,
                                                    const PythonMethods& methods,
                                                    const StopFlag& stop) {
  SweepOutcome outcome = sweep.run_for_plan(number, {}, as_functions(sweep, methods),
                                            [&] { return stop.raised.load(); });
  return {std::move(outcome.row), std::move(outcome.plan)};
}

}  // namespace

void bind_sweep(nb::module_& module) {
  nb::class_<Sweep>(module, "Sweep")
      .def("pack", &Sweep::pack, WithoutGil())
      .def("warnings", &Sweep::warnings)
      .def("size", &Sweep::size)
      .def("failed_row", &Sweep::failed_row)
      .def("parameters_for_functions",
           [](const Sweep& sweep) { return sweep.state().spec.parameters_for_functions(); })
      .def("require_folder_for_plans", experiment::require_folder_for_plans)
      .def("keep_plan", experiment::keep_plan, WithoutGil())
      .def("run", run_one, WithoutGil());
  module.def(
      "parse_sweep", [](std::string_view spec) { return Sweep(spec); }, WithoutGil());
  module.def("read_sweep", read_sweep, WithoutGil());

  nb::class_<SummaryOptions>(module, "SummaryOptions")
      .def(nb::init<std::string, std::vector<std::string>>());
  nb::class_<SweepResults>(module, "SweepResults")
      .def(nb::init<const Sweep&, const std::filesystem::path&, SummaryOptions>())
      .def("pending", &SweepResults::pending)
      .def("add", &SweepResults::add)
      .def("failures", &SweepResults::failures)
      .def("summary", &SweepResults::summary)
      .def("latex", &SweepResults::latex)
      .def("finish", &SweepResults::finish);
  module.def("summary_file", summary_file);
  module.def("run_sweep", run_on_threads, nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg().none(), nb::arg(), nb::arg(), WithoutGil());
}

}  // namespace jsrin::python

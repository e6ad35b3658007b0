#include "bindings.hpp"
#include "io/files.hpp"
#include "jsrin/export.hpp"
#include "jsrin/report.hpp"
#include "jsrin/solve.hpp"

namespace jsrin::python {
namespace {

using ProgressCall = std::function<void(double, double, std::size_t, double, std::optional<double>,
                                        std::optional<double>)>;

SolveOptions solve_options(std::string_view method, std::optional<double> time_limit,
                           std::optional<double> gap, std::uint64_t seed, int threads,
                           std::optional<Plan> start, std::optional<double> move_cost,
                           double wake_cost) {
  return {.method = parse_method(method),
          .time_limit = time_limit,
          .gap = gap,
          .seed = seed,
          .threads = threads,
          .start = std::move(start),
          .move_cost = move_cost,
          .wake_cost = wake_cost};
}

Plan solve_for_python(const Instance& instance, SolveOptions options, const ProgressCall& tell,
                      const StopFlag& stop) {
  options.on_progress = [&](const Progress& now) {
    tell(now.seconds, now.objective, now.accepted, now.energy, now.bound, now.gap);
  };
  return solve(instance, stopped_by(stop, std::move(options)));
}

std::string report_for_python(const Instance& instance,
                              const std::vector<std::pair<std::string, Plan>>& plans) {
  std::vector<NamedPlan> named;
  named.reserve(plans.size());
  for (const auto& [name, plan] : plans) {
    named.push_back({name, plan});
  }
  return report_html(instance, named);
}

std::string compare_for_python(const std::vector<std::tuple<std::string, Instance, Plan>>& given) {
  std::vector<PlannedScenario> scenarios;
  scenarios.reserve(given.size());
  for (const auto& [name, instance, plan] : given) {
    scenarios.push_back({name, instance, plan});
  }
  return report_html(scenarios);
}

}  // namespace

void bind_solving(nb::module_& module) {
  nb::class_<Share>(module, "Share").def(nb::init<std::string, double>());
  nb::class_<SolveOptions>(module, "SolveOptions")
      .def_ro("start", &SolveOptions::start)
      .def_rw("hold_shares", &SolveOptions::hold_shares)
      .def_rw("hold_awake", &SolveOptions::hold_awake)
      .def_rw("prices", &SolveOptions::prices);
  module.def("awake_nodes", awake_nodes, WithoutGil());
  module.def("solve_options", solve_options, nb::arg(), nb::arg().none(), nb::arg().none(),
             nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg());
  module.def("solve", solve_for_python, WithoutGil());
  module.def("report_html", report_for_python, WithoutGil());
  module.def("scenarios_html", compare_for_python, WithoutGil());
  module.def("map_svg", map_svg, WithoutGil());
  nb::enum_<Model>(module, "Model")
      .value("paper", Model::paper)
      .value("route", Model::route)
      .value("flow", Model::flow);
  module.def(
      "export_model",
      [](const Instance& instance, Model model, bool mps) {
        return export_model(instance, model, mps ? ModelFormat::mps : ModelFormat::lp);
      },
      WithoutGil());
  module.def("write_file", write_file, WithoutGil());
}

}  // namespace jsrin::python

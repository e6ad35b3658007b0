#include "bindings.hpp"
#include "importer/failure_list.hpp"
#include "jsrin/error.hpp"
#include "jsrin/failures.hpp"
#include "jsrin/headroom.hpp"
#include "jsrin/timeline.hpp"
#include "studies/savings.hpp"
#include "studies/study_tables.hpp"

namespace jsrin::python {
namespace {

using PlanCall = std::function<void(std::size_t, Instance, Plan)>;
/// Returns nothing once the run is stopping.
using PolicyCall = std::function<std::optional<Plan>(Instance)>;

Periods periods_of(const std::vector<Instance>& instances) {
  const auto make = [instances](std::size_t position) {
    return Period{std::to_string(position), 1, instances[position]};
  };
  return {.count = instances.size(), .make = make, .in_hours = false};
}

Timeline timeline_for_python(const Periods& periods, const SolveOptions& solving,
                             const std::optional<PolicyCall>& policy, const PlanCall& on_plan,
                             bool baseline, const std::optional<std::filesystem::path>& tables,
                             const StopFlag& stop) {
  TimelineOptions options{
      .solve = stopped_by(stop, solving), .baseline = baseline, .tables = tables};
  if (policy) {
    options.policy = [&](const Instance& instance, const std::optional<Plan>& /*last*/) {
      return (*policy)(instance).value_or(Plan{.stats = {.interrupted = true}});
    };
  }
  options.on_period = [&](std::size_t position, const PeriodRow& /*row*/, const Instance& instance,
                          const Plan& plan) { on_plan(position, instance, plan); };
  return timeline(periods, options);
}

std::vector<Failure> failures_chosen_in_python(const Instance& instance,
                                               const std::optional<std::string>& fail,
                                               const std::optional<Input>& groups,
                                               const std::vector<std::string>& only,
                                               const std::string& usual) {
  FailureChoice choice{.groups = groups, .only = only};
  try {
    choice.fail = fail ? std::optional(parse_fail(*fail)) : std::nullopt;
  } catch (const InputError& error) {
    throw InputError(std::string("fail: ") + error.what());
  }
  return choose_failures(instance, choice, parse_fail(usual));
}

Failures failures_for_python(const Instance& instance, const std::vector<Failure>& list,
                             const SolveOptions& solving, bool replan, bool no_wake,
                             const std::optional<PlanCall>& on_plan, const StopFlag& stop) {
  FailureOptions options{.solve = stopped_by(stop, solving), .replan = replan, .no_wake = no_wake};
  if (on_plan) {
    options.on_plan = *on_plan;
  }
  return failures(instance, list, options);
}

template <class Study>
nb::class_<Study> bind_table(nb::module_& module, const char* name) {
  return nb::class_<Study>(module, name)
      .def(
          "to_csv", [](const Study& study) { return study_table(study, CsvFor::program); },
          WithoutGil())
      .def("summary", nb::overload_cast<const Study&>(summarize), WithoutGil())
      .def("report_html", nb::overload_cast<const Study&>(report_html), WithoutGil())
      .def_ro("move_cost", &Study::move_cost)
      .def_ro("notes", &Study::notes);
}

void bind_timeline(nb::module_& module) {
  nb::class_<Periods>(module, "Periods")
      .def_ro("notes", &Periods::notes)
      .def_ro("warnings", &Periods::warnings);
  module.def("periods_of", periods_of);
  nb::class_<PeriodOptions>(module, "PeriodOptions")
      .def(nb::init<std::string, std::string, std::optional<Input>, std::optional<Input>,
                    std::string, std::string, std::string, std::string, bool,
                    std::optional<Input>>(),
           nb::arg("step"), nb::arg("duration"), nb::arg("profile").none(), nb::arg("links").none(),
           nb::arg("arrivals"), nb::arg("lifetime"), nb::arg("dwell"), nb::arg("zone"),
           nb::arg("scale_rates"), nb::arg("tariff").none());
  nb::class_<Consumption>(module, "Consumption")
      .def_ro("energy", &Consumption::energy)
      .def_ro("kwh", &Consumption::kwh)
      .def_ro("cost", &Consumption::cost);
  module.def("load_periods", load_periods, WithoutGil());
  bind_table<Timeline>(module, "Timeline")
      .def_ro("energy", &Timeline::energy)
      .def_ro("energy_if_awake", &Timeline::energy_if_awake)
      .def_ro("kwh", &Timeline::kwh)
      .def_ro("gap", &Timeline::gap)
      .def_ro("used", &Timeline::used)
      .def_prop_ro("baseline",
                   [](const Timeline& day) {
                     return day.baseline ? std::optional(day.baseline->used) : std::nullopt;
                   })
      .def_prop_ro("saving", [](const Timeline& day) { return saving_of(day); })
      .def_prop_ro("cost_unit", [](const Timeline& day) {
        return day.pricing ? std::optional(day.pricing->unit) : std::nullopt;
      });
  module.def("timeline", timeline_for_python, nb::arg(), nb::arg(), nb::arg().none(), nb::arg(),
             nb::arg(), nb::arg().none(), nb::arg(), WithoutGil());
}

void bind_failures(nb::module_& module) {
  nb::class_<Failure>(module, "Failure").def_ro("name", &Failure::name);
  module.def("choose_failures", failures_chosen_in_python, nb::arg(), nb::arg().none(),
             nb::arg().none(), nb::arg(), nb::arg(), WithoutGil());
  bind_table<Failures>(module, "Failures").def_ro("plan", &Failures::plan);
  module.def("failures", failures_for_python, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg().none(), nb::arg(), WithoutGil());
}

void bind_headroom(nb::module_& module) {
  nb::class_<Headroom>(module, "Headroom")
      .def("to_json", nb::overload_cast<const Headroom&>(to_json))
      .def("summary", nb::overload_cast<const Headroom&>(summarize))
      .def_ro("instance", &Headroom::instance)
      .def_ro("plan", &Headroom::plan);
  module.def(
      "headroom",
      [](const Instance& instance, const SolveOptions& solving, const std::string& slice,
         const std::vector<Failure>& list, std::size_t upgrades, const StopFlag& stop) {
        return headroom(instance, {.solve = stopped_by(stop, solving),
                                   .slice = slice,
                                   .failures = list,
                                   .upgrades = upgrades});
      },
      WithoutGil());
}

}  // namespace

void bind_studies(nb::module_& module) {
  bind_timeline(module);
  bind_failures(module);
  bind_headroom(module);
}

}  // namespace jsrin::python

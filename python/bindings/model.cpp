#include "bindings.hpp"
#include "importer/dead_ends.hpp"
#include "importer/idle_power.hpp"
#include "importer/links.hpp"
#include "io/network/naming.hpp"
#include "io/network/record.hpp"
#include "io/tables/config_tables.hpp"
#include "io/tables/slice_loads.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "jsrin/generate.hpp"
#include "jsrin/import.hpp"
#include "jsrin/io.hpp"
#include "model/wider_keys.hpp"
#include "presets/radio.hpp"

namespace jsrin::python {
namespace {

/// The key that an import reads an attribute as; empty if it is bookkeeping, and None if unknown.
std::optional<std::string> attribute_key(bool of_link, std::string_view name) {
  const ItemKind kind = of_link ? ItemKind::link : ItemKind::node;
  if (const Spelling* spelling = Naming().read(kind, name).spelling) {
    return std::string(key_name(kind, spelling->key));
  }
  return is_bookkeeping(name) ? std::optional<std::string>("") : std::nullopt;
}

/// The key and the figure, in these units, that an attribute of a complete graph gives, if any.
std::optional<std::pair<std::string, double>> attribute_figure(
    bool of_link, const std::string& name, std::string_view text,
    const std::tuple<std::string, std::string, std::string>& units) {
  const ItemKind kind = of_link ? ItemKind::link : ItemKind::node;
  const Source source{"graph", ""};
  Reading reading;
  std::tie(reading.units.rate, reading.units.delay, reading.units.energy) = units;
  Record record(source, kind, reading);
  Column& column = record.columns().named(name);
  if (column.name.spelling == nullptr) {
    return std::nullopt;
  }
  record.put(column, text);
  for (const Key key : {Key::capacity, Key::delay, Key::energy, Key::activation, Key::latency}) {
    if (const auto figure = record.figure(key)) {
      return std::pair(std::string(key_name(kind, key)), *figure);
    }
  }
  return std::nullopt;
}

/// Makes a method that sets an option from its word.
template <class Choice>
auto choice_setter(const char* name, std::optional<Choice> ImportOptions::*option,
                   Choice (*parse)(const std::string&)) {
  return [=](ImportOptions& options, const std::string& word) {
    try {
      options.*option = parse(word);
    } catch (const InputError& error) {
      throw InputError(std::string(name) + ": " + error.what());
    }
  };
}

std::vector<std::string> dead_end_warnings(const Instance& instance) {
  std::vector<std::string> warnings;
  warn_of_dead_ends(instance.data(), warnings);
  return warnings;
}

/// With the checker's delays, the instance's version, and no shares that the checker passes over.
Plan as_checked(const Instance& instance, Plan plan) {
  plan.version = format_version_of(instance.data());
  if (instance.data().sharing == Sharing::local) {
    plan.shares.clear();
  }
  const std::vector<double> delays = check(instance, plan).delays;
  for (std::size_t position = 0; position < delays.size(); ++position) {
    plan.assignments[position].delay = delays[position];
  }
  return plan;
}

/// What a plan decides, without what it claims for the instance that it was made for.
Plan without_claims(const Plan& plan) {
  return {.method = plan.method,
          .status = "feasible",
          .shares = plan.shares,
          .assignments = plan.assignments,
          .stats = plan.stats,
          .version = plan.version};
}

/// For each slice, its loads on the "nodes", "links" or "resources", with the fields of a
/// SliceLoad.
auto slice_loads(const Instance& instance, const Plan& plan, const Verdict& verdict,
                 std::string_view table) {
  const SliceLoads loads(instance, plan, verdict);
  using Fields = std::tuple<std::size_t, bool, double, double, double>;
  std::vector<std::vector<Fields>> by_slice(instance.data().slices.size());
  for (std::size_t slice = 0; slice < by_slice.size(); ++slice) {
    for (const SliceLoad& load : table == "nodes"   ? loads.on_nodes(slice)
                                 : table == "links" ? loads.on_links(slice)
                                                    : loads.on_resources(slice)) {
      by_slice[slice].emplace_back(load.place, load.is_return, load.load, load.guaranteed,
                                   load.limit);
    }
  }
  return by_slice;
}

template <auto List>
std::vector<std::string> ids_in(const Instance& instance) {
  std::vector<std::string> ids;
  ids.reserve((instance.data().*List).size());
  for (const auto& item : instance.data().*List) {
    ids.push_back(item.id);
  }
  return ids;
}

void bind_instance(nb::module_& module) {
  nb::class_<Instance>(module, "Instance")
      .def_prop_ro("alpha", &Instance::alpha)
      .def_prop_ro("version",
                   [](const Instance& instance) { return format_version_of(instance.data()); })
      .def_prop_ro("node_ids", ids_in<&InstanceData::nodes>)
      .def_prop_ro("resource_ids", ids_in<&InstanceData::resources>)
      .def_prop_ro("counts",
                   [](const Instance& instance) {
                     const InstanceData& data = instance.data();
                     return std::tuple(data.nodes.size(), data.links.size(), data.slices.size(),
                                       data.users.size());
                   })
      .def("to_json", nb::overload_cast<const Instance&>(to_json), WithoutGil());
  module.def("parse_instance", parse_instance, WithoutGil());
  module.def("write_instance", write_instance, WithoutGil());

  using Figures = std::map<std::string, double>;
  module.def(
      "generate",
      [](std::size_t nodes, std::size_t users, std::size_t slices, const std::string& preset,
         const Figures& set, std::uint64_t seed) {
        return generate({nodes, users, slices, preset, set, seed});
      },
      WithoutGil());

  nb::class_<Input>(module, "Input")
      .def(nb::init<std::filesystem::path, std::optional<std::string>>(), nb::arg(),
           nb::arg().none());
  using Table = std::optional<Input>;
  nb::class_<ImportOptions>(module, "ImportOptions")
      .def(nb::init<Table, Table, Table, std::optional<std::size_t>, std::vector<std::string>,
                    std::string, Figures, std::uint64_t, std::map<std::string, std::string>>(),
           nb::arg().none(), nb::arg().none(), nb::arg().none(), nb::arg().none(), nb::arg(),
           nb::arg(), nb::arg(), nb::arg(), nb::arg())
      .def("set_parallel", choice_setter("parallel", &ImportOptions::parallel, parse_parallel))
      .def("set_radio", choice_setter("radio", &ImportOptions::radio, parse_radio))
      .def("set_sleep", choice_setter("sleep", &ImportOptions::sleep, parse_sleep))
      .def_rw("keep_ids", &ImportOptions::keep_ids)
      .def_rw("name", &ImportOptions::name)
      .def_rw("whole", &ImportOptions::whole)
      .def_rw("chains", &ImportOptions::chains, nb::arg().none())
      .def_rw("kinds", &ImportOptions::kinds)
      .def_rw("round_trip", &ImportOptions::round_trip)
      .def_rw("targets", &ImportOptions::targets);
  module.def(
      "load",
      [](const Input& network, const ImportOptions& options) {
        Imported imported = load(network, options);
        return std::tuple(imported.instance, imported.notes, imported.warnings);
      },
      WithoutGil());
  module.def("dead_end_warnings", dead_end_warnings, WithoutGil());
  module.def("attribute_key", attribute_key);
  module.def("attribute_figure", attribute_figure);
}

void bind_plan(nb::module_& module) {
  nb::class_<Changes>(module, "Changes")
      .def_ro("moved", &Changes::moved)
      .def_ro("dropped", &Changes::dropped)
      .def_ro("woken", &Changes::woken);
  nb::class_<Plan>(module, "Plan")
      .def_ro("method", &Plan::method)
      .def_ro("status", &Plan::status)
      .def_ro("bound", &Plan::bound)
      .def_ro("gap", &Plan::gap)
      .def_ro("energy_gap", &Plan::energy_gap)
      .def_ro("max_accepted", &Plan::max_accepted)
      .def_ro("max_weight", &Plan::max_weight)
      .def_ro("weight_gap", &Plan::weight_gap)
      .def_ro("moved", &Plan::moved)
      .def_ro("shares", &Plan::shares)
      .def_ro("notes", &Plan::notes)
      .def_ro("changes", &Plan::changes)
      .def("to_json", nb::overload_cast<const Plan&>(to_json), WithoutGil());
  module.def("as_checked", as_checked, WithoutGil());
  module.def("without_claims", without_claims, WithoutGil());
  module.def("parse_plan", parse_plan, WithoutGil());
  module.def("read_plan", read_plan, WithoutGil());
  module.def("write_plan", write_plan, WithoutGil());
  module.def("summarize", nb::overload_cast<const Instance&, const Plan&>(summarize), WithoutGil());
}

void bind_verdict(nb::module_& module) {
  nb::class_<Verdict>(module, "Verdict")
      .def_prop_ro(
          "violations",
          [](const Verdict& verdict) {
            nb::list list;
            for (const Violation& each : verdict.violations) {
              list.append(nb::make_tuple(each.rule, each.place, each.amount, each.message));
            }
            return list;
          })
      .def_prop_ro("totals",
                   [](const Verdict& verdict) {
                     const Totals& totals = verdict.totals;
                     const Energy& energy = totals.energy;
                     return std::tuple(
                         totals.objective, totals.accepted, totals.bandwidth,
                         std::tuple(energy.total, energy.compute, energy.activation, energy.links));
                   })
      .def_ro("servers", &Verdict::servers)
      .def_ro("kinds", &Verdict::kinds)
      .def_ro("kind_load", &Verdict::kind_load)
      .def_ro("resource_load", &Verdict::resource_load)
      .def_ro("delays", &Verdict::delays);
  module.def("check", check, WithoutGil());
  module.def("slice_loads", slice_loads, WithoutGil());
  nb::enum_<PlaceKind>(module, "PlaceKind")
      .value("node", PlaceKind::node)
      .value("link", PlaceKind::link)
      .value("resource", PlaceKind::resource);
  module.def("config_csv", config_csv, nb::arg(), nb::arg(), nb::arg().none(), WithoutGil());
}

}  // namespace

void bind_model(nb::module_& module) {
  bind_instance(module);
  bind_plan(module);
  bind_verdict(module);
}

}  // namespace jsrin::python

#include "live.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "io/instance_json.hpp"
#include "live/ledger_state.hpp"
#include "model/chains.hpp"
#include "support/string_literal.hpp"

namespace jsrin::python {
namespace {

Places parse_places(std::string_view name) {
  constexpr std::array<std::string_view, 5> kNames{"nodes", "links", "returns", "resources",
                                                   "kinds"};
  const auto* const found = std::ranges::find(kNames, name);
  if (found == kNames.end()) {
    throw InputError(
        fmt::format("expected one of {}, found {}", fmt::join(kNames, ", "), string_literal(name)));
  }
  return static_cast<Places>(found - kNames.begin());
}

template <auto Read>
auto table_of(LiveLedger& ledger, std::string_view places) {
  const std::vector<std::vector<double>> rows = (ledger.*Read)(parse_places(places));
  std::vector<double> values;
  for (const std::vector<double>& row : rows) {
    values.insert(values.end(), row.begin(), row.end());
  }
  // Only a table of kinds can be without rows.
  const std::size_t width =
      rows.empty() ? ledger.state().instance.data().nodes.size() : rows.front().size();
  return to_array(std::move(values), {rows.size(), width});
}

template <auto List, class Name>
auto names_of(Name name) {
  return [name](LiveLedger& ledger) {
    nb::list names;
    for (const auto& item : ledger.state().instance.data().*List) {
      names.append(std::invoke(name, item));
    }
    return names;
  };
}

std::vector<UserPlacement> placements_for_python(LiveLedger& ledger, const User& user,
                                                 std::size_t count) {
  const auto kept = std::make_shared<const User>(user);
  std::vector<UserPlacement> placements;
  for (Placement& placement : ledger.placements(user, count)) {
    placements.push_back({std::move(placement), kept});
  }
  return placements;
}

void bind_user(nb::module_& module) {
  nb::class_<Stage>(module, "Stage")
      .def_ro("name", &Stage::name)
      .def_ro("work", &Stage::work)
      .def_ro("rate", &Stage::rate)
      .def_prop_ro("needs", [](const Stage& stage) {
        return dict_of<&Amount::kind, &Amount::amount>(stage.needs);
      });
  nb::class_<WayIn>(module, "WayIn")
      .def_ro("node", &WayIn::node)
      .def_ro("energy", &WayIn::energy)
      .def_ro("delay", &WayIn::delay)
      .def_ro("latency", &WayIn::latency)
      .def_prop_ro("uses", [](const WayIn& way) {
        return dict_of<&ResourceUse::resource, &ResourceUse::amount>(way.uses);
      });
  nb::class_<User>(module, "User", "A user, with the keys of the instance format as attributes.")
      .def_ro("id", &User::id)
      .def_ro("slice", &User::slice)
      .def_ro("node", &User::node)
      .def_ro("rate", &User::rate)
      .def_prop_ro("work", total_work)
      .def_ro("max_delay", &User::max_delay)
      .def_ro("weight", &User::weight)
      .def_ro("paths", &User::paths)
      .def_ro("chain", &User::chain)
      .def_ro("to", &User::to)
      .def_ro("access", &User::access)
      .def("__repr__", [](const User& user) {
        return fmt::format("<jsrin.User {} of {}: rate {:.6g}, work {:.6g}>",
                           string_literal(user.id), string_literal(user.slice), user.rate,
                           total_work(user));
      });
  module.def("parse_user", [](std::string_view instance) {
    return parse_instance_data({"user", instance}).users.at(0);
  });
}

void bind_placement(nb::module_& module) {
  using Own = UserPlacement;
  nb::class_<Own>(module, "Placement", "One way to serve a user, and the energy that it adds.")
      .def("__init__",
           [](Own* self, const User& user, const Plan& plan) {
             new (self) Own{{plan.assignments.at(0)}, std::make_shared<const User>(user)};
           })
      .def_prop_ro("user", [](const Own& own) { return *own.user; })
      .def_prop_ro("route", [](const Own& own) { return own.assignment.route; })
      .def_prop_ro("compute",
                   [](const Own& own) {
                     return dict_of<&Compute::node, &Compute::work>(own.assignment.compute);
                   })
      .def_prop_ro("stages", [](const Own& own) { return own.assignment.stages; })
      .def_prop_ro("delay", [](const Own& own) { return own.assignment.delay; })
      .def_prop_ro("energy", [](const Own& own) { return own.energy; })
      .def("__repr__", [](const Own& own) {
        return fmt::format("<jsrin.Placement of {} on {}: energy {:.6g}, delay {:.6g}>",
                           string_literal(own.user->id), fmt::join(own.assignment.route, " > "),
                           own.energy, own.assignment.delay);
      });
}

/// The Python class holds the violation, so it is raised from here by name.
void raise_rule_error(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const RuleError& error) {
    const auto& [rule, place, amount, message] = error.violation();
    const nb::module_ verdicts = nb::module_::import_("jsrin._verdict");
    const nb::object type = verdicts.attr("RuleError");
    const nb::object violation = verdicts.attr("Violation")(rule, place, amount, message);
    PyErr_SetObject(type.ptr(), type(error.what(), violation).ptr());
  }
}

}  // namespace

void bind_live(nb::module_& module) {
  bind_user(module);
  bind_placement(module);
  nb::register_exception_translator(raise_rule_error);
  nb::class_<LiveLedger>(module, "LiveLedger")
      .def("__init__",
           [](LiveLedger* self, const Instance& instance, const SharesById& shares) {
             new (self) LiveLedger(instance, listed_shares(shares));
           })
      .def_static("from_plan", LiveLedger::from_plan)
      .def("user",
           [](LiveLedger& ledger, std::string_view id) {
             const Instance& instance = ledger.state().instance;
             const std::optional<std::size_t> found = instance.find_user(id);
             return found ? std::optional(instance.data().users[*found]) : std::nullopt;
           })
      .def("placements", placements_for_python)
      .def("book", [](LiveLedger& ledger,
                      const UserPlacement& own) { return ledger.book(*own.user, own.assignment); })
      .def("release", &LiveLedger::release)
      .def("contains", &LiveLedger::contains)
      .def_prop_ro("size", &LiveLedger::size)
      .def_prop_ro("energy", &LiveLedger::energy)
      .def_prop_ro("shares",
                   [](const LiveLedger& ledger) {
                     return dict_of<&Share::slice, &Share::share>(ledger.shares());
                   })
      .def_prop_ro("kinds", &LiveLedger::kinds)
      .def_prop_ro("users", names_of<&InstanceData::users>(&User::id))
      .def_prop_ro("nodes", names_of<&InstanceData::nodes>(&Node::id))
      .def_prop_ro("slices", names_of<&InstanceData::slices>(&Slice::id))
      .def_prop_ro("resources", names_of<&InstanceData::resources>(&Resource::id))
      .def_prop_ro("links", names_of<&InstanceData::links>(
                                [](const Link& link) { return std::pair(link.from, link.to); }))
      .def("load", table_of<&LiveLedger::load>)
      .def("room", table_of<&LiveLedger::room>)
      .def("servers",
           [](const LiveLedger& ledger) {
             const std::vector<int> servers = ledger.servers();
             return to_array(servers, {servers.size()});
           })
      .def("plan", [](const LiveLedger& ledger) {
        auto [instance, plan] = ledger.plan();
        return std::pair(std::move(instance), std::move(plan));
      });
}

}  // namespace jsrin::python

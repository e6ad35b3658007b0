#include "report/scenarios_data.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "io/own_names.hpp"
#include "io/plan_json.hpp"
#include "io/tables/sleepers.hpp"
#include "io/traffic.hpp"
#include "model/resources.hpp"
#include "report/brief_number.hpp"
#include "report/joint_network.hpp"
#include "report/known_ids.hpp"
#include "report/network_data.hpp"
#include "report/plan_data.hpp"
#include "studies/plan_figures.hpp"
#include "support/text_hash.hpp"

namespace jsrin::report {
namespace {

/// A node, a link or a resource in one scenario.
struct PlaceState {
  std::vector<double> capacities;  ///< two for two directed links, and none for no limit
  double use = 0;
  bool is_full = false;  ///< for some slice
  int units = 0;         ///< as a Sleeper's; 0 for what cannot sleep
  int awake = 0;
  std::size_t rejected = 0;
  /// Its other figures, by what they are about. The page only tells whether these differ.
  std::string power;
  std::string delay;
  std::string quotas;
  std::string equipment;
};

using PlaceStates = std::vector<std::optional<PlaceState>>;

/// The same in any order of the quotas.
std::string quotas_text(const std::vector<Quota>& quotas) {
  std::set<std::string> parts;
  for (const auto& [slice, least, most] : quotas) {
    parts.insert(fmt::format("{} {} {}", slice, least.value_or(-1), most.value_or(-1)));
  }
  return fmt::format("{}", fmt::join(parts, ";"));
}

PlaceState state_of(const Node& node) {
  std::set<std::string> has;
  for (const auto& [kind, amount] : node.has) {
    has.insert(fmt::format("{} {}", kind, amount));
  }
  return {.capacities = {node.capacity},
          .power = fmt::format("{:.6g} {:.6g}", node.energy, node.activation / node.servers),
          .delay = fmt::format("{:.6g}", node.delay),
          .quotas = quotas_text(node.quotas),
          .equipment = fmt::format("{} {} {}", node.cloud, node.always_on, fmt::join(has, ";"))};
}

void add_link(PlaceState& state, const Link& link) {
  state.capacities.push_back(link.capacity);
  state.power += fmt::format("{:.6g} {:.6g};", link.energy, link.activation);
  state.delay += fmt::format("{:.6g} {:.6g};", link.delay, link.latency);
  state.quotas += quotas_text(link.quotas);
  state.equipment += fmt::format("{} {};", link.duplex, link.directed ? link.from : "");
}

PlaceState state_of(const Resource& resource) {
  return {.capacities = resource.capacity ? std::vector{*resource.capacity} : std::vector<double>(),
          .power = fmt::format("{:.6g} {:.6g}", resource.energy, resource.activation),
          .quotas = quotas_text(resource.quotas)};
}

/// One scenario's places, at their positions in the joint network.
class ScenarioPlaces {
 public:
  ScenarioPlaces(const JointNetwork& joint, const PlannedScenario& scenario, const Verdict& verdict)
      : joint_(joint), data_(scenario.instance.data()) {
    const InstanceData& all = joint.instance().data();
    states_[PlaceKind::node].resize(all.nodes.size());
    states_[PlaceKind::link].resize(all.links.size());
    states_[PlaceKind::resource].resize(all.resources.size());
    add_figures();
    add_loads(scenario, verdict);
    const std::vector<bool> admitted = admitted_users(scenario.instance, scenario.plan);
    const std::vector<std::string_view> homes = whereabouts(scenario.instance, scenario.plan);
    for (std::size_t user = 0; user < admitted.size(); ++user) {
      if (const auto node = scenario.instance.find_node(homes[user]); node && !admitted[user]) {
        ++at(PlaceKind::node, *node).rejected;
      }
    }
  }

  /// A list and not an object for each, since there may be very many. Null where it has none.
  void write(JsonWriter& json, PlaceKind kind) const {
    json.open_list();
    for (const std::optional<PlaceState>& state : states_.at(kind)) {
      if (!state) {
        json.raw("null");
        continue;
      }
      json.open_list();
      write_brief_list(json, state->capacities);
      write_brief(json, state->use);
      json.boolean(state->is_full);
      json.count(state->units);
      json.count(state->awake);
      json.count(state->rejected);
      for (const std::string* text :
           {&state->power, &state->delay, &state->quotas, &state->equipment}) {
        json.count(static_cast<std::uint32_t>(hash_text(*text)));
      }
      json.close();
    }
    json.close();
  }

 private:
  PlaceState& at(PlaceKind kind, std::size_t own) {
    const Instance& joint = joint_.instance();
    const std::size_t position =
        kind == PlaceKind::node   ? joint.find_node(data_.nodes[own].id).value()
        : kind == PlaceKind::link ? joint_.link_for(data_.links[own])
                                  : joint.find_resource(data_.resources[own].id).value();
    std::optional<PlaceState>& state = states_[kind][position];
    return state ? *state : state.emplace();
  }

  void add_figures() {
    for (std::size_t node = 0; node < data_.nodes.size(); ++node) {
      at(PlaceKind::node, node) = state_of(data_.nodes[node]);
    }
    // Two directed links come in the same order, however each scenario lists them.
    for (const bool ascending : {true, false}) {
      for (std::size_t link = 0; link < data_.links.size(); ++link) {
        if ((data_.links[link].from < data_.links[link].to) == ascending) {
          add_link(at(PlaceKind::link, link), data_.links[link]);
        }
      }
    }
    for (std::size_t resource = 0; resource < data_.resources.size(); ++resource) {
      at(PlaceKind::resource, resource) = state_of(data_.resources[resource]);
    }
  }

  void add_loads(const PlannedScenario& scenario, const Verdict& verdict) {
    const SliceLoads loads(scenario.instance, scenario.plan, verdict);
    for (const auto& [kind, uses] :
         {std::pair(PlaceKind::node, node_loads(scenario.instance, verdict)),
          std::pair(PlaceKind::link, link_loads(scenario.instance, verdict)),
          std::pair(PlaceKind::resource, resource_loads(scenario.instance, verdict))}) {
      for (std::size_t place = 0; place < uses.size(); ++place) {
        at(kind, place).use = std::max(at(kind, place).use, uses[place]);
      }
      for (const std::size_t place : loads.full_places(kind)) {
        at(kind, place).is_full = true;
      }
    }
    for (const Sleeper& sleeper : sleepers_of(data_, verdict)) {
      at(sleeper.kind, sleeper.place).units += sleeper.units;
      at(sleeper.kind, sleeper.place).awake += sleeper.awake;
    }
  }

  const JointNetwork& joint_;
  const InstanceData& data_;
  std::map<PlaceKind, PlaceStates> states_;
};

/// For each slice of the joint network; null where the scenario has none.
void write_scenario_slices(JsonWriter& json, const JointNetwork& joint,
                           const PlannedScenario& scenario) {
  const Instance& instance = scenario.instance;
  const std::vector<Traffic> traffic =
      traffic_by_slice(instance, admitted_users(instance, scenario.plan));
  json.open_list();
  for (const Slice& slice : joint.instance().data().slices) {
    const std::optional<std::size_t> own = instance.find_slice(slice.id);
    if (!own) {
      json.raw("null");
      continue;
    }
    json.open_object();
    json.key("users").count(traffic[*own].users);
    json.key("accepted").count(traffic[*own].admitted_users);
    json.key("asked").number(traffic[*own].asked);
    json.key("admitted").number(traffic[*own].admitted);
    json.key("minShare").number(instance.data().slices[*own].min_share);
    json.key("maxShare").number(instance.data().slices[*own].max_share);
    json.close();
  }
  json.close();
}

void write_scenario(JsonWriter& json, const JointNetwork& joint, const PlannedScenario& scenario) {
  const auto& [name, instance, plan] = scenario;
  require_known_ids(instance, plan, name);
  const Verdict verdict = check(instance, plan);
  require_same_demand(plan, verdict, name);
  json.open_object();
  json.key("name").string(name);
  json.key("method").string(plan.method);
  json.key("localSharing").boolean(instance.data().sharing == Sharing::local);
  json.key("violationCount").count(verdict.violations.size());
  json.key("gap").number(shown_gap(instance, plan, verdict));
  json.key("energyGap").number(plan.energy_gap);
  json.key("bandwidth").number(verdict.totals.bandwidth);
  write_energy(json, verdict.totals.energy);
  write_scenario_slices(json.key("slices"), joint, scenario);
  const ScenarioPlaces places(joint, scenario, verdict);
  places.write(json.key("nodes"), PlaceKind::node);
  places.write(json.key("links"), PlaceKind::link);
  places.write(json.key("resources"), PlaceKind::resource);
  json.close();
}

}  // namespace

std::string scenarios_data(std::vector<PlannedScenario> scenarios) {
  std::set<std::string> taken;
  for (std::size_t position = 0; position < scenarios.size(); ++position) {
    std::string& name = scenarios[position].name;
    name = name.empty() ? title_of(scenarios[position].instance.data()) : name;
    if (name.empty() || !taken.insert(name).second) {
      name = fmt::format("{} {}", name.empty() ? "scenario" : name, position + 1);
    }
  }
  const JointNetwork joint(scenarios);
  JsonWriter json;
  json.open_object();
  write_network_data(json, joint.instance(), joint.sites());
  json.key("scenarios").open_list();
  for (const PlannedScenario& scenario : scenarios) {
    write_scenario(json, joint, scenario);
  }
  json.close();
  json.close();
  return json.finish();
}

}  // namespace jsrin::report

#include "importer/idle_power.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "importer/links.hpp"
#include "io/network/duplex_pairs.hpp"
#include "io/network/junctions.hpp"
#include "io/text.hpp"
#include "jsrin/error.hpp"
#include "presets/fill.hpp"

namespace jsrin {
namespace {

bool lets_sleep(const ImportOptions& options, Sleep what) {
  return options.sleep == what || options.sleep == Sleep::all;
}

Range idle_range(const std::optional<Range>& range, const Preset& preset, std::string_view kind,
                 std::string_view column) {
  if (!range) {
    throw InputError(fmt::format(
        "sleep: the preset {0} has no {1}.activation; add that to it, or give every {1} a figure "
        "in a column {2}",
        preset.name, kind, column));
  }
  return *range;
}

}  // namespace

Sleep parse_sleep(const std::string& text) {
  const std::string word = lower_case(text);
  if (word != "links" && word != "routers" && word != "all") {
    throw InputError("expected links, routers or all, found " + in_quotes(text));
  }
  return word == "links" ? Sleep::links : word == "routers" ? Sleep::routers : Sleep::all;
}

void ask_for_idle_power(const ImportOptions& options, Naming& naming) {
  if (lets_sleep(options, Sleep::links)) {
    naming.ask(Request::link_sleep);
  }
  if (lets_sleep(options, Sleep::routers)) {
    naming.ask(Request::router_sleep);
  }
}

void IdlePower::draw_for(Link& link) {
  const std::uint64_t stream = stream_of(link.from) + stream_of(link.to);
  link.activation = draw_from(idle_range(preset_.link.activation, preset_, "link", "activation"),
                              Random(options_.seed, stream + stream_of("link.activation")));
  ++links_;
}

void IdlePower::give_to_links(std::vector<ListedLink>& links) {
  for (ListedLink& listed : links) {
    if (lets_sleep(options_, Sleep::links) && !listed.activation_stated && !listed.wireless) {
      draw_for(listed.link);
    }
  }
}

void IdlePower::give_to_links(InstanceData& data) {
  if (!lets_sleep(options_, Sleep::links)) {
    return;
  }
  std::unordered_set<std::string_view> junctions;
  for (const Node& node : data.nodes) {
    if (is_junction(node)) {
      junctions.insert(node.id);
    }
  }
  for (Link& link : data.links) {
    const bool is_wireless =
        std::ranges::count(link.uses, airtime_id(link.from), &ResourceUse::resource) > 0;
    if (link.activation == 0 && !is_wireless && !junctions.contains(link.from)) {
      draw_for(link);
      link.activation /= is_of_duplex_pair(link) ? 2 : 1;
    }
  }
}

void IdlePower::add_routers(InstanceData& data, const Equipment& equipment) {
  std::unordered_map<std::string, std::size_t> known;
  for (const Resource& resource : data.resources) {
    known.emplace(resource.id, known.size());
  }
  std::unordered_set<std::string_view> added;
  for (const Node& node : data.nodes) {
    std::optional<double> power = equipment.of(node.id).router_power;
    if (const auto router = known.find(router_id(node.id)); router != known.end()) {
      double& activation = data.resources[router->second].activation;
      activation = power.value_or(activation);
      continue;
    }
    if (!power && lets_sleep(options_, Sleep::routers) && !is_junction(node)) {
      power = draw_from(idle_range(preset_.router_activation, preset_, "router", "router_power"),
                        Random(options_.seed, stream_of(node.id) + stream_of("router.activation")));
      ++routers_;
    }
    if (power && *power > 0) {
      data.resources.push_back({.id = router_id(node.id), .activation = *power});
      added.insert(node.id);
    }
  }
  for (Link& link : data.links) {
    for (const std::string* end : {&link.from, &link.to}) {
      if (added.contains(*end)) {
        link.uses.push_back({router_id(*end), 1});
      }
    }
  }
}

std::vector<std::string> IdlePower::filled() const {
  std::vector<std::string> lines;
  note_count(lines, links_, "activation of", "link");
  note_count(lines, routers_, "activation of", "router");
  return lines;
}

}  // namespace jsrin

#include "io/network/keys.hpp"

#include <algorithm>
#include <unordered_map>

#include "io/text.hpp"

namespace jsrin {
namespace {

constexpr Spelling guess(std::string_view name, Key key) {
  return {name, key, true};
}

// clang-format off
constexpr auto kNodeSpellings = std::to_array<Spelling>({
    {"id", Key::id}, {"node_id", Key::id}, {"site_id", Key::id}, {"node", Key::id},
    {"site", Key::id},
    {"label", Key::label}, {"name", Key::label},
    {"capacity", Key::capacity}, {"delay", Key::delay}, {"energy", Key::energy},
    {"activation", Key::activation}, {"cloud", Key::cloud}, {"is_cloud", Key::cloud},
    {"lat", Key::lat}, {"latitude", Key::lat},
    {"lon", Key::lon}, {"longitude", Key::lon}, {"lng", Key::lon}, {"long", Key::lon},
    {"x", Key::x}, {"y", Key::y},
    {"hyperedge", Key::junction},
    guess("node_name", Key::label), guess("site_name", Key::label),
    guess("node_capacity", Key::capacity), guess("node_cap", Key::capacity),
    guess("compute_capacity", Key::capacity), guess("computing_capacity", Key::capacity),
    guess("cpu_capacity", Key::capacity), guess("cpu", Key::capacity),
    guess("compute", Key::capacity), guess("cap", Key::capacity), guess("ipt", Key::capacity),
    guess("idle_power", Key::activation), guess("static_power", Key::activation),
});

constexpr auto kLinkSpellings = std::to_array<Spelling>({
    {"source", Key::from}, {"from", Key::from}, {"src", Key::from},
    {"from_node", Key::from}, {"node1", Key::from}, {"u", Key::from},
    {"target", Key::to}, {"to", Key::to}, {"dst", Key::to}, {"destination", Key::to},
    {"to_node", Key::to}, {"node2", Key::to}, {"v", Key::to},
    {"capacity", Key::capacity}, {"bandwidth", Key::capacity},
    {"delay", Key::delay}, {"energy", Key::energy}, {"latency", Key::latency},
    {"directed", Key::directed},
    {"length_km", Key::length}, {"length", Key::length}, {"dist", Key::length},
    {"distance", Key::length}, {"km", Key::length},
    {"link_speed_raw", Key::raw_speed}, {"link_speed", Key::speed},
    {"link_speed_units", Key::speed_prefix},
    guess("source_node", Key::from), guess("source_id", Key::from), guess("src_node", Key::from),
    guess("from_id", Key::from), guess("node_a", Key::from), guess("site_a", Key::from),
    guess("a_end", Key::from), guess("origin", Key::from), guess("s", Key::from),
    guess("target_node", Key::to), guess("target_id", Key::to), guess("dst_node", Key::to),
    guess("to_id", Key::to), guess("destination_node", Key::to), guess("dest", Key::to),
    guess("node_z", Key::to), guess("node_b", Key::to), guess("site_z", Key::to),
    guess("site_b", Key::to), guess("z_end", Key::to), guess("b_end", Key::to), guess("d", Key::to),
    guess("link_capacity", Key::capacity), guess("link_bandwidth", Key::capacity),
    guess("link_cap", Key::capacity), guess("bw", Key::capacity), guess("cap", Key::capacity),
    guess("data_rate", Key::capacity), guess("speed", Key::capacity),
    guess("link_latency", Key::latency), guess("propagation_delay", Key::latency),
    guess("prop_delay", Key::latency), guess("link_delay", Key::latency), guess("pr", Key::latency),
    guess("link_length", Key::length), guess("fibre_length", Key::length),
    guess("fiber_length", Key::length),
});

constexpr auto kSliceSpellings = std::to_array<Spelling>({
    {"id", Key::id}, {"slice_id", Key::id}, {"slice", Key::id}, {"name", Key::id},
    {"min_share", Key::min_share}, guess("minimum_share", Key::min_share),
});

constexpr auto kUserSpellings = std::to_array<Spelling>({
    {"id", Key::id}, {"user_id", Key::id}, {"user", Key::id}, {"name", Key::id},
    {"slice", Key::slice}, {"slice_id", Key::slice},
    {"node", Key::node}, {"node_id", Key::node}, {"site_id", Key::node}, {"site", Key::node},
    {"rate", Key::rate}, {"max_delay", Key::max_delay}, {"work", Key::work},
    {"weight", Key::weight}, {"paths", Key::paths},
    {"lat", Key::lat}, {"latitude", Key::lat},
    {"lon", Key::lon}, {"longitude", Key::lon}, {"lng", Key::lon}, {"long", Key::lon},
    {"x", Key::x}, {"y", Key::y},
    guess("source", Key::node), guess("source_node", Key::node), guess("src", Key::node),
    guess("from", Key::node), guess("origin", Key::node), guess("ingress", Key::node),
    guess("target", Key::to), guess("target_node", Key::to), guess("dst", Key::to),
    guess("to", Key::to), guess("destination", Key::to), guess("dest", Key::to),
    guess("egress", Key::to),
    guess("demand", Key::rate), guess("demand_value", Key::rate), guess("traffic", Key::rate),
    guess("data_rate", Key::rate), guess("bit_rate", Key::rate), guess("bandwidth", Key::rate),
    guess("bw", Key::rate), guess("throughput", Key::rate),
    guess("delay_budget", Key::max_delay), guess("max_latency", Key::max_delay),
    guess("latency_budget", Key::max_delay), guess("deadline", Key::max_delay),
});

/// From the Topology Zoo, TopoHub, NetworkX, OSMnx and drawing programs.
constexpr auto kBookkeeping = std::to_array<std::string_view>({
    "id", "key", "index", "gid", "osmid", "label", "name", "type", "country", "internal", "doubted",
    "linklabel", "linknote", "linktype", "linkstatus", "linkdoubted", "isgroup", "pos", "r", "g", "b",
});
constexpr auto kBookkeepingStarts = std::to_array<std::string_view>({
    "geocode", "ecmp", "graphics", "labelgraphics", "edgeanchor",
});
// clang-format on

using SpellingIndex = std::unordered_map<std::string, const Spelling*>;

std::array<SpellingIndex, kItemKinds.size()> index_spellings() {
  std::array<SpellingIndex, kItemKinds.size()> indices;
  for (const ItemKind kind : kItemKinds) {
    for (const Spelling& spelling : spellings_of(kind)) {
      indices[static_cast<std::size_t>(kind)].emplace(plain_name(spelling.name), &spelling);
    }
  }
  return indices;
}

}  // namespace

std::string_view kind_name(ItemKind kind) {
  constexpr std::array<std::string_view, kItemKinds.size()> kNames{"node", "link", "slice", "user"};
  return kNames[static_cast<std::size_t>(kind)];
}

Spellings spellings_of(ItemKind kind) {
  constexpr std::array<Spellings, kItemKinds.size()> kLists{kNodeSpellings, kLinkSpellings,
                                                            kSliceSpellings, kUserSpellings};
  return kLists[static_cast<std::size_t>(kind)];
}

std::string plain_name(std::string_view name) {
  std::string plain = lower_case(narrowed(name));
  std::erase_if(plain, [](unsigned char letter) {
    return letter < 0x80 && (letter < 'a' || letter > 'z') && (letter < '0' || letter > '9');
  });
  return plain;
}

const Spelling* find_spelling(ItemKind kind, std::string_view name) {
  static const auto indices = index_spellings();
  const SpellingIndex& index = indices[static_cast<std::size_t>(kind)];
  const auto found = index.find(plain_name(name));
  return found == index.end() ? nullptr : found->second;
}

std::string_view key_name(ItemKind kind, Key key) {
  if (key == Key::length) {
    return "length";  // "length_km" comes first in the list, for saying more
  }
  const Spellings spellings = spellings_of(kind);
  return std::find_if(spellings.begin(), spellings.end(),
                      [&](const Spelling& spelling) { return spelling.key == key; })
      ->name;
}

bool is_bookkeeping(std::string_view name) {
  const std::string plain = plain_name(name);
  return std::find(kBookkeeping.begin(), kBookkeeping.end(), plain) != kBookkeeping.end() ||
         std::any_of(kBookkeepingStarts.begin(), kBookkeepingStarts.end(),
                     [&](std::string_view start) { return plain.starts_with(start); }) ||
         lower_case(name).ends_with("_id") || name.ends_with("Id") || name.ends_with("ID");
}

}  // namespace jsrin

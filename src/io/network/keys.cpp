#include "io/network/keys.hpp"

#include <algorithm>
#include <unordered_map>

#include "io/text.hpp"

namespace jsrin {
namespace {

constexpr Spelling guess(std::string_view name, Key key) {
  return {name, key, true};
}

constexpr Spelling with(Request request, std::string_view name, Key key) {
  return {name, key, false, request};
}

constexpr Spelling own_id(std::string_view name, Key key) {
  return {name, key, true, Request::kept_ids};
}

template <std::size_t First, std::size_t Second>
constexpr auto operator+(const std::array<Spelling, First>& first,
                         const std::array<Spelling, Second>& second) {
  std::array<Spelling, First + Second> both{};
  std::copy(second.begin(), second.end(), std::copy(first.begin(), first.end(), both.begin()));
  return both;
}

using enum Request;

// clang-format off
constexpr auto kTimeSpellings = std::to_array<Spelling>({
    {"time", Key::time}, {"timestamp", Key::time}, {"datetime", Key::time}, {"date", Key::date},
    {"start", Key::start}, {"start_time", Key::start}, {"end", Key::end}, {"end_time", Key::end},
    {"duration", Key::duration},
    guess("time_of_day", Key::time), guess("hour", Key::time), guess("minute", Key::time),
    guess("t", Key::time), guess("ts", Key::time), guess("period", Key::time),
    guess("slot", Key::time), guess("time_slot", Key::time), guess("time_step", Key::time),
    guess("snapshot", Key::time), guess("time_interval", Key::time), guess("hour_ending", Key::time),
    guess("begin", Key::start), guess("arrival", Key::start), guess("arrival_time", Key::start),
    guess("t_start", Key::start), guess("start_date", Key::start), guess("valid_from", Key::start),
    guess("stop", Key::end), guess("departure", Key::end), guess("departure_time", Key::end),
    guess("t_end", Key::end), guess("end_date", Key::end), guess("valid_to", Key::end),
    guess("until", Key::end), guess("finish", Key::end),
    guess("lifetime", Key::duration), guess("holding_time", Key::duration),
});

constexpr auto kChangeSpellings = kTimeSpellings + std::to_array<Spelling>({
    {"status", Key::up}, {"up", Key::up}, {"available", Key::up}, guess("state", Key::up),
    {"energy_factor", Key::factor}, {"energy_scale", Key::factor}, {"price", Key::factor},
    {"carbon", Key::factor}, {"carbon_intensity", Key::factor},
});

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
    with(any_sharing, "servers", Key::servers), with(any_sharing, "server_count", Key::servers),
    with(any_sharing, "num_servers", Key::servers), with(any_sharing, "always_on", Key::always_on),
    with(map, "full_power", Key::full_power), with(map, "max_power", Key::full_power),
    with(map, "peak_power", Key::full_power), with(full_power, "pue", Key::pue),
    with(chains, "has", Key::amounts),
    with(radio, "cell", Key::cell), with(radio, "is_cell", Key::cell),
    with(radio, "fibre", Key::fibre), with(radio, "fiber", Key::fibre),
    with(radio, "has_fibre", Key::fibre), with(radio, "has_fiber", Key::fibre),
    with(router_sleep, "router_power", Key::router_power),
    with(router_sleep, "router_idle_power", Key::router_power),
}) + kChangeSpellings;

constexpr auto kEndSpellings = std::to_array<Spelling>({
    {"source", Key::from}, {"from", Key::from}, {"src", Key::from},
    {"from_node", Key::from}, {"node1", Key::from}, {"u", Key::from},
    {"target", Key::to}, {"to", Key::to}, {"dst", Key::to}, {"destination", Key::to},
    {"to_node", Key::to}, {"node2", Key::to}, {"v", Key::to},
    guess("source_node", Key::from), guess("source_id", Key::from), guess("src_node", Key::from),
    guess("from_id", Key::from), guess("node_a", Key::from), guess("site_a", Key::from),
    guess("a_end", Key::from), guess("origin", Key::from), guess("s", Key::from),
    guess("target_node", Key::to), guess("target_id", Key::to), guess("dst_node", Key::to),
    guess("to_id", Key::to), guess("destination_node", Key::to), guess("dest", Key::to),
    guess("node_z", Key::to), guess("node_b", Key::to), guess("site_z", Key::to),
    guess("site_b", Key::to), guess("z_end", Key::to), guess("b_end", Key::to), guess("d", Key::to),
});

constexpr auto kLinkSpellings = kEndSpellings + std::to_array<Spelling>({
    {"capacity", Key::capacity}, {"bandwidth", Key::capacity},
    {"delay", Key::delay}, {"energy", Key::energy}, {"latency", Key::latency},
    {"directed", Key::directed},
    {"length_km", Key::length}, {"length", Key::length}, {"dist", Key::length},
    {"distance", Key::length}, {"km", Key::length},
    {"link_speed_raw", Key::raw_speed}, {"link_speed", Key::speed},
    {"link_speed_units", Key::speed_prefix},
    guess("link_capacity", Key::capacity), guess("link_bandwidth", Key::capacity),
    guess("link_cap", Key::capacity), guess("bw", Key::capacity), guess("cap", Key::capacity),
    guess("data_rate", Key::capacity), guess("speed", Key::capacity),
    guess("link_latency", Key::latency), guess("propagation_delay", Key::latency),
    guess("prop_delay", Key::latency), guess("link_delay", Key::latency), guess("pr", Key::latency),
    guess("link_length", Key::length), guess("fibre_length", Key::length),
    guess("fiber_length", Key::length),
    {"link", Key::link}, guess("edge", Key::link), guess("link_id", Key::link),
    own_id("circuit_id", Key::link), own_id("circuit", Key::link), own_id("edge_id", Key::link),
    own_id("id", Key::link), own_id("link_name", Key::link),
    with(duplex, "duplex", Key::duplex),
    with(radio, "wireless", Key::wireless), with(radio, "is_wireless", Key::wireless),
    with(radio, "medium", Key::wireless),
    with(link_sleep, "activation", Key::activation), with(link_sleep, "idle_power", Key::activation),
}) + kChangeSpellings;

constexpr auto kServiceSpellings = std::to_array<Spelling>({
    with(services, "service", Key::service), with(services, "chain", Key::service),
    with(services, "service_chain", Key::service), with(services, "sfc", Key::service),
    with(services, "service_name", Key::service), with(services, "service_id", Key::service),
    with(services, "chain_name", Key::service), with(services, "chain_id", Key::service),
});

constexpr auto kSliceSpellings = std::to_array<Spelling>({
    {"id", Key::id}, {"slice_id", Key::id}, {"slice", Key::id}, {"name", Key::id},
    {"min_share", Key::min_share}, guess("minimum_share", Key::min_share),
    with(any_sharing, "guaranteed", Key::min_share), with(any_sharing, "guarantee", Key::min_share),
    with(any_sharing, "dedicated", Key::min_share), with(any_sharing, "minimum", Key::min_share),
    with(local_sharing, "max_share", Key::max_share), with(local_sharing, "maximum", Key::max_share),
    with(local_sharing, "maximum_share", Key::max_share),
    with(any_sharing, "max_delay", Key::max_delay), with(any_sharing, "max_latency", Key::max_delay),
    with(any_sharing, "delay_budget", Key::max_delay), with(any_sharing, "deadline", Key::max_delay),
    with(any_sharing, "latency_budget", Key::max_delay),
    own_id("sst", Key::sst), own_id("slice_service_type", Key::sst),
    own_id("sd", Key::sd), own_id("slice_differentiator", Key::sd),
}) + kServiceSpellings;

constexpr auto kUserSpellings = std::to_array<Spelling>({
    {"id", Key::id}, {"user_id", Key::id}, {"user", Key::id}, {"name", Key::id},
    {"slice", Key::slice}, {"slice_id", Key::slice},
    {"node", Key::node}, {"node_id", Key::node}, {"site_id", Key::node}, {"site", Key::node},
    {"rate", Key::rate}, {"max_delay", Key::max_delay}, {"work", Key::work},
    {"weight", Key::weight}, {"paths", Key::paths},
    {"lat", Key::lat}, {"latitude", Key::lat},
    {"lon", Key::lon}, {"longitude", Key::lon}, {"lng", Key::lon}, {"long", Key::lon},
    {"x", Key::x}, {"y", Key::y},
    with(round_trip, "uplink", Key::rate), with(round_trip, "downlink", Key::downlink),
    with(chains, "needs", Key::amounts),
    guess("source", Key::node), guess("source_node", Key::node), guess("src", Key::node),
    guess("from", Key::node), guess("origin", Key::node), guess("ingress", Key::node),
    guess("target", Key::to), guess("target_node", Key::to), guess("dst", Key::to),
    guess("to", Key::to), guess("destination", Key::to), guess("dest", Key::to),
    guess("egress", Key::to),
    guess("demand", Key::rate), guess("demand_value", Key::rate), guess("traffic", Key::rate),
    guess("data_rate", Key::rate), guess("bit_rate", Key::rate), guess("bandwidth", Key::rate),
    guess("bw", Key::rate), guess("throughput", Key::rate), guess("value", Key::rate),
    guess("delay_budget", Key::max_delay), guess("max_latency", Key::max_delay),
    guess("latency_budget", Key::max_delay), guess("deadline", Key::max_delay),
}) + kTimeSpellings + kServiceSpellings;

constexpr auto kStageSpellings = kServiceSpellings + std::to_array<Spelling>({
    {"stage", Key::label}, {"name", Key::label}, {"stage_name", Key::label},
    {"function", Key::label}, {"vnf", Key::label},
    {"order", Key::order}, {"position", Key::order}, {"step", Key::order}, {"seq", Key::order},
    {"work", Key::unit_work}, {"work_per", Key::unit_work}, {"work_per_unit", Key::unit_work},
    {"cpu", Key::unit_work}, {"cpu_per", Key::unit_work}, {"vcpu", Key::unit_work},
    {"vcpu_per", Key::unit_work},
    {"output", Key::output}, {"output_per", Key::output}, {"output_per_unit", Key::output},
    {"output_ratio", Key::output}, {"out", Key::output}, {"ratio", Key::output},
    {"factor", Key::output}, {"rate", Key::output},
    {"needs", Key::amounts},
    {"to", Key::to}, {"destination", Key::to}, {"ends_at", Key::to}, {"end", Key::to},
    {"ends", Key::to}, {"target", Key::to},
});

constexpr auto kProfileSpellings = std::to_array<Spelling>({
    {"factor", Key::factor}, {"load_factor", Key::factor}, {"load", Key::factor},
    {"active", Key::factor}, {"share", Key::factor}, {"fraction", Key::factor},
    {"percent", Key::factor}, {"scale", Key::factor}, {"multiplier", Key::factor},
    {"users", Key::factor}, {"active_users", Key::factor}, {"traffic", Key::factor},
    {"demand", Key::factor}, {"value", Key::factor},
}) + kTimeSpellings;

constexpr auto kGroupSpellings = std::to_array<Spelling>({
    guess("group", Key::group), guess("group_id", Key::group), guess("group_name", Key::group),
    guess("srlg", Key::group), guess("srlg_id", Key::group), guess("srlg_name", Key::group),
    guess("srg", Key::group), guess("risk_group", Key::group), guess("risk", Key::group),
    guess("shared_risk", Key::group), guess("duct", Key::group), guess("conduit", Key::group),
    guess("cable", Key::group), guess("failure", Key::group), guess("scenario", Key::group),
    guess("site", Key::site), guess("name", Key::label), guess("id", Key::label),
    guess("node", Key::node), guess("nodes", Key::node), guess("node_id", Key::node),
    guess("link", Key::link), guess("links", Key::link), guess("link_id", Key::link),
    guess("edge", Key::link), guess("edges", Key::link), guess("link_ids", Key::link),
    guess("circuit_id", Key::link), guess("circuit", Key::link), guess("circuits", Key::link),
    guess("member", Key::member), guess("members", Key::member), guess("element", Key::member),
    guess("elements", Key::member), {"directed", Key::directed},
}) + kEndSpellings;

constexpr auto kQuotaSpellings = std::to_array<Spelling>({
    {"slice", Key::slice}, guess("slice_id", Key::slice), guess("slice_name", Key::slice),
    {"place", Key::member}, guess("where", Key::member), guess("scope", Key::member),
    guess("node", Key::node), guess("node_id", Key::node), guess("site", Key::node),
    guess("site_id", Key::node), guess("link", Key::link), guess("edge", Key::link),
    {"directed", Key::directed},
    {"min_share", Key::min_share}, {"minimum_share", Key::min_share}, {"minimum", Key::min_share},
    {"min", Key::min_share}, {"guaranteed", Key::min_share}, {"guarantee", Key::min_share},
    {"dedicated", Key::min_share},
    {"max_share", Key::max_share}, {"maximum_share", Key::max_share}, {"maximum", Key::max_share},
    {"max", Key::max_share},
}) + kEndSpellings;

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
  constexpr std::array<std::string_view, kItemKinds.size()> kNames{
      "node", "link", "slice", "user", "profile", "group", "quota", "stage"};
  return kNames[static_cast<std::size_t>(kind)];
}

Spellings spellings_of(ItemKind kind) {
  constexpr std::array<Spellings, kItemKinds.size()> kLists{
      kNodeSpellings,    kLinkSpellings,  kSliceSpellings, kUserSpellings,
      kProfileSpellings, kGroupSpellings, kQuotaSpellings, kStageSpellings};
  return kLists[static_cast<std::size_t>(kind)];
}

std::string plain_name(std::string_view name) {
  std::string plain = lower_case(narrowed(name));
  std::erase_if(plain, [](unsigned char letter) {
    return letter < 0x80 && (letter < 'a' || letter > 'z') && (letter < '0' || letter > '9');
  });
  return plain;
}

std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words;
  const auto is_small = [](char letter) { return letter >= 'a' && letter <= 'z'; };
  const auto is_capital = [](char letter) { return letter >= 'A' && letter <= 'Z'; };
  char before = ' ';
  for (const char letter : name) {
    if (is_small(letter) || is_capital(letter)) {
      if (!is_capital(before) && !(is_small(before) && is_small(letter))) {
        words.emplace_back();
      }
      words.back() += is_small(letter) ? letter : static_cast<char>(letter - 'A' + 'a');
    }
    before = letter;
  }
  return words;
}

bool has_word(std::string_view name, std::initializer_list<std::string_view> wanted) {
  const std::vector<std::string> words = words_of(name);
  return std::find_first_of(words.begin(), words.end(), wanted.begin(), wanted.end()) !=
         words.end();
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
  if (key == Key::amount) {
    return kAmountSpelling.name;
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

#pragma once

#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <tuple>

#include "importer/failure_list.hpp"
#include "io/network/readers.hpp"
#include "io/tables/sheet_xml.hpp"
#include "io/times/table_zone.hpp"
#include "io/times/zone_rules.hpp"
#include "jsrin/error.hpp"
#include "jsrin/generate.hpp"
#include "jsrin/import.hpp"
#include "jsrin/io.hpp"
#include "jsrin/periods.hpp"
#include "periods/file_times.hpp"
#include "presets/fill.hpp"
#include "presets/user_chains.hpp"

// One target for each parser. Any bytes must give an InputError or a sound result.
namespace jsrin::fuzz {

using Target = std::function<void(const std::string&)>;

/// What we write, we must read back and write again the same.
template <class Document>
void require_round_trip(const Document& document,
                        Document (*parse)(std::string_view, std::string_view)) {
  const std::string json = to_json(document);
  try {
    if (to_json(parse(json, "written")) != json) {
      throw std::logic_error("changed in a round trip: " + json);
    }
  } catch (const InputError& error) {
    throw std::logic_error(std::string("cannot read back: ") + error.what());
  }
}

inline void import_network(const std::string& bytes) {
  require_round_trip(load({"network", bytes}).instance, parse_instance);
}

inline Target network_target(Network (*read)(const Source&, Reading&)) {
  return [read](const std::string& bytes) {
    Reading reading{.units = {"Mbit/s", "ms", "W"}};
    read({"network", decode_text(bytes, "network")}, reading);
    import_network(bytes);
  };
}

inline Input two_sites() {
  return {"sites", "id,lat,lon,x,y,cloud\na,1,2,1,2,no\nb,3,4,3,4,yes\n"};
}

inline Target table_target(std::optional<Input> ImportOptions::*table) {
  return [table](const std::string& bytes) {
    ImportOptions options;
    options.*table = Input{"table", bytes};
    require_round_trip(load(two_sites(), options).instance, parse_instance);
  };
}

/// `Options` is ImportOptions or PeriodOptions.
template <class Options>
Target timed_target(std::optional<Input> Options::*table) {
  return [table](const std::string& bytes) {
    std::tuple<ImportOptions, PeriodOptions> options;
    std::get<Options>(options).*table = Input{"table", bytes};
    const Periods periods = load_periods(two_sites(), std::get<0>(options), std::get<1>(options));
    for (const std::size_t position : {periods.count - 1, periods.count / 2}) {
      require_round_trip(periods.make(position).instance, parse_instance);
    }
  };
}

inline void read_groups(const std::string& bytes) {
  static const Instance instance = load(two_sites()).instance;
  for (const Failure& group : list_failures(instance, Fail::none, Input{"groups", bytes})) {
    if (group.nodes.empty() && group.links.empty()) {
      throw std::logic_error("a group without members");
    }
  }
}

/// As a cell, an option, and the name of a file or a column. A date that we show, we must read
/// back.
inline void read_time(const std::string& bytes) {
  const std::string text = decode_text(bytes, "time");
  std::ignore = read_duration(text);
  std::ignore = time_in_name(text);
  std::ignore = read_written_span(text);
  std::ignore = zone_in_name(text);
  const auto time = read_written_time(text);
  if (time && time->kind == TimeKind::date && time->day_first < 1e11 &&
      !read_written_time(shown_time(time->kind, time->day_first))) {
    throw std::logic_error("cannot read back " + text);
  }
}

inline void read_styled_cells(const std::string& bytes) {
  const std::string markup = decode_text(bytes, "sheet");
  const Source source{"sheet", markup};
  xml::sheet_as_csv(source, {.styles = CellStyles(source, source), .awaits_calculation = true});
}

/// A mutated archive seldom passes its checksums, so the XML inside has a target of its own.
inline void import_sheet(const std::string& bytes) {
  const std::string markup = decode_text(bytes, "sheet");
  const Source source{"sheet", markup};
  import_network(xml::sheet_as_csv(source, {xml::read_shared_strings(source)}).csv);
}

/// The first line is KIND.KEY=NAME, and the rest a network.
inline void import_with_map(const std::string& bytes) {
  const std::string text = decode_text(bytes, "map");
  const std::string_view line = rest_of_line(text, 0);
  const std::size_t equals = line.find('=');
  ImportOptions options;
  options.map.emplace(line.substr(0, equals), line.substr(equals + 1));
  require_round_trip(load({"network", text.substr(line.size())}, options).instance, parse_instance);
}

inline void keep_parallel_links(const std::string& bytes) {
  const Instance instance = load({"network", bytes}, {.parallel = Parallel::keep}).instance;
  require_round_trip(instance, parse_instance);
  const std::vector<Failure> list = list_failures(instance, Fail::links);
  if (!list.empty()) {
    std::ignore = find_failure(instance, list, "link:" + list.back().name);
  }
}

inline void read_quotas(const std::string& bytes) {
  const ImportOptions options{.nodes = Input{"nodes", "id,Area\na,Port\nb,Port\nc,Core\n"},
                              .parallel = Parallel::keep,
                              .quotas = Input{"quotas", bytes},
                              .duplex = true};
  const Input links{"links", "from,to,capacity\na,b,10\na,b,20\nb,c,10\nc,b,30\n"};
  require_round_trip(load(links, options).instance, parse_instance);
}

/// The bytes serve as the links, as the nodes and as the slices, with all of their columns read.
inline void read_operator_tables(const std::string& bytes) {
  const Input table{"table", bytes};
  const ImportOptions options{.nodes = table,
                              .slices = table,
                              .map = {{"node.full_power", "full_power"}},
                              .parallel = Parallel::keep,
                              .sharing = Sharing::local,
                              .duplex = true};
  const Instance instance = load(table, options).instance;
  require_round_trip(instance, parse_instance);
  std::ignore = list_failures(instance, Fail::links);
}

/// The bytes replace one table of an import that reads all that there is to say of chains.
inline Target chains_target(std::optional<Input> ImportOptions::*table) {
  return [table](const std::string& bytes) {
    ImportOptions options{.nodes = Input{"nodes", "id,memory,gpu,disk\na,8,0,1\nb,64,2,1\n"},
                          .slices = Input{"slices", "id\nvideo\nother\n"},
                          .chains = Input{"chains", "service,work,gpu\nvideo,2,1\n"},
                          .kinds = {"disk"},
                          .round_trip = true,
                          .targets = true};
    options.*table = Input{"table", bytes};
    const Periods periods = load_periods(two_sites(), options);
    require_round_trip(periods.make(periods.count - 1).instance, parse_instance);
  };
}

/// The bytes are a table of sites or of links, and also that of the users.
inline void import_by_radio(const std::string& bytes) {
  const Input table{"table", bytes};
  const bool has_links = bytes.starts_with("from");
  const ImportOptions options{
      .users = has_links ? std::nullopt : std::optional(table),
      .nodes = has_links ? std::optional(Input{"nodes", "id,x,y\na,0,0\nb,200,0\n"}) : std::nullopt,
      .radio = Radio::urban_micro,
      .sleep = Sleep::all};
  require_round_trip(load(table, options).instance, parse_instance);
}

inline void decode_bytes(const std::string& bytes) {
  if (decode_text(bytes, "text").find_first_of(std::string("\r\0", 2)) != std::string::npos) {
    throw std::logic_error("decoded text holds a carriage return or a zero byte");
  }
}

inline void judge_plan(const std::string& bytes) {
  static const Instance instance = generate({.nodes = 4, .users = 3});
  const Plan plan = parse_plan(bytes);
  std::ignore = summarize(instance, plan);
  std::ignore = to_json(plan);
}

inline void fill_from_preset(const std::string& bytes) {
  const Preset preset = parse_preset({"preset", decode_text(bytes, "preset")});
  InstanceData data{.nodes = {{.id = "cloud", .cloud = true}},
                    .slices = preset_slices(preset, preset.slices.size())};
  data.users = draw_users(data.nodes, 3, 1);
  fill(data, preset, 1);
  apply_settings_and_chains(data, {}, preset.chains);
  require_round_trip(Instance(data), parse_instance);
}

inline void read_zone(const std::string& bytes) {
  const ZoneRules rules("zone", bytes);
  for (const double instant : {-9e11, 0.0, 1.72e9, 9e11}) {
    if (std::abs(rules.offset_at(static_cast<std::int64_t>(instant))) > 2 * kSecondsPerDay) {
      throw std::logic_error("an offset of days");
    }
  }
}

/// The names are those of the folders in fuzz/corpus.
inline const std::map<std::string, Target>& targets() {
  static const std::map<std::string, Target> all{
      {"text", decode_bytes},
      {"instance",
       [](const std::string& bytes) { require_round_trip(parse_instance(bytes), parse_instance); }},
      {"plan", judge_plan},
      {"preset", fill_from_preset},
      {"gml", network_target(read_gml)},
      {"xml", network_target(read_xml_network)},
      {"sndlib", network_target(read_sndlib_text)},
      {"node_link", network_target(read_node_link)},
      {"network_table", import_network},
      {"adjacency_matrix", import_network},
      {"parallel_links", keep_parallel_links},
      {"gzip", import_network},
      {"workbook", import_network},
      {"sheet", import_sheet},
      {"map", import_with_map},
      {"traffic_matrix", table_target(&ImportOptions::users)},
      {"node_table", table_target(&ImportOptions::nodes)},
      {"slice_table", table_target(&ImportOptions::slices)},
      {"user_table", table_target(&ImportOptions::users)},
      {"timed_users", timed_target(&ImportOptions::users)},
      {"node_changes", timed_target(&ImportOptions::nodes)},
      {"link_changes", timed_target(&PeriodOptions::links)},
      {"load_curve", timed_target(&PeriodOptions::profile)},
      {"group_table", read_groups},
      {"quota_table", read_quotas},
      {"operator_tables", read_operator_tables},
      {"chain_table", chains_target(&ImportOptions::chains)},
      {"chained_users", chains_target(&ImportOptions::users)},
      {"node_kinds", chains_target(&ImportOptions::nodes)},
      {"radio_tables", import_by_radio},
      {"time", read_time},
      {"zone", read_zone},
      {"cell_styles", read_styled_cells},
  };
  return all;
}

/// False if the bytes were refused. Any other exception is a finding.
inline bool accepts(const Target& target, const std::string& bytes) {
  try {
    target(bytes);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace jsrin::fuzz

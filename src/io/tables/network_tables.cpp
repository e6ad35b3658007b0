#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_set>

#include "io/network/graph_builder.hpp"
#include "io/network/items.hpp"
#include "io/network/node_names.hpp"
#include "io/network/other_formats.hpp"
#include "io/own_names.hpp"
#include "io/tables/chain_cells.hpp"
#include "io/tables/header.hpp"
#include "io/tables/matrix.hpp"
#include "io/tables/readers.hpp"
#include "io/tables/table.hpp"
#include "io/unfilled.hpp"
#include "model/limits.hpp"
#include "model/tolerances.hpp"

namespace jsrin {
namespace {

constexpr std::string_view kIdColumn = "a column id";

void add_links(const Source& source, Table& table, GraphBuilder& builder, Reading& reading) {
  std::size_t doubtful_delays = 0;
  const Column* delays = table.row().column(Key::delay);
  std::vector<std::size_t> without_delay;
  while (table.next()) {
    if (table.row().text(Key::from).empty() || table.row().text(Key::to).empty()) {
      table.pass_over_row("without both ends of a link");
      continue;
    }
    ListedLink listed = listed_link(table.row());
    doubtful_delays += has_doubtful_delay(table.row(), listed.link) ? 1 : 0;
    for (const std::string& end : {listed.link.from, listed.link.to}) {
      if (!builder.has_node(end)) {
        builder.add_node(end, listed.offset);
      }
    }
    if (table.row().has(Key::delay) && table.row().text(Key::delay).empty()) {
      without_delay.push_back(builder.network().links.size());
    }
    builder.add_link(std::move(listed));
  }
  // These cells came before the first that showed the column to hold latencies.
  if (delays != nullptr && delays->read_as == Key::latency) {
    for (const std::size_t position : without_delay) {
      ListedLink& listed = builder.network().links[position];
      listed.link.delay = kUnfilled;
      listed.latency_left_empty = is_unfilled(listed.link.latency);
    }
  }
  warn_of_doubtful_delays(source.name, doubtful_delays, reading);
}

Network read_link_table(const Source& source, Reading& reading) {
  Table table(source, ItemKind::link, kNetworkKinds, reading);
  GraphBuilder builder(source, "a table of links", reading);
  add_links(source, table, builder, reading);
  return builder.finish();
}

Network read_adjacency_matrix(const Source& source, const Matrix& matrix, Reading& reading) {
  GraphBuilder builder(source, "an adjacency matrix", reading);
  for (const std::string& name : matrix.names) {
    if (!is_total(name)) {
      builder.add_node(name, matrix.offset);
    }
  }
  const MatrixShape shape = shape_of(matrix);
  const std::string figure = matrix.figure_name(ItemKind::link, Key::capacity, reading.naming);
  const bool is_assumed =
      figure == key_name(ItemKind::link, Key::capacity) && figure != matrix.corner;
  const bool only_marks = is_assumed && shape.only_ones;
  Table table(source, unrolled(matrix, {"from", "to", only_marks ? "" : figure}), ItemKind::link,
              reading);
  add_links(source, table, builder, reading);
  for (ListedLink& listed : builder.network().links) {
    listed.link.directed = !shape.triangular;
  }
  if (is_assumed && !only_marks && shape.full) {
    reading.remarks.warnings.push_back(fmt::format(
        "{}: read the cells as capacities, but every two nodes have one. If they are lengths, give "
        "--map link.length=cells; if they are traffic, give the file with --users",
        source.name));
  } else if (is_assumed && !only_marks) {
    reading.remarks.figures.emplace_back("took link capacity from the cells");
  }
  return builder.finish();
}

void keep_traits(const Table& table, const Node& node, Reading& reading) {
  if (reading.node_traits) {
    reading.node_traits->add_row(node.id, table.header(), table.cells());
  }
}

Network read_site_table(const Source& source, Reading& reading) {
  Table table(source, ItemKind::node, kNetworkKinds, reading);
  Record& row = table.row();
  GraphBuilder builder(source, "a table of sites", reading);
  builder.network().needs_links = true;
  const Key name = row.has(Key::id) ? Key::id : Key::label;
  for (std::size_t site = 0; table.next(); ++site) {
    source.require_room(row.offset(), "sites without links", site, limits::kSites);
    Node& node =
        builder.add_node(row.has(name) ? row.text(name) : fmt::format("n{}", site), row.offset());
    update_node(row, node);
    keep_traits(table, node, reading);
  }
  return builder.finish();
}

/// As for a column "City", in a table that has no other names.
void adopt_column_of_names(const Source& source, const NodeNames& names, Naming& naming) {
  const auto header = find_header(source, ItemKind::node, naming);
  if (!header) {
    return;
  }
  const ColumnSamples columns(*header, ItemKind::node, naming);
  // Numbers may be the ids of nodes by chance.
  const ColumnSample* found = columns.unknown_places(
      [&](const std::string& name) { return !parse_number(name) && names.find(name); });
  if (found != nullptr && !columns.has(Key::id) && !columns.has(Key::label)) {
    naming.adopt(ItemKind::node, "id", found->written);
  }
}

bool is_link_table(const Source& source, const Naming& naming) {
  return header_names(source, ItemKind::link, naming, {Key::from, Key::to});
}

double read_max_share(Record& row, const std::vector<Slice>& earlier, const Naming& naming) {
  if (!row.has(Key::max_share)) {
    const auto same = std::ranges::find(earlier, row.text(Key::id), &Slice::id);
    return same == earlier.end() ? 1 : same->max_share;
  }
  const double most = read_share(row, Key::max_share).value_or(1);
  if (most < 1 && !naming.is_asked(Request::local_sharing)) {
    row.fail(Key::max_share,
             "under global sharing a slice has one share of everything, so a maximum needs "
             "--sharing local");
  }
  return most;
}

/// Returns the slice's `meta`.
std::string read_slice_names(const Record& row, const std::vector<Slice>& earlier) {
  const auto same = std::ranges::find(earlier, row.text(Key::id), &Slice::id);
  std::string meta;
  for (const auto& [key, name] : {std::pair(Key::sst, kSst), std::pair(Key::sd, kSd)}) {
    const bool stays = !row.has(key) && same != earlier.end();
    set_meta_text(meta, name, stays ? meta_text(same->meta, name) : row.text(key));
  }
  return meta;
}

/// As for "vCPU" or "Capacity (cores)". Empty if the name of the column does not say.
std::string_view unit_of_work(const Column& capacities) {
  constexpr std::array<std::string_view, 5> kUnits{"vCPU", "cores", "MIPS", "GFLOPS", "GHz"};
  const std::string name = lower_case(capacities.written);
  const auto* found = std::ranges::find_if(kUnits, [&](std::string_view unit) {
    return name.find(lower_case(unit)) != std::string::npos;
  });
  return found == kUnits.end() ? "" : *found;
}

}  // namespace

bool holds_links(const Source& source, const Naming& naming) {
  return is_link_table(source, naming) || find_matrix(source, ItemKind::link, naming);
}

Network read_network_table(const Source& source, Reading& reading) {
  const Naming& naming = reading.naming;
  refuse_sections(source);
  if (const auto matrix = find_matrix(source, ItemKind::link, naming)) {
    return read_adjacency_matrix(source, *matrix, reading);
  }
  if (is_link_table(source, naming)) {
    return read_link_table(source, reading);
  }
  if (!header_names(source, ItemKind::node, naming, {Key::lat, Key::lon}) &&
      !header_names(source, ItemKind::node, naming, {Key::x, Key::y})) {
    refuse_broken_matrix(source);
    refuse_header(source, ItemKind::link, naming, kNetworkKinds);
  }
  return read_site_table(source, reading);
}

void read_node_table(const Source& source, std::vector<Node>& nodes, Reading& reading) {
  NodeNames names(nodes);
  adopt_column_of_names(source, names, reading.naming);
  Table table(source, ItemKind::node, kIdColumn, reading);
  Record& row = table.row();
  const Key name = row.has(Key::id) || !row.has(Key::label) ? Key::id : Key::label;
  if (!row.has(name)) {
    refuse_header(source, ItemKind::node, reading.naming, kIdColumn);
  }
  if (row.has(Key::capacity) && reading.naming.is_asked(Request::kept_ids)) {
    reading.work_unit = unit_of_work(*row.column(Key::capacity));
  }
  const std::size_t known = nodes.size();
  std::unordered_set<std::string> seen;
  std::vector<std::string> added;
  while (table.next()) {
    const std::string& id = row.required_text(name);
    if (names.is_shared_label(id)) {
      row.fail(name, names.why_not(id));
    }
    const std::size_t position = names.resolve(id).value_or(nodes.size());
    if (position == nodes.size()) {
      source.require_room(row.offset(), "nodes", nodes.size(), limits::kNodes);
      nodes.push_back(unfilled_node(id));
    }
    if (!seen.insert(nodes[position].id).second) {
      const std::string advice = table.advice_on_times();
      row.fail(name, fmt::format("the node {} has a row already{}{}", in_quotes(id),
                                 advice.empty() ? "" : "; ", advice));
    }
    update_node(row, nodes[position]);
    keep_traits(table, nodes[position], reading);
    // No link need name a site that is to be joined by radio.
    if (position >= known && !reading.equipment.lacks_fibre(nodes[position])) {
      added.push_back(in_quotes(id));
    }
  }
  Remarks& remarks = reading.remarks;
  remarks.files.push_back(fmt::format("{}: read {}", source.name, counted(seen.size(), "node")));
  names.report(source.name, remarks);
  if (!added.empty()) {
    remarks.warnings.push_back(fmt::format("{}: added {} that the network does not name: {}",
                                           source.name, counted(added.size(), "node"),
                                           a_few_of(added)));
  }
  if (seen.size() < nodes.size()) {
    remarks.warnings.push_back(fmt::format("{}: has no row for {} of the network", source.name,
                                           counted(nodes.size() - seen.size(), "node")));
  }
}

std::vector<Slice> read_slice_table(const Source& source, const std::vector<Slice>& earlier,
                                    Reading& reading) {
  constexpr std::string_view kWanted = "the columns id and min_share";
  Table table(source, ItemKind::slice, kWanted, reading);
  Record& row = table.row();
  if (!row.has(Key::id)) {
    refuse_header(source, ItemKind::slice, reading.naming, kWanted);
  }
  std::vector<Slice> slices;
  std::unordered_set<std::string> seen;
  double minimums = 0;
  while (table.next()) {
    source.require_room(row.offset(), "slices", slices.size(), limits::kSlices);
    const std::string& id = row.required_text(Key::id);
    if (!seen.insert(id).second) {
      row.fail(Key::id, fmt::format("the slice {} has a row already", in_quotes(id)));
    }
    const double min_share = row.figure(Key::min_share).value_or(0);
    minimums += min_share;
    if (minimums > 1 + kMinimumsMargin) {
      row.fail(Key::min_share, fmt::format("the values sum to {:.10g} here, above 1", minimums));
    }
    const double max_share = read_max_share(row, earlier, reading.naming);
    if (max_share < 1) {
      require_ordered_shares(row, min_share, max_share);
    }
    slices.push_back({.id = id,
                      .min_share = row.has(Key::min_share) ? min_share : kUnfilled,
                      .max_share = max_share});
    slices.back().meta = read_slice_names(row, earlier);
    if (row.has(Key::service)) {
      reading.chains.service_by_slice[id] = read_service_cell(row);
    }
    if (row.has(Key::max_delay)) {
      reading.max_delay_by_slice[id] =
          is_unlimited_figure(row.text(Key::max_delay)) ? std::nullopt : row.figure(Key::max_delay);
    }
  }
  if (slices.empty()) {
    row.fail("the table has no slices");
  }
  reading.remarks.files.push_back(
      fmt::format("{}: read {}", source.name, counted(slices.size(), "slice")));
  return slices;
}

}  // namespace jsrin

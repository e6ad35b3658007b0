#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "io/own_names.hpp"
#include "studies/losses.hpp"
#include "studies/study_tables.hpp"

namespace jsrin {
namespace {

std::string names_cell(const std::vector<std::string>& names) {
  return fmt::format("{}", fmt::join(names, " | "));
}

void write_failures_header(CsvWriter& table, const Failures& failures, bool lists_ids) {
  const std::vector<Slice>& slices = failures.instance.data().slices;
  std::set<std::string> taken;
  for (const Slice& slice : slices) {
    table.cells(*taken.insert("lost_" + slice.id).first);
  }
  // A slice may be called "rate", and its column keeps its name.
  const auto add = [&](std::string name) {
    while (!taken.insert(name).second) {
      name += '_';
    }
    table.cells(name);
  };
  for (const char* name : {"woken", "wakes", "needs_waking", "needs_waking_rate", "to_wake",
                           "lost_rate", "at_node_rate"}) {
    add(name);
  }
  for (const NamedCause& named : kCausesElsewhere) {
    add(fmt::format("{}_users", named.column));
    add(fmt::format("{}_rate", named.column));
  }
  for (const Slice& slice : slices) {
    add("rate_lost_" + slice.id);
  }
  if (lists_ids) {
    add("link_id");
  }
  table.end_row();
}

}  // namespace

std::vector<std::string> own_ids_of(const InstanceData& data, const Failure& failure) {
  std::vector<std::string> ids;
  std::set<std::string> seen;
  for (const std::size_t link : failure.links) {
    std::ranges::copy_if(own_ids(data.links[link]), std::back_inserter(ids),
                         [&](const std::string& id) { return seen.insert(id).second; });
  }
  return ids;
}

std::string study_table(const Failures& failures, CsvFor reader) {
  const InstanceData& data = failures.instance.data();
  const bool lists_ids = has_own_link_ids(data);
  CsvWriter table("kind,failed,hit,lost,lost_at_node,moved,accepted,max_accepted,energy", reader);
  table.tidy_numbers();
  write_failures_header(table, failures, lists_ids);
  for (const FailureRow& row : failures.rows) {
    table.cells(row.failure.kind, row.failure.name, row.hit, row.lost, row.lost_at_node, row.moved,
                row.accepted, row.max_accepted, row.energy);
    for (const std::size_t lost : row.lost_by_slice) {
      table.cells(lost);
    }
    table.cells(row.woken.size(), names_cell(row.woken), row.needs_waking.users,
                row.needs_waking.rate, names_cell(row.to_wake), row.lost_rate,
                row.causes.at_node.rate);
    for (const NamedCause& named : kCausesElsewhere) {
      const Loss& loss = row.causes.*named.cause;
      table.cells(loss.users, loss.rate);
    }
    std::vector<double> rates(data.slices.size());
    for (const SliceHarm& harm : row.by_slice) {
      rates[harm.slice] = lost_elsewhere(harm.causes).rate;
    }
    for (const double rate : rates) {
      table.cells(rate);
    }
    if (lists_ids) {
      table.cells(names_cell(own_ids_of(data, row.failure)));
    }
    table.end_row();
  }
  return std::move(table.text());
}

std::string to_csv(const Failures& failures) {
  return study_table(failures, CsvFor::spreadsheet);
}

}  // namespace jsrin

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/summary_lines.hpp"
#include "io/tables/csv_writer.hpp"
#include "io/text.hpp"
#include "jsrin/timeline.hpp"
#include "model/resources.hpp"
#include "studies/change_costs.hpp"
#include "studies/study_tables.hpp"

namespace jsrin {
namespace {

template <class Count>
std::size_t sum_over_periods(const Timeline& day, Count count_of) {
  std::size_t sum = 0;
  for (const PeriodRow& row : day.rows) {
    sum += std::invoke(count_of, row);
  }
  return sum;
}

/// Rounded down, so that 100% means everyone.
std::string acceptance(std::size_t accepted, std::size_t users) {
  const std::size_t hundredths = users == 0 ? 10'000 : 10'000 * accepted / users;
  return fmt::format("{}%", static_cast<double>(hundredths) / 100);
}

std::string acceptance_by_slice(const Timeline& day) {
  const std::vector<Slice>& slices = day.network.data().slices;
  std::vector<std::string> parts;
  for (std::size_t slice = 0; slice < slices.size(); ++slice) {
    const std::size_t users =
        sum_over_periods(day, [&](const PeriodRow& row) { return row.users_by_slice[slice]; });
    const std::size_t accepted =
        sum_over_periods(day, [&](const PeriodRow& row) { return row.accepted_by_slice[slice]; });
    if (users > 0) {
      parts.push_back(printable(slices[slice].id) + " " + acceptance(accepted, users));
    }
  }
  return a_few_of(parts);
}

/// An energy times the periods' lengths.
std::string amount_over_time(const Timeline& day, double energy) {
  if (day.kwh && day.energy > 0) {
    return with_unit(energy * (*day.kwh / day.energy), "kWh");
  }
  const std::string& unit = day.network.data().units.energy;
  return fmt::format("{} × {}", with_unit(energy, unit), day.in_hours ? "h" : "time");
}

bool has_servers(const Timeline& day) {
  return std::ranges::any_of(day.network.data().nodes,
                             [](const Node& node) { return node.servers > 1; });
}

std::string saving(const Timeline& day) {
  const double saved = day.energy_if_awake - day.energy;
  const PeriodRow& peak = day.rows[day.peak];
  return fmt::format(
      "{} ({:.1f}%) against leaving awake the {}{} of the peak at {}", amount_over_time(day, saved),
      day.energy_if_awake > 0 ? 100 * saved / day.energy_if_awake : 0,
      has_servers(day) ? counted(peak.servers, "server") : counted(peak.awake, "node"),
      wakes_more_than_nodes(day.network.data()) ? " and the links and resources" : "",
      printable(peak.time));
}

std::string quality_of_day(const Timeline& day) {
  if (!day.gap) {
    return "unknown: the plans carry no bound";
  }
  if (*day.gap > 1) {
    return "another schedule may admit more users";
  }
  return fmt::format("within {} of the best possible {}schedule, in energy",
                     gap_in_percent(*day.gap), day.method == "cloud-only" ? "cloud-only " : "");
}

}  // namespace

std::string study_table(const Timeline& timeline, CsvFor reader) {
  const std::vector<Slice>& slices = timeline.network.data().slices;
  CsvWriter table(
      "time,length,users,accepted,energy,compute,activation,links,gap,awake,moved,dropped,woken,"
      "seconds",
      reader);
  for (const Slice& slice : slices) {
    table.cells("users_" + slice.id, "accepted_" + slice.id);
  }
  const bool lists_servers = has_servers(timeline);
  if (lists_servers) {
    table.cells("servers");
  }
  table.end_row();
  for (const PeriodRow& row : timeline.rows) {
    const Energy& energy = row.energy;
    table.cells(row.time, row.length, row.users, row.accepted, energy.total, energy.compute,
                energy.activation, energy.links, row.gap, row.awake, row.moved, row.dropped,
                row.woken, row.seconds);
    for (std::size_t slice = 0; slice < slices.size(); ++slice) {
      table.cells(row.users_by_slice[slice], row.accepted_by_slice[slice]);
    }
    if (lists_servers) {
      table.cells(row.servers);
    }
    table.end_row();
  }
  return std::move(table.text());
}

std::string to_csv(const Timeline& timeline) {
  return study_table(timeline, CsvFor::spreadsheet);
}

std::string summarize(const Timeline& timeline) {
  const InstanceData& network = timeline.network.data();
  double seconds = 0;
  for (const PeriodRow& row : timeline.rows) {
    seconds += row.seconds;
  }
  std::string text =
      fmt::format("Timeline{} by {}: {} in {:.2f} s{}\n",
                  network.name.empty() ? "" : " for " + printable(network.name),
                  printable(timeline.method), counted(timeline.rows.size(), "period"), seconds,
                  timeline.interrupted ? ", interrupted" : "");
  if (timeline.rows.empty()) {
    return text;
  }
  const auto total = [&](std::size_t PeriodRow::*count) {
    return sum_over_periods(timeline, count);
  };
  const auto [fewest, most] = std::ranges::minmax(timeline.rows, {}, &PeriodRow::users);
  text += summary_line(
      "Time", fmt::format("{} to {}, with {} to {} users", printable(timeline.rows.front().time),
                          printable(timeline.rows.back().time), fewest.users, most.users));
  const std::string slices = acceptance_by_slice(timeline);
  text +=
      summary_line("Admitted", acceptance(total(&PeriodRow::accepted), total(&PeriodRow::users)) +
                                   (slices.empty() ? "" : " (" + slices + ")"));
  text += summary_line("Energy", amount_over_time(timeline, timeline.energy));
  text += summary_line("Saving", saving(timeline));
  text += summary_line(
      "Changes", fmt::format("{}, {} dropped, {} woken", counted(total(&PeriodRow::moved), "move"),
                             counted(total(&PeriodRow::dropped), "user"),
                             counted_woken(network, total(&PeriodRow::woken))));
  text += costs_line(timeline.move_cost, timeline.wake_cost, network);
  text += summary_line("Quality", quality_of_day(timeline));
  for (const std::string& note : timeline.notes) {
    text += summary_line("Note", note);
  }
  return text;
}

}  // namespace jsrin

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "io/summary_lines.hpp"
#include "io/tables/csv_writer.hpp"
#include "io/text.hpp"
#include "io/traffic.hpp"
#include "jsrin/timeline.hpp"
#include "studies/change_costs.hpp"
#include "studies/plan_figures.hpp"
#include "studies/savings.hpp"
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

double sum_of(const std::vector<double>& figures) {
  return std::accumulate(figures.begin(), figures.end(), 0.0);
}

/// Empty if nobody is rejected. Each period counts by its length.
std::string rejected_traffic_line(const Timeline& day) {
  double asked = 0;
  double rejected = 0;
  for (const PeriodRow& row : day.rows) {
    asked += row.length * sum_of(row.rate_by_slice);
    rejected += row.length * sum_of(row.rejected_rate_by_slice);
  }
  if (rejected == 0) {
    return "";
  }
  const PeriodRow& worst = *std::ranges::max_element(
      day.rows, {}, [](const PeriodRow& row) { return sum_of(row.rejected_rate_by_slice); });
  const double most = sum_of(worst.rejected_rate_by_slice);
  return summary_line(
      "Traffic",
      fmt::format("{} is rejected; the most at {}, with {} ({})", part_in_percent(rejected, asked),
                  printable(worst.time), with_unit(most, day.network.data().units.rate),
                  part_in_percent(most, sum_of(worst.rate_by_slice))));
}

std::string quality_of_day(const Timeline& day) {
  if (!day.gap) {
    return "unknown: the plans carry no bound";
  }
  if (*day.gap > 1) {
    return "another schedule may admit more users";
  }
  return fmt::format("within {} of the best possible {}schedule, in {}", gap_in_percent(*day.gap),
                     day.method == "cloud-only" ? "cloud-only " : "",
                     day.pricing ? "cost" : "energy");
}

}  // namespace

std::string study_table(const Timeline& timeline, CsvFor reader) {
  const std::vector<Slice>& slices = timeline.network.data().slices;
  CsvWriter table(
      "time,length,users,accepted,energy,compute,activation,links,gap,awake,moved,dropped,woken,"
      "seconds",
      reader);
  table.tidy_numbers();
  for (const Slice& slice : slices) {
    table.cells("users_" + slice.id, "accepted_" + slice.id);
  }
  const bool lists_servers = has_several_servers(timeline.network.data());
  if (lists_servers) {
    table.cells("servers");
  }
  table.cells("rate", "rejected_rate");
  if (timeline.used.kwh) {
    table.cells("kwh");
  }
  if (timeline.used.cost) {
    table.cells("cost", "cost_unit");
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
    table.cells(sum_of(row.rate_by_slice), sum_of(row.rejected_rate_by_slice));
    if (timeline.used.kwh) {
      table.cells(row.used.kwh);
    }
    if (timeline.used.cost) {
      table.cells(row.used.cost, timeline.pricing.value().unit);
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
      fmt::format("Timeline{} by {}: {} in {:.2f} s{}\n", named_after("for", network),
                  printable(timeline.method), counted(timeline.rows.size(), "period"), seconds,
                  timeline.interrupted ? ", interrupted" : "");
  if (timeline.rows.empty()) {
    return text;
  }
  const auto total = [&](std::size_t PeriodRow::*count) {
    return sum_over_periods(timeline, count);
  };
  const auto [fewest, most] = std::ranges::minmax(timeline.rows, {}, &PeriodRow::users);
  const std::string least = fewest.users < most.users ? fmt::format("{} to ", fewest.users) : "";
  text +=
      summary_line("Time", fmt::format("{} to {}, with {}{}", printable(timeline.rows.front().time),
                                       printable(timeline.rows.back().time), least,
                                       counted(most.users, "user")));
  const std::string slices = acceptance_by_slice(timeline);
  text +=
      summary_line("Admitted", acceptance(total(&PeriodRow::accepted), total(&PeriodRow::users)) +
                                   (slices.empty() ? "" : " (" + slices + ")"));
  text += rejected_traffic_line(timeline) + energy_lines(timeline);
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

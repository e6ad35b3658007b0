#include "simulation/simulation_text.hpp"

#include <fmt/format.h>

#include "io/summary_lines.hpp"
#include "io/text.hpp"
#include "simulation/blocking.hpp"

namespace jsrin {
namespace {

std::string as_percentage(double part) {
  return fmt::format("{:.3g}%", 100 * part);
}

std::string described(const Blocking& blocking) {
  if (blocking.arrivals == 0) {
    return "no arrivals";
  }
  return fmt::format("{} ({} to {}), {} of {}", as_percentage(blocking.part),
                     as_percentage(blocking.low), as_percentage(blocking.high), blocking.blocked,
                     counted(blocking.arrivals, "arrival"));
}

}  // namespace

std::string simulation_table(const Simulation& simulation, CsvFor reader) {
  CsvWriter csv("time,length,arrivals,blocked,moves,dropped,users,awake,energy", reader);
  csv.tidy_numbers();
  for (const Slice& slice : simulation.network.data().slices) {
    csv.cells("arrivals_" + slice.id, "blocked_" + slice.id);
  }
  csv.end_row();
  for (const SimulationRow& row : simulation.rows) {
    Requests all;
    for (const Requests& requests : row.by_slice) {
      add_requests(all, requests);
    }
    csv.cells(row.time, row.length, all.arrivals, all.blocked, all.moves, all.dropped, row.users,
              row.awake, row.energy);
    for (const Requests& requests : row.by_slice) {
      csv.cells(requests.arrivals, requests.blocked);
    }
    csv.end_row();
  }
  return std::move(csv.text());
}

std::string to_csv(const Simulation& simulation) {
  return simulation_table(simulation, CsvFor::spreadsheet);
}

std::string summarize(const Simulation& simulation) {
  const InstanceData& data = simulation.network.data();
  const Blocking& all = simulation.blocking;
  std::string text = fmt::format("Simulation{} by {}{}\n", named_after("for", data),
                                 simulation.policy, simulation.interrupted ? ", interrupted" : "");
  text += summary_line(
      "Time", fmt::format("{}, with {} users admitted on average",
                          with_unit(simulation.length, simulation.in_hours ? "h" : "units"),
                          readable(simulation.users)));
  text += summary_line("Blocked", described(all));
  for (std::size_t slice = 0; data.slices.size() > 1 && slice < data.slices.size(); ++slice) {
    text += summary_line(
        "", printable(data.slices[slice].id) + ": " + described(simulation.by_slice[slice]));
  }
  if (all.moves > 0) {
    const double part = static_cast<double>(all.dropped) / static_cast<double>(all.moves);
    text += summary_line("Dropped", fmt::format("{}, {} of {}", as_percentage(part), all.dropped,
                                                counted(all.moves, "move")));
  }
  text += summary_line(
      "Energy", with_unit(simulation.energy, data.units.energy) + " on average" +
                    (simulation.kwh ? ", " + with_unit(*simulation.kwh, "kWh") + " in all" : ""));
  std::vector<std::string> shares;
  for (const auto& [slice, share] : simulation.shares) {
    shares.push_back(printable(slice) + " " + as_percentage(share));
  }
  return shares.size() > 1 ? text + summary_line("Shares", a_few_of(shares)) : text;
}

}  // namespace jsrin

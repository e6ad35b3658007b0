#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "jsrin/api.hpp"
#include "jsrin/periods.hpp"
#include "jsrin/solve.hpp"

// Plans period after period, each from the last (docs/timeline.md).
namespace jsrin {

/// What some time takes.
struct Consumption {
  double energy = 0;           ///< times the length of that time, and without any prices
  std::optional<double> kwh;   ///< the same, where the units allow
  std::optional<double> cost;  ///< of those, if there is a Pricing, and in its unit
};

/// One period's plan, as the checker counts it.
struct PeriodRow {
  std::string time;
  double length = 0;
  std::size_t users = 0;
  std::size_t accepted = 0;
  Energy energy;
  std::optional<double> gap;
  std::size_t moved = 0;
  std::size_t dropped = 0;
  std::size_t woken = 0;  ///< nodes, links and resources
  std::size_t awake = 0;
  double seconds = 0;
  std::vector<std::size_t> users_by_slice;
  std::vector<std::size_t> accepted_by_slice;
  std::size_t servers = 0;            ///< those awake, on all nodes
  std::vector<double> rate_by_slice;  ///< the sum of its users' rates
  std::vector<double> rejected_rate_by_slice;
  Energy unpriced;  ///< `energy` without any prices
  Consumption used;
};

/// One period as a map shows it. Loads are parts of the capacity, over all slices; they are NaN
/// where the period takes away all the capacity that another has.
struct Frame {
  std::size_t row = 0;
  std::vector<float> node_load;
  std::vector<float> link_load;
  std::vector<int> users;               ///< [node]
  std::vector<int> rejected;            ///< [node]
  std::vector<int> servers;             ///< [node]: those awake
  std::vector<float> resource_load;     ///< an unlimited one that is in use has 1e-6
  std::vector<std::size_t> full_nodes;  ///< where some slice has no room left
  std::vector<std::size_t> full_links;
};

/// What a saving is measured against: the plan of the busiest period, held all the time
/// (docs/timeline.md). It is made afresh, so it does not depend on how the periods are planned.
struct Baseline {
  std::size_t row = 0;        ///< the period in which users ask for the most work
  std::size_t awake = 0;      ///< nodes
  std::size_t servers = 0;    ///< on those
  std::optional<double> gap;  ///< of that plan's mean energy, for as many users
  Consumption used;
};

struct Timeline {
  Instance network;    ///< the first period's, without its users
  std::string method;  ///< "policy" for a caller's own
  std::vector<PeriodRow> rows;
  std::vector<Frame> frames;  ///< of evenly spaced periods, if there are many
  bool in_hours = true;       ///< see Periods
  double move_cost = 0;
  double wake_cost = 0;
  double energy = 0;          ///< each period's, times its length
  std::optional<double> kwh;  ///< as in `used`
  std::size_t peak = 0;       ///< the row with the most admitted work
  /// The same as `energy`, but with the activation of all that is awake at the peak in every
  /// period. A poor plan at the peak inflates it, so savings are told against the `baseline`.
  double energy_if_awake = 0;
  std::optional<double> gap;  ///< of `energy`, against every possible schedule
  bool interrupted = false;
  std::vector<std::string> notes;
  /// [resource]: the node at which a map shows it, where the ways in or the links tell.
  std::vector<std::optional<std::size_t>> resource_nodes;
  Consumption used;
  std::optional<Baseline> baseline;  ///< there if it was wanted, and the timeline is whole
  std::optional<Pricing> pricing;
  std::string unpriced_unit;  ///< of energy
};

/// Plans an instance, given the last period's plan if there is one. Only `assignments`, and
/// under global sharing `shares`, are read from what it returns.
using Policy = std::function<Plan(const Instance& instance, const std::optional<Plan>& last)>;

struct TimelineOptions {
  /// For each period. `start` comes before the first. Without a `move_cost`, a move costs a tenth
  /// of a typical user's energy. `should_stop` ends the timeline with its finished periods.
  SolveOptions solve;
  Policy policy;  ///< takes the place of the method
  /// Called after each period, with its position.
  std::function<void(std::size_t, const PeriodRow&, const Instance&, const Plan&)> on_period;
  bool baseline = true;  ///< it takes one more plan, by `search`
  /// A folder for what to configure in each period, and what is asleep when (docs/tables.md).
  std::optional<std::filesystem::path> tables;
};

/// Throws InputError if there is no period, or if a policy's plan breaks a rule.
JSRIN_API Timeline timeline(const Periods& periods, const TimelineOptions& options = {});

/// A row for each period (docs/timeline.md).
JSRIN_API std::string to_csv(const Timeline& timeline);
JSRIN_API std::string summarize(const Timeline& timeline);
/// One HTML page that works offline.
JSRIN_API std::string report_html(const Timeline& timeline);

}  // namespace jsrin

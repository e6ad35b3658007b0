#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "jsrin/api.hpp"
#include "jsrin/live.hpp"
#include "jsrin/periods.hpp"

// Plays arrivals, moves and departures event by event (docs/simulate.md).
namespace jsrin {

struct LoadedDemand;

/// A network, and users who come, move and go. It is not for several threads at once.
struct Events {
  std::shared_ptr<const LoadedDemand> demand;  ///< no part of the interface
  std::vector<std::string> notes;              ///< what was read, chosen and filled in
  std::vector<std::string> warnings;
};

/// Reads what load_periods() does. `step` is the length of a row of the results. Throws InputError,
/// also for nodes, links or prices that change with time.
JSRIN_API Events load_events(const Input& network, const ImportOptions& import = {},
                             const PeriodOptions& options = {});

/// What users have asked for, and been refused.
struct Requests {
  std::size_t arrivals = 0;
  std::size_t blocked = 0;
  std::size_t moves = 0;  ///< of admitted users
  std::size_t dropped = 0;
};

/// The part of the arrivals that is blocked, and its 95% interval. With none it is 0, from 0 to 1.
struct Blocking : Requests {
  double part = 0;
  double low = 0;
  double high = 1;
};

/// One step of time. Its last three figures are means over that.
struct SimulationRow {
  std::string time;
  double length = 0;
  std::vector<Requests> by_slice;
  double users = 0;  ///< who are admitted
  double awake = 0;  ///< nodes that compute
  double energy = 0;
};

/// All but `rows` leave out the warm-up.
struct Simulation {
  Instance network;  ///< without users
  std::string policy;
  std::vector<Share> shares;
  std::vector<SimulationRow> rows;
  Blocking blocking;
  std::vector<Blocking> by_slice;
  double length = 0;  ///< in hours if `in_hours`, as are those of the rows
  bool in_hours = true;
  double users = 0;  ///< this and the energy are means over that time
  double energy = 0;
  std::optional<double> kwh;
  bool interrupted = false;
};

/// A user who asks for a placement.
struct UserRequest : User {
  double time = 0;       ///< since the start, in the unit of Simulation::length
  bool is_move = false;  ///< it was admitted until now, and has just been released
};

struct SimulateOptions {
  std::string policy = "greedy";  ///< or "prices", "wf" or "random"
  /// Takes its place. It is asked for each user who arrives or has moved, and turns one away by
  /// returning nothing. It must not book or release.
  std::function<std::optional<Assignment>(LiveLedger&, const UserRequest&)> own_policy;
  std::uint64_t seed = 1;  ///< of random arrivals, and of the policy `random`
  /// Under global sharing. By default those of `wf` for typical users.
  std::vector<Share> shares;
  std::string warm_up;  ///< a duration, as in PeriodOptions, that the totals leave out
  /// Called at the end of each row, with its position.
  std::function<void(std::size_t, const SimulationRow&, const LiveLedger&)> on_row;
  std::function<bool()> should_stop;  ///< true ends it with what it has so far
};

/// Throws RuleError if an own policy's placement breaks a rule.
JSRIN_API Simulation simulate(const Events& events, const SimulateOptions& options = {});

JSRIN_API std::string to_csv(const Simulation& simulation);
JSRIN_API std::string summarize(const Simulation& simulation);

}  // namespace jsrin

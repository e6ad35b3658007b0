#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "io/network/reading.hpp"
#include "io/times/schedule.hpp"

// The tables that say what changes with time (docs/demand.md).
namespace jsrin {

/// As read_user_table(). If the table has times, `data.users` gets its rows, in which ids repeat,
/// and the schedule says when each holds. Its stays are sorted by owner.
std::optional<Schedule> read_timed_users(const Source& source, InstanceData& data,
                                         Reading& reading);

/// As read_user_table(), for one of a series: a user without an id is called after its place, so
/// that it is the same user in the next table.
void read_user_snapshot(const Source& source, InstanceData& data, Reading& reading);

inline constexpr std::array kChangingKeys{Key::capacity, Key::delay,  Key::energy, Key::activation,
                                          Key::latency,  Key::factor, Key::up};

/// What one row says of a node or link. A figure that it leaves as it is, is unfilled.
struct PlaceChange {
  double capacity;
  double delay;
  double energy;
  double activation;
  double latency;  ///< of a link
  double factor;   ///< on `energy` and `activation`
  std::optional<bool> down;
};

struct PlaceChanges {
  /// The owner of a row for every place. Any other is a place's position plus 1.
  static constexpr std::uint32_t kEveryPlace = 0;

  Schedule schedule;
  std::vector<PlaceChange> rows;
  bool has_prices = false;  ///< its factors are prices or carbon
  std::string factor_name;  ///< of their column
  std::string factor_unit;  ///< what the cells or a map state beside that name
};

/// Rows without a time are written over the figures of the nodes or links, and the others returned.
/// Nothing for a table of nodes that is not about time.
std::optional<PlaceChanges> read_node_changes(const Source& source, std::vector<Node>& nodes,
                                              Reading& reading);
PlaceChanges read_link_changes(const Source& source, InstanceData& data, Reading& reading);

/// The part of the users that is active, from 0 to 1, at each of its times.
struct LoadCurve {
  Moments moments;
  std::vector<double> factors;
};

/// The curves of one table, which have the same times.
struct LoadCurves {
  LoadCurve usual;  ///< for the slices without one of their own
  std::map<std::string, LoadCurve> by_slice;
};

LoadCurves read_load_curves(const Source& source, const std::vector<Slice>& slices,
                            Reading& reading);

}  // namespace jsrin

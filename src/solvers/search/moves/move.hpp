#pragma once

#include <optional>

#include "solvers/search/trial.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {

/// One way of ruining a part of a solution. The trial recreates it, and counts the change.
struct Move {
  /// The part of all steps that it should get. A larger move is made less often, so that each kind
  /// gets a steady part of the time.
  double (*chance)(const Trial& trial);
  /// Takes users out near `focus`, a user.
  void (*ruin)(Trial& trial, int focus, Random& random);
  /// Times the temperature at which it is judged, unless the search is pressing for a user.
  double heat = 1;
  std::optional<Mechanism> mechanism;  ///< none if the search cannot do without it
  bool is_for_waiting =
      false;  ///< its focus is a user who waits for room, and not one near that user
};

/// Takes out a few users who compete. It gets the steps that the others leave.
extern const Move kReroute;
/// Empties a server, and perhaps opens another in its place.
extern const Move kSleep;
/// The same for a resource or a link.
extern const Move kSleepResource;
/// Takes out some who are in the way of a rejected user, and tries that user with them.
extern const Move kAdmit;
/// The same where full links shut a chain off from its destination, however far away.
extern const Move kClearCut;
/// Gives some of one slice's share to another.
extern const Move kShiftShare;

}  // namespace jsrin

#pragma once

#include <span>
#include <vector>

#include "jsrin/live.hpp"
#include "live/placement_finder.hpp"
#include "routing/translator.hpp"

namespace jsrin {

struct LiveLedger::State {
  /// `typical` has the same network, and users like those who will come. Without `shares`, theirs
  /// are taken. Throws RuleError for shares that break a rule.
  State(Instance source, const Instance& typical, const std::vector<Share>& shares);

  /// Seats the user. Empty if the assignment is no walk from one of its starts.
  Route read_route(const User& given, const Assignment& assignment);
  /// The same for a valid user who is not booked. Throws RuleError if booking it breaks a rule.
  Route checked_route(const User& user, const Assignment& assignment);

  /// For the seated user.
  [[nodiscard]] Placement placement_of(const User& user, std::span<const Hop> route) const;
  [[nodiscard]] std::vector<Share> shares() const;
  /// Without totals or rejections. `newcomer` may be null; its assignment is left to the caller.
  [[nodiscard]] PlannedInstance bare_plan(const User* newcomer) const;

  Instance instance;
  Bookings bookings;
  PlacementFinder finder{bookings};
  Translator translator{bookings.problem()};
  bool is_read_only = false;  ///< through the LiveLedger
};

/// Throws the first thing that the plan breaks as a RuleError.
void require_valid(const Instance& instance, const Plan& plan);

}  // namespace jsrin

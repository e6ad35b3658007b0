#pragma once

#include <span>
#include <vector>

#include "live/markets.hpp"
#include "solvers/baselines/water_filler.hpp"

namespace jsrin {

/// Finds cheap routes that fit beside the bookings, for a user who is seated for a search.
class PlacementFinder {
 public:
  /// `bookings` must stay alive.
  explicit PlacementFinder(const Bookings& bookings);

  void set_tolls(Tolls tolls);

  /// Empty if it finds none. It lasts until the next call.
  std::span<const Hop> cheapest(const Problem::User& user);
  /// See LiveLedger::placements.
  std::vector<Route> several(const Problem::User& user, std::size_t count);
  /// The route that `wf` would take, whatever the tolls. As cheapest() otherwise.
  std::span<const Hop> water_filled(const Problem::User& user);

 private:
  /// False if the user surely does not fit.
  bool prepare(const Charges& charges, const Problem::User& user);
  /// The same as find(), with nothing shunned.
  double find_first(const Charges& charges, const Problem::User& user);
  /// Leaves the route in `best_`, and returns its price or kInfinity.
  double find(const Charges& charges, const Problem::User& user, const Shunned& shunned);
  /// The same for one search, which changes `best_` only if it gets below the ceiling.
  double search(const Charges& charges, const Problem::User& user, const Shunned& shunned,
                int per_node, double ceiling);

  const Bookings* bookings_;
  Tolls tolls_;
  RouteFinder routes_;
  ChainFinder chains_;
  WaterFiller filler_;
  int typical_node_;               ///< in size, of those that compute
  std::vector<Outlook> outlooks_;  ///< [slice]
  CostsToGo chain_prices_;         ///< of the seated user
  Route best_;
};

}  // namespace jsrin

#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "solvers/bound/waking_lp.hpp"

namespace jsrin {

/// All that a unit of load costs one slice, linking duals apart.
struct Tariff {
  Tariff() = default;
  /// Without `chain_costs`.
  Tariff(const WakingLp& lp, int slice);

  /// Threads may add different types at once.
  void add_chain_type(const Problem& problem, int type);

  /// Per unit of rate; kInfinity if it uses a row that is decided asleep.
  [[nodiscard]] double dual_on(const Problem& problem, int link) const {
    return problem.link_price(link, [&](int capacity) {
      return problem.has_link_uses && capacity < problem.wakeable_count &&
                     waking[capacity] == Waking::asleep
                 ? kInfinity
                 : duals->on(capacity);
    });
  }

  /// At most what a unit of the cohort's work costs.
  [[nodiscard]] double least_price(const Cohort& cohort) const {
    double least = kInfinity;
    for (const Problem::Arc& start : cohort.starts) {
      least = std::min(least, cohort.chain ? chain_costs[cohort.chain->type].from(start.head, 0)
                                           : onward[start.head]);
    }
    return least;
  }

  std::span<const Waking> waking;
  std::vector<double> node;  ///< kInfinity where no work can be done
  const SlicePrices* duals = nullptr;
  std::vector<double> onward;  ///< see OnwardPrices
  double least_onward = 0;
  /// [capacity], if the slice has chains: the price of a unit, and the most that it can have.
  std::vector<double> prices;
  std::vector<double> rooms;
  std::vector<CostsToGo> chain_costs;  ///< [type], per unit of work
  /// [wakeable capacity]: how far it is awake in the LP's point. If it is given, searches end at a
  /// PriceCap.
  std::span<const double> awake;
  std::vector<char> takes_all;  ///< [node]: it is awake, with room for the whole slice
};

}  // namespace jsrin

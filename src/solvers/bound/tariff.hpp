#pragma once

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

  /// At most what a unit of the cohort's work costs.
  [[nodiscard]] double least_price(const Cohort& cohort) const {
    return cohort.chain ? chain_costs[cohort.chain->type].from(cohort.node, 0)
                        : onward[cohort.node];
  }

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

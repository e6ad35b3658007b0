#pragma once

#include "ledger/awake_set.hpp"
#include "routing/chain_search.hpp"

namespace jsrin {

/// The ChainMarket in which a user pays its energy, and each capacity has left_of(capacity).
template <class Left>
class EnergyMarket {
 public:
  /// `energies` are per unit of work, as from least_chain_energies(). Without `awake`, waking is
  /// free.
  EnergyMarket(const Problem& problem, const Problem::User& user, Left left_of,
               const CostsToGo& energies, const AwakeSet* awake = nullptr)
      : problem_(&problem),
        chain_(&problem.chain_of(user)),
        work_(user.work),
        left_of_(left_of),
        energies_(&energies),
        awake_(awake) {}

  [[nodiscard]] double room(int capacity) const { return left_of_(capacity); }
  [[nodiscard]] double stage_price(int node, int stage) const {
    return chain_->work(stage) * problem_->capacities[node].unit_cost;
  }
  [[nodiscard]] double waking_price(int node, double earlier_work, double work) const {
    return awake_ == nullptr ? 0 : awake_->cost_of_adding_more(node, earlier_work, work);
  }
  [[nodiscard]] double crossing_price(Problem::Arc arc, int leg) const {
    return chain_->rate(leg) * problem_->link_unit_cost(arc.link);
  }
  [[nodiscard]] double crossing_fee(int previous, int link) const {
    return awake_ == nullptr ? 0 : awake_->cost_of_crossing(previous, link);
  }
  [[nodiscard]] double onward_price(int node, int leg) const {
    return work_ * energies_->from(node, leg);
  }

 private:
  const Problem* problem_;
  const Chain* chain_;
  double work_;
  Left left_of_;
  const CostsToGo* energies_;
  const AwakeSet* awake_;
};

}  // namespace jsrin

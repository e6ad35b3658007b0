#pragma once

#include <memory>
#include <vector>

#include "ledger/ledger.hpp"
#include "solvers/bound/prices.hpp"
#include "solvers/search/shortlists.hpp"
#include "support/watch.hpp"

namespace jsrin {

/// What the relaxation has to tell the search.
struct Advice {
  Prices prices;
  /// [node]: whether it may be worth waking. Moves wake others only by chance.
  std::vector<char> promising;
};

/// What a user pays for a node that sleeps.
enum class WakingPrice {
  full,       ///< all its activation
  amortised,  ///< its dual, which then stands for the activation and ends once the node is awake
};

/// Steers route searches toward the nodes that are awake. Threads share one.
class Guide {
 public:
  /// The least that a unit of work costs past a node (see OnwardPrices).
  struct Beyond {
    float plain;       ///< by energy alone
    float with_duals;  ///< with the duals too
  };

  /// The same for the users of one type of chain.
  struct ChainCosts {
    /// With this weight on the duals.
    [[nodiscard]] double from(int node, int leg, double weight) const {
      const double high = with_duals.from(node, leg);
      if (weight == 1 || high == kInfinity) {
        return high;
      }
      const double low = plain.from(node, leg);
      return low + weight * (high - low);
    }

    CostsToGo plain;
    CostsToGo with_duals;
  };

  /// It guides no slice until it has followed a ledger.
  Guide(const Problem& problem, std::shared_ptr<const Advice> advice,
        WakingPrice waking_price = WakingPrice::full);

  /// Takes in which nodes are awake now, if that has changed. If the watch stops it, the guide is
  /// of no more use.
  void follow(const Ledger& ledger, Watch watch);
  /// The same for one slice, while its users are only being added: it also takes in what is full.
  void follow_filling(const Ledger& ledger, int slice);

  [[nodiscard]] const Advice& advice() const { return *advice_; }
  [[nodiscard]] WakingPrice waking_price() const { return waking_price_; }
  /// Whether a node with this dual costs its whole activation to wake.
  [[nodiscard]] bool pays_in_full(double dual) const {
    return waking_price_ == WakingPrice::full || dual == 0;
  }
  [[nodiscard]] const Shortlists& shortlists() const { return shortlists_; }
  [[nodiscard]] std::span<const Beyond> beyond(int slice) const { return beyond_[slice]; }
  [[nodiscard]] const ChainCosts& chain_costs(int type) const { return chain_costs_[type]; }
  /// Whether its costs have the node asleep.
  [[nodiscard]] bool misses(int node) const { return awake_.empty() || awake_[node] == 0; }
  /// About a nanosecond each, but the same on every machine.
  [[nodiscard]] double effort() const { return effort_; }

 private:
  void price_nodes(const Ledger& ledger, int slice, double weight, bool filling);
  void follow_chains(const Ledger& ledger, int slice, double weight, bool filling);
  void follow_slice(const Ledger& ledger, int slice, bool filling);
  void choose_shortlists(const Ledger& ledger, int slice, bool filling);

  const Problem* problem_;
  std::shared_ptr<const Advice> advice_;
  WakingPrice waking_price_;
  Shortlists shortlists_;
  std::vector<std::vector<Beyond>> beyond_;  ///< [slice][node]
  std::vector<ChainCosts> chain_costs_;      ///< [type]
  std::vector<char> awake_;                  ///< [wakeable capacity], as last followed
  double effort_ = 0;

  std::vector<double> node_price_;
  std::vector<double> past_;  ///< [node]: the onward price without the node itself
  std::vector<double> onward_;
};

}  // namespace jsrin

#pragma once

#include <cstdint>
#include <vector>

#include "routing/chain_search.hpp"
#include "solvers/bound/findings.hpp"
#include "solvers/bound/price_cap.hpp"
#include "solvers/bound/side_links.hpp"
#include "solvers/bound/tariff.hpp"
#include "support/parallel.hpp"

namespace jsrin {

/// Reach for a cohort with a chain: it lists the nodes at which the main stage can run for less
/// than the cohort's price, each by its cheapest walk. One search leads to those nodes, and another
/// from each of them to the end. Each thread needs its own.
class alignas(kCacheLinePair) ChainReach {
 public:
  explicit ChainReach(const Problem& problem)
      : problem_(&problem), to_sites_(problem), to_end_(problem) {}

  /// See Reach::search.
  double search(const Cohort& cohort, CohortPrices prices, const SideIndex& sides, double ceiling,
                const Tariff& tariff, int most_labels, Findings& findings);

  /// Arcs and labels looked at so far.
  [[nodiscard]] std::int64_t steps() const;

 private:
  struct Query;

  /// The cheapest way from a node and leg to the end, whatever its delay. Most sites' walks soon
  /// join one that is known.
  struct KnownEnd {
    std::uint64_t query = 0;
    double cost = 0;
    double delay = 0;
    int step = kNone;  ///< its first, in the trail
  };

  /// A walk from a site to the end.
  struct Ending {
    double cost;  ///< no walk costs less, and this one just so much unless it was found in a hurry
    int label = kNone;  ///< of `to_end_`
    KnownEnd rest;      ///< from there on
    bool is_hurried = false;
  };

  /// Returns false if a walk was too slow, and Trip::keeps_faster is needed.
  bool find_sites(Query& query);
  /// From a label of `to_sites_` that has run the main stage.
  void complete(Query& query, int position);
  [[nodiscard]] Ending find_ending(Query& query, const ChainSearch::Label& first, double ceiling);
  /// Returns its first step in the trail.
  int record(Query& query, const Ending& ending);

  const Problem* problem_;
  ChainSearch to_sites_;
  ChainSearch to_end_;
  PriceCap cap_;
  std::uint64_t query_ = 0;
  std::vector<KnownEnd> known_ends_;  ///< [state], for a walk that has just arrived there
  std::vector<int> site_at_;          ///< [wakeable capacity]: in the findings, unless it is stale
};

}  // namespace jsrin

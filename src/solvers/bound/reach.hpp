#pragma once

#include <cstdint>
#include <vector>

#include "solvers/bound/findings.hpp"
#include "solvers/bound/price_cap.hpp"
#include "solvers/bound/side_links.hpp"
#include "solvers/bound/tariff.hpp"
#include "support/parallel.hpp"

namespace jsrin {

/// Lists the nodes at which a cohort's work costs less than its price, each by its cheapest path
/// within the delay budget (label setting). Each thread needs its own.
class alignas(kCacheLinePair) Reach {
 public:
  explicit Reach(const Problem& problem) : problem_(&problem), marks_(problem.nodes.size()) {}

  /// Returns a price up to `ceiling`, and adds to `findings` every node that costs less, and
  /// perhaps the first that costs as much. It is the cohort's own price unless no node is so cheap,
  /// a node that takes all is cheaper, or `most_labels` are used up.
  double search(const Cohort& cohort, CohortPrices prices, const SideIndex& sides, double ceiling,
                const Tariff& tariff, int most_labels, Findings& findings);

  /// Arcs and labels looked at so far.
  [[nodiscard]] std::int64_t steps() const { return steps_; }

 private:
  struct Label {
    int earlier;  ///< in the trail
    int node;
    int link;
    double cost;
    double delay_part;
  };
  struct Waiting {
    double least_cost;
    int label;
    bool operator<(const Waiting& other) const { return least_cost > other.least_cost; }
  };
  struct Mark {
    std::uint64_t search = 0;
    double least_cost = 0;  ///< of the labels made
    double its_delay_part = 0;
    double least_delay_part = 0;  ///< of the labels settled
  };
  struct Query;

  /// Queues the label unless another is as good. Returns false if it is too slow, and `keep_faster`
  /// is needed.
  bool push(Query& query, const Label& next, bool keep_faster);
  /// Returns false if a path was too slow, and `keep_faster` is needed.
  bool search_network(Query& query, bool keep_faster);
  void search_prescribed_paths(Query& query);
  [[nodiscard]] Mark& mark_of(int node);
  /// Returns the label's place in the trail.
  static int settle(Query& query, const Label& label);
  void offer(Query& query, const Label& label, int step);

  const Problem* problem_;
  PriceCap cap_;
  std::vector<Mark> marks_;
  std::uint64_t search_ = 0;
  std::vector<Label> labels_;
  std::vector<Waiting> queue_;
  std::int64_t steps_ = 0;
};

}  // namespace jsrin

#pragma once

#include <span>
#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

/// The network as moves see it: a node with many arcs keeps only its most promising ones, so that a
/// move takes no longer there than elsewhere.
class Shortlists {
 public:
  /// Nodes with up to this many arcs keep them all.
  static constexpr int kLength = Problem::kMostArcsOffHubs;

  /// Keeps every arc until choose() is called.
  explicit Shortlists(const Problem& problem);

  [[nodiscard]] bool are_needed() const { return !hubs_.empty(); }

  /// Fills half of each list by the first cost of going on from an arc's head, and the rest by the
  /// second. Both are by node, per unit of work.
  void choose(std::span<const double> first_onward, std::span<const double> second_onward,
              double rate_per_work);

  [[nodiscard]] std::span<const Problem::Arc> arcs_from(int node) const {
    return outgoing_.empty() ? problem_->arcs_from(node) : outgoing_[node];
  }
  /// For finding what is near, where chains may have other ways. In links_into(), `head` is the
  /// node that the arc comes from.
  [[nodiscard]] std::span<const Problem::Arc> links_from(int node) const {
    return problem_->has_chains() ? problem_->links_from(node) : arcs_from(node);
  }
  [[nodiscard]] std::span<const Problem::Arc> links_into(int node) const {
    return problem_->has_chains() || incoming_.empty() ? problem_->links_into(node)
                                                       : incoming_[node];
  }

 private:
  const Problem* problem_;
  std::vector<int> hubs_;
  std::vector<std::vector<Problem::Arc>> outgoing_;
  std::vector<std::vector<Problem::Arc>> incoming_;
};

}  // namespace jsrin

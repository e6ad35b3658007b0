#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "solvers/formulations/formulation.hpp"

namespace jsrin {

/// What both formulations have in common: shares (C7, C8) and the loads that they limit (C5, C6),
/// or under local sharing the quotas.
class SliceRows {
 public:
  /// The terms of one slice's load on one capacity, and the most that they can add up to.
  struct Load {
    void add(const std::vector<LinearModel::Term>& more, double their_most) {
      terms.insert(terms.end(), more.begin(), more.end());
      most += their_most;
    }

    std::vector<LinearModel::Term> terms;
    double most = 0;
  };
  enum class Slack { kept, dropped };

  Load& on(int slice, int capacity) { return loads_[{slice, capacity}]; }

  /// `slack` tells what becomes of a row that the slice's least share already satisfies.
  void add_to(Formulation& formulation, const Problem& problem, Slack slack) const;

 private:
  void add_shares(Formulation& formulation, const Problem& problem, Slack slack) const;
  void add_pools(Formulation& formulation, const Problem& problem) const;
  std::map<std::pair<int, int>, Load> loads_;
};

/// In the names of a model: n3 for a node, n3_k0 for what it has of a kind, r2 for a resource, l7
/// for a link, and l7r for its way back if it is duplex.
std::string tag_of(const Problem& problem, int capacity);

}  // namespace jsrin

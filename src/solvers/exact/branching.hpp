#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "solvers/exact/restrictions.hpp"
#include "solvers/exact/route_pool.hpp"
#include "support/pseudo_cost.hpp"

namespace jsrin {

/// A disjunction that a fractional solution lies between the branches of, so both rule it out.
struct Branching {
  Disjunction disjunction;
  std::uint64_t key =
      0;              ///< the same for the same disjunction about a user or link; 0 for admission
  double weight = 0;  ///< on the up branch
};

/// The weight on the less likely branch.
inline double fractionality(double weight) {
  return std::min(weight, 1 - weight);
}

/// By how much the bound fell on each branch.
struct Observation {
  std::uint64_t key;
  double weight;
  PseudoCost::Fall fall;
};

/// A disjunction on admission that the restrictions leave open, if there is one. Under a huge
/// `alpha` a bound can hang on a part of a user too small to show in the fractional solution.
std::optional<Branching> open_admission(const Problem& problem, const Restrictions& restrictions,
                                        const FractionalSolution& fractional);

/// Chooses disjunctions by how far they lowered bounds before (pseudo-costs).
class Brancher {
 public:
  explicit Brancher(const Problem& problem) : problem_(&problem) {}

  struct Request {
    bool about_links = false;
    bool about_waypoints = false;
    bool about_traces = false;  ///< of a second route
  };

  /// The most promising. None if each user is rejected or wholly on one route.
  [[nodiscard]] std::optional<Branching> choose(int group, const FractionalSolution& fractional,
                                                Request request) const;
  void learn(const Observation& observation);

 private:
  /// A disjunction whose prefix is not yet copied.
  struct Choice {
    double score = 0;
    Branching branching;
    std::span<const Hop> prefix;
  };

  [[nodiscard]] double score(std::uint64_t key, double weight) const;
  /// These two choose among the disjunctions about the user whose routes are [first, end).
  [[nodiscard]] Choice best_prefix(int group, const FractionalSolution& fractional, int first,
                                   int end, bool about_traces) const;
  [[nodiscard]] Choice best_waypoint(int group, const FractionalSolution& fractional, int first,
                                     int end) const;
  /// The same for a user with a chain.
  [[nodiscard]] Choice best_step(int group, const FractionalSolution& fractional, int first,
                                 int end, bool about_traces) const;
  /// The best about a link that a number of users cross which is not whole.
  [[nodiscard]] Choice best_link(int group, const FractionalSolution& fractional) const;

  const Problem* problem_;
  std::unordered_map<std::uint64_t, PseudoCost> pseudo_costs_;
  PseudoCost overall_;
};

}  // namespace jsrin

#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <vector>

#include "routing/chain_finder.hpp"
#include "solvers/finish/reason.hpp"

namespace jsrin {

/// The problem with no limit on links, resources and supplies, whose chains' tables rule out no
/// route for want of those.
Problem with_nodes_alone(Problem problem);

/// Finds why users of one slice who have chains are rejected (see explain_rejections).
class ChainReasons {
 public:
  /// All must stay alive. `open` is the problem with_nodes_alone(), and `quotas` is null under
  /// global sharing.
  ChainReasons(const Problem& open, int slice, const Room& left, const Room& alone,
               const AwakeSet& awake, const QuotaBook* quotas, std::int64_t limit, Watch watch);

  Reason of(const Problem::User& user);
  /// Its answers since then mean nothing.
  [[nodiscard]] bool stopped() const { return finder_.stopped(); }

 private:
  /// The network as some question has it.
  struct Test {
    std::function<double(int)> room;
    std::map<int, CostsToGo> energies;  ///< by type, as they are needed
  };

  /// Whether it fits for less than this energy.
  bool fits(const Problem::User& user, Test& test, double energy = kInfinity);
  /// The first capacity that lacks room for the route of the last user who fitted, or kNone.
  [[nodiscard]] int first_shortage(const Problem::User& user) const;
  /// kNone if the user would not fit even with enough of all kinds.
  int kind_in_want(const Problem::User& user);
  bool is_joined_to_destination(const Problem::User& user);

  const Problem* problem_;
  int slice_;
  const AwakeSet* awake_;
  const QuotaBook* quotas_;
  int limit_;
  ChainFinder finder_;
  Homeward<LinkEnergy> homeward_;
  Test left_;        ///< what the plan leaves
  Test alone_;       ///< the largest share of an empty network
  Test undivided_;   ///< what the plan leaves, if there were no quotas
  Test nodes_only_;  ///< what the plan leaves, with unlimited links
  Test any_needs_;   ///< what the plan leaves, with enough of all kinds
  std::vector<Test> any_of_kind_;
};

}  // namespace jsrin

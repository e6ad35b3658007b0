#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <vector>

#include "routing/chain_finder.hpp"
#include "solvers/finish/reason.hpp"

namespace jsrin {

/// Finds why users of one slice who have chains are rejected (see explain_rejections).
class ChainReasons {
 public:
  /// All must stay alive. `open` is the problem with limits on its nodes alone, and `quotas` is
  /// null under global sharing.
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

  /// What the plan leaves, with enough of all kinds or of one.
  struct KindTests {
    Test all;
    std::vector<Test> each;  ///< [kind]
  };

  /// Whether it fits for less than this energy.
  bool fits(const Problem::User& user, Test& test, double energy = kInfinity);
  /// The first capacity that lacks room for the route of the last user who fitted, or kNone.
  [[nodiscard]] int first_shortage(const Problem::User& user, int first_capacity = 0) const;
  /// kNone if the user would not fit even with enough of all kinds.
  int kind_in_want(const Problem::User& user, KindTests& tests);
  bool is_joined_to_destination(const Problem::User& user);

  const Problem* problem_;
  int slice_;
  const AwakeSet* awake_;
  const QuotaBook* quotas_;
  int limit_;
  ChainFinder finder_;
  Homeward<LinkEnergy> homeward_;
  Test left_;           ///< what the plan leaves
  Test alone_;          ///< the largest share of an empty network
  Test undivided_;      ///< what the plan leaves, if there were no quotas
  Test nodes_only_;     ///< what the plan leaves, with unlimited links
  Test supplies_only_;  ///< what the plan leaves of the kinds, with all else unlimited
  KindTests more_where_had_;
  KindTests more_of_everything_;
};

}  // namespace jsrin

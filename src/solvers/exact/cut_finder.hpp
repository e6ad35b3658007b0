#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solvers/exact/cover.hpp"
#include "solvers/exact/cut.hpp"
#include "solvers/exact/restrictions.hpp"
#include "solvers/exact/route_pool.hpp"

namespace jsrin {

/// Looks for cuts that a mixture breaks. It holds scratch space, so each thread needs its own.
class CutFinder {
 public:
  explicit CutFinder(const Problem& problem);

  struct Request {
    std::size_t count;
    double share;  ///< of the mixture
    /// Also cuts that are hardly broken, count visitors, or rise with the share. They make an LP
    /// slower and the tree smaller.
    bool thorough = false;
  };

  /// The most broken cuts.
  Cuts find(const Restrictions& restrictions, const Mixture& mixture, Request request);

  /// A cover that the mixture breaks by over `least_excess` users at its own share, which must be
  /// above 0 and below the top. The cut's top share is its threshold: just under the share at which
  /// one more user fits. That is above the low share, and may be above the whole range.
  std::optional<Cut> find_threshold(const Restrictions& restrictions, const Mixture& mixture,
                                    double share, double least_excess);

  /// Steps taken so far: a measure of work that does not depend on the machine.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  /// A set of the first 64 nodes that the mixture visits.
  using NodeSet = std::uint64_t;

  /// What a route of the mixture has of the nodes.
  struct Footprint {
    NodeSet nodes;     ///< 0 if it has a node without a bit
    NodeSet busiest;   ///< the one that does most of the work
    double most_work;  ///< there
    NodeSet home;      ///< its user's node
    double all_work;
  };
  /// The routes that have the same nodes, and the work that the mixture puts on them.
  struct Group {
    NodeSet nodes;
    double work;
  };
  enum class Goal : char { cuts, threshold };
  struct Candidate {
    double depth;
    int link;
    NodeSet nodes;
  };

  [[nodiscard]] const Problem::User& user_of(int member) const;
  /// Lists the candidates, the best first.
  void search(const Restrictions& restrictions, const Mixture& mixture);
  void index_nodes();
  [[nodiscard]] double room_of(NodeSet nodes) const;
  [[nodiscard]] NodeSet set_of(int node) const;
  [[nodiscard]] bool is_visitor(NodeSet home, double work, NodeSet nodes, double room) const;
  [[nodiscard]] bool is_visitor(const Problem::User& user, NodeSet nodes) const;
  void add_item(int item, double size);
  double gather_crossing(int link);
  double gather_inside(NodeSet nodes);
  double choose_cover(int link, NodeSet nodes);
  double choose_rising_cover();
  [[nodiscard]] double threshold() const;
  [[nodiscard]] double depth_of(double excess) const;
  void consider(int link, NodeSet nodes);
  double list_outside(NodeSet nodes);
  [[nodiscard]] NodeSet tightest_addition();
  void grow(NodeSet nodes);
  [[nodiscard]] Cut make_cut(const Candidate& candidate);
  void add_visitors(NodeSet nodes, Cut& cut) const;

  const Problem* problem_;
  const Restrictions* restrictions_ = nullptr;
  const Mixture* mixture_ = nullptr;
  Goal goal_ = Goal::cuts;
  Request request_{};
  bool flow_covers_ = false;
  bool rising_covers_ = false;
  double least_excess_ = 0;
  double top_share_ = 0;  ///< at which a cover's users must not fit
  double largest_work_ = 0;
  std::vector<int> bit_of_;            ///< [node], or kNone
  std::vector<int> nodes_;             ///< [bit]
  std::vector<double> rooms_;          ///< [bit]
  std::vector<Footprint> footprints_;  ///< [route]
  std::vector<Group> groups_;
  /// Of the groups that leave the set that is growing, with only their nodes outside it.
  std::vector<Group> outside_;
  std::vector<NodeSet> additions_;  ///< the same nodes, if the group has some inside too
  std::vector<NodeSet> seen_;
  std::vector<int> links_;
  std::vector<int> inside_;
  /// The knapsack that is being tried.
  std::vector<Cover::Item> items_;
  Cover cover_;
  double top_room_ = 0;
  double slope_ = 0;
  std::vector<Candidate> candidates_;
  std::uint64_t steps_ = 0;
};

}  // namespace jsrin

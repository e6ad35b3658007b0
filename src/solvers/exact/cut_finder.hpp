#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solvers/exact/cover.hpp"
#include "solvers/exact/cut.hpp"
#include "solvers/exact/restrictions.hpp"
#include "solvers/exact/route_pool.hpp"

namespace jsrin {

/// Looks for cuts that a fractional solution breaks. It holds scratch space, so each thread needs
/// its own.
class CutFinder {
 public:
  explicit CutFinder(const Problem& problem);

  /// The most broken cuts, up to this count.
  Cuts find(const Restrictions& restrictions, const FractionalSolution& fractional, int count);
  /// A cover that the fractional solution breaks by over `least_excess` users at its own share,
  /// which must be above 0 and below the top. The cut's top share is its threshold: just under the
  /// share at which one more user fits. That is above the low share, and may be above the whole
  /// range.
  std::optional<Cut> find_threshold(const Restrictions& restrictions,
                                    const FractionalSolution& fractional, double share,
                                    double least_excess);

  /// Steps taken so far: a measure of effort that does not depend on the machine.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  /// A set of the first 64 nodes that the fractional solution visits.
  using NodeSet = std::uint64_t;

  /// The routes that have the same nodes, and the work that the fractional solution puts on them.
  struct Bundle {
    NodeSet nodes;
    double work;
  };
  /// Work that is placed as one: a stage, or all that of a user without a chain.
  struct Placement {
    int item;  ///< of the fractional solution
    int stage;
    NodeSet nodes;  ///< a stage's, or all of the route's
  };

  enum class Goal : char { cuts, threshold };
  struct Candidate {
    double depth;
    int link;
    NodeSet nodes;
    SliceSet slices;
  };

  [[nodiscard]] const Problem::User& user_of(int member) const;
  /// Lists the candidates, the best first.
  void search(const Restrictions& restrictions, const FractionalSolution& fractional);
  [[nodiscard]] double rate_of(int member, int leg) const;
  [[nodiscard]] double work_of(int member, int stage) const;
  /// 0 if all bits are taken.
  NodeSet bit_for(int node);
  void index_nodes();
  /// The sets of slices whose users may be too many for their room.
  [[nodiscard]] std::vector<SliceSet> slice_sets() const;
  /// From now on only their users count.
  void choose_slices(SliceSet slices);
  [[nodiscard]] double room_of(LoadRow row) const;
  [[nodiscard]] double room_of(NodeSet nodes) const;
  /// `part` is a leg or a stage.
  void add_item(int item, int part, double size);
  double gather_crossing(int link);
  double gather_inside(NodeSet nodes);
  double choose_cover(int link, NodeSet nodes);
  [[nodiscard]] double threshold() const;
  [[nodiscard]] double depth_of(double excess) const;
  void consider(int link, NodeSet nodes);
  double list_outside(NodeSet nodes);
  [[nodiscard]] NodeSet tightest_addition();
  void grow(NodeSet nodes);
  void widen(Cut& cut);
  [[nodiscard]] Cut make_cut(const Candidate& candidate);

  const Problem* problem_;
  const Restrictions* restrictions_ = nullptr;
  const FractionalSolution* fractional_ = nullptr;
  Goal goal_ = Goal::cuts;
  double least_excess_ = 0;
  double top_share_ = 0;  ///< at which a cover's users must not fit
  SliceSet slices_ = kAllSlices;
  double largest_work_ = 0;
  std::vector<int> bit_of_;            ///< [node], or kNone
  std::vector<int> nodes_;             ///< [bit]
  std::vector<double> rooms_;          ///< [bit]
  std::vector<Placement> placements_;  ///< those whose nodes all have a bit
  std::vector<Bundle> bundles_;
  /// Of the bundles that leave the set that is growing, with only their nodes outside it.
  std::vector<Bundle> outside_;
  std::vector<NodeSet> additions_;  ///< the same nodes, if the bundle has some inside too
  std::vector<NodeSet> seen_;
  std::vector<int> links_;
  /// The knapsack that is being tried.
  std::vector<Cover::Item> items_;
  Cover cover_;
  double top_room_ = 0;
  std::vector<Candidate> candidates_;
  std::uint64_t steps_ = 0;
};

}  // namespace jsrin

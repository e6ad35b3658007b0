#pragma once

#include <optional>
#include <span>

#include "solvers/exact/group_tree.hpp"

namespace jsrin {

/// Dives in the groups by turns, each at the share that the plans of the earlier ones leave it.
/// Dives that ignored each other would find plans whose shares seldom add up.
class JointDive {
 public:
  /// Some groups have had their turn, and others not yet.
  [[nodiscard]] bool is_under_way() const { return turn_ > 0; }

  /// The next group's dive, or none if the plans so far leave no hope of beating the floor. It
  /// sets the group and the rest of `surroundings`, which holds until the next call.
  [[nodiscard]] std::optional<Expansion> take_turn(std::span<const GroupTree> trees,
                                                   Surroundings surroundings,
                                                   const Workers& workers, Watch& watch);

  [[nodiscard]] std::size_t bytes() const { return sizeof(Piece) * rest_.capacity(); }

 private:
  std::size_t first_group_ = 0;  ///< the next one begins each time
  std::size_t turn_ = 0;
  Curve rest_;
};

}  // namespace jsrin

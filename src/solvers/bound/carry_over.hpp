#pragma once

#include <memory>
#include <optional>

#include "indexed/solution.hpp"
#include "solvers/bound/waking_lp.hpp"

namespace jsrin {

/// An LP that a later one may start from, with the problem that it points to.
struct KeptLp {
  std::shared_ptr<const Problem> problem;
  std::optional<WakingLp> lp;

  /// Null if there is none.
  [[nodiscard]] const WakingLp* get() const { return lp ? &*lp : nullptr; }
};

/// For two problems of one network. They differ if only one has chains or ways in, or needs some
/// kind.
bool has_same_rows(const Problem& one, const Problem& other);

/// The same as start_lp(), but near the point and prices of an LP of the same network with other
/// users or figures. Users keep their cohorts, and new ones join the likest at their node.
WakingLp carry_over(const WakingLp& earlier, const Problem& problem,
                    const std::vector<char>& counted, const Solution& solution);

}  // namespace jsrin

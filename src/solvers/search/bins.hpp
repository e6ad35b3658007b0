#pragma once

#include <optional>
#include <vector>

#include "ledger/ledger.hpp"
#include "solvers/bound/waking_lp.hpp"
#include "solvers/search/assignment.hpp"

namespace jsrin {

/// Divides the nodes and resources into the bins that whole users are packed into. A slice has a
/// bin of its own where the LP's point holds it to its own limit. The other slices share what that
/// leaves.
class Bins {
 public:
  /// `lp` has all its servers decided. It and `ledger` must stay alive. The bins hold what the
  /// ledger's chains leave.
  Bins(const WakingLp& lp, const Ledger& ledger) : lp_(&lp), ledger_(&ledger) {}

  /// Starts afresh for these cohorts. Bins go into `assignments` as they are asked for.
  void open(int first, int end, Assignments& assignments);

  int of(int slice, int capacity);

 private:
  /// The room of the slice's own bin, or nothing if it shares one.
  [[nodiscard]] std::optional<double> own_room(int slice, int capacity) const;
  [[nodiscard]] double shared_room(int capacity) const;
  [[nodiscard]] double server_room(int capacity) const;
  /// Whether the node's awake servers run out before its slices' rooms do.
  [[nodiscard]] bool is_held_by_servers(int capacity) const;
  [[nodiscard]] std::size_t index(int slice, int capacity) const {
    return static_cast<std::size_t>(slice - first_slice_) * lp_->problem->wakeable_count + capacity;
  }

  const WakingLp* lp_;
  const Ledger* ledger_;
  Assignments* assignments_ = nullptr;
  int first_slice_ = 0;
  int end_slice_ = 0;
  std::vector<double> loads_;     ///< [index]: in the LP's point
  std::vector<int> bins_;         ///< [index], or kNone
  std::vector<int> shared_bins_;  ///< [wakeable capacity], or kNone
};

}  // namespace jsrin

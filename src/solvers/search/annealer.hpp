#pragma once

#include <vector>

#include "ledger/score.hpp"
#include "solvers/search/moves/move.hpp"
#include "support/parallel.hpp"

namespace jsrin {

#ifdef NDEBUG
inline constexpr bool kAudits = false;
#else
inline constexpr bool kAudits = true;
#endif

/// Asserts that the solution is feasible, and that its objective has changed as predicted.
void audit_change(const Problem& problem, const Score& before, double predicted,
                  const Solution& solution);

/// One thread's simulated annealing: it draws moves, and decides which of their trials to keep.
class alignas(kCacheLinePair) Annealer {
 public:
  Annealer(const Problem& problem, Random random);

  /// See Trial::attach. Shares move only if the region is the whole network. Moves
  /// are made around the users in `focus`, or around all if it is empty.
  void attach(Solution& solution, Region region, std::span<const int> focus = {},
              bool pressing = false);
  [[nodiscard]] const Ledger& ledger() const { return trial_.ledger(); }

  /// It is pressing, and has admitted everyone.
  [[nodiscard]] bool is_done() const { return trial_.is_pressing() && trial_.waiting().empty(); }

  void step(const Guide& guide, double temperature);
  /// In the objective, as its moves since attach() have counted it.
  [[nodiscard]] double change() const { return change_; }

  /// About a nanosecond each, but the same on every machine.
  [[nodiscard]] double effort() const { return trial_.effort(); }

 private:
  struct Choice {
    const Move* move;
    double chance;
  };

  [[nodiscard]] const Move& draw_move();
  [[nodiscard]] Bias draw_bias();
  [[nodiscard]] int neighbour_of(int user);
  /// Returns the change in the objective.
  double try_move(const Guide& guide, double temperature);

  const Problem* problem_;
  Random random_;
  Trial trial_;
  std::vector<Choice> choices_;
  std::vector<int> residents_;  ///< users with a path whose own node is in the region
  std::size_t turn_;            ///< of the residents, the one around whom the last move was made
  int near_walks_ = 0;
  std::uint64_t steps_ = 0;
  double change_ = 0;
};

}  // namespace jsrin

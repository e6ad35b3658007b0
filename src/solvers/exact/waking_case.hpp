#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solvers/exact/division.hpp"
#include "solvers/exact/group_tree.hpp"
#include "solvers/exact/joint_dive.hpp"

namespace jsrin {

/// The plans in which some nodes are awake and paid for, and some others asleep. Of the undecided
/// rest, a light node wakes for free and a heavy one costs its activation in proportion to its
/// load. That leaves the groups tied by nothing but their shares. Several servers are
/// relaxed likewise, and with one group decided by their number.
class WakingCase {
 public:
  using Cases = std::vector<std::unique_ptr<WakingCase>>;

  /// The case of all plans. A node is heavy if its activation is above `heavy_activation`.
  /// If it `counts`, each user is worth 1 and energy is free.
  WakingCase(const Problem& problem, double heavy_activation, Watch watch, bool counts = false);

  /// Gives each group its part of a valid plan, to combine with those that the others find.
  void learn_from(const Solution& solution);

  /// The watch has stopped a step, and the case can take no more. Its bound is still true.
  [[nodiscard]] bool stopped() const { return watch_.stopped(); }

  /// No plan in this case, outside what was dropped, has a higher objective.
  [[nodiscard]] double bound() const { return bound_; }
  /// The highest bound of what was dropped for being at most the cutoff.
  [[nodiscard]] double dropped() const { return dropped_; }

  void set_rigour(Rigour rigour) { rigour_ = rigour; }

  /// Brings the bound up to date with the trees and prunes them against the best objective.
  void survey(double best_objective, double cutoff, const Workers& workers);

  /// These two decide nodes and give `others` the cases that split off. They must follow survey()
  /// with the bound above the cutoff. The first decides what the LPs use, once they
  /// are telling: a heavy node, or the light ones if they weigh in the gap. It returns whether it
  /// did. The second decides what the best combination of plans uses.
  bool decide_early(double best_objective, Cases& others);
  void decide_for_plans(Cases& others);

  /// Moves out the leaves to expand next, if there are any, and adds a dive if one is due. The case
  /// must outlive their expansion.
  [[nodiscard]] std::vector<Expansion> take_steps(double best_objective, double cutoff,
                                                  const Workers& workers);
  void absorb(Expansion& expansion);

  /// The best combination of the groups' plans, if one of them is new and it may beat `objective`.
  [[nodiscard]] std::optional<Solution> combine_plans(double objective);

  /// A round has found no step that lowers the bound.
  void count_idle_round() { ++idle_rounds_; }
  /// Then the bound stands as it is. One idle round does not show that: where shares add up only to
  /// the last digit, a survey may prune the very leaves that gave it its bound.
  [[nodiscard]] bool given_up() const { return idle_rounds_ > 1; }

  [[nodiscard]] std::size_t leaf_count() const;
  /// About the pairs of pieces that the last survey has added up.
  [[nodiscard]] std::size_t pairs_surveyed() const { return pairs_surveyed_; }
  [[nodiscard]] GroupTree::Memory memory() const;
  /// Frees the LP bases of the leaves whose bound is below `objective`.
  void forget_starts_below(double objective);

 private:
  enum class Stance : char { decided, light, heavy };

  /// The same plans, with new trees. `inherited` are the parent's group_bounds() if the new case
  /// will only take plans away, and else empty.
  WakingCase(const WakingCase& parent, std::span<const Curve> inherited);
  [[nodiscard]] std::vector<Curve> group_bounds() const;
  [[nodiscard]] Division divide_for_plans();
  [[nodiscard]] std::optional<Expansion> take_dive(const Surroundings& surroundings,
                                                   const Workers& workers);
  [[nodiscard]] std::vector<Expansion> take_solo_dives(Surroundings surroundings);
  [[nodiscard]] std::vector<int> light_in_use(const std::vector<double>& load) const;
  void decide_light(const std::vector<double>& load, Cases& others);
  bool decide_heavy(const std::vector<double>& load, Cases& others);
  [[nodiscard]] Stance spread_servers(Capacity& row);
  /// Opens a case for each number of its servers.
  void decide_servers(int capacity, Cases& others);
  void keep_servers(int capacity, int servers);
  void restart_trees();
  void pay_for(int capacity, std::span<const Curve> inherited, Cases& others);

  const Problem* problem_;
  Rigour rigour_{};
  Watch watch_;
  /// The wakeable capacities. One that sleeps has no size, a heavy one a higher unit cost, and a
  /// decided one only the servers that are paid for.
  std::vector<Capacity> rows_;
  std::vector<Stance> stances_;
  double paid_ = 0;
  double achieved_ = -kInfinity;  ///< by the best combination of plans, `paid_` left out
  double bound_ = kInfinity;
  double dropped_ = -kInfinity;
  std::vector<GroupTree> trees_;
  std::vector<double> top_shares_;  ///< where the bound is reached
  JointDive dive_;
  bool counts_ = false;
  int rounds_ = 0;
  std::size_t pairs_surveyed_ = 0;
  std::size_t expansions_ = 0;
  std::size_t expansions_at_last_dive_ = 0;
  bool new_plans_ = false;
  int idle_rounds_ = 0;  ///< since the last step
};

}  // namespace jsrin

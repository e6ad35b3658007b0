#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "run/budget.hpp"
#include "solvers/bound/carry_over.hpp"
#include "solvers/bound/relaxation.hpp"

// Bounds that know that users are admitted whole.
namespace jsrin {

/// The most users that a bound on the count allows.
int whole_users(double count);

/// All users are worth the same, and far more than their energy in the run's plan.
bool puts_count_first(const Run& run);

/// The relaxation with no energy, and every user worth 1. Each call goes on where the last ended.
class CountRelaxation {
 public:
  CountRelaxation(Run& run, const Budget& budget);
  /// From the relaxation of the run's own problem, which puts_count_first(). On a large network its
  /// energies steer the searches, which free routes would leave without direction.
  CountRelaxation(Run& run, Relaxation root);
  [[nodiscard]] static bool suits_root(const Run& run);

  /// A number of users that no plan exceeds.
  int most_admitted(double most_effort, const Budget& budget);
  /// With prices that say how much room each user takes.
  const WakingLp& settled(double most_effort, const Budget& budget);

 private:
  [[nodiscard]] int most() const;
  /// These two are in users.
  [[nodiscard]] double slack() const;
  [[nodiscard]] double estimate() const;
  void converge_while(const std::function<bool()>& go_on, double most_effort, const Budget& budget);

  Run* run_;
  std::unique_ptr<const Problem> counting_;
  std::vector<char> counted_;
  int hopeful_;
  double worth_ = 1;        ///< of a user in the relaxation
  double most_energy_ = 0;  ///< of any plan there
  std::optional<Relaxation> relaxation_;
};

/// Where weights differ, proves a limit on the weight that any plan admits.
void prove_most_weight(Run& run, double most_effort, const Budget& budget);

/// The LP admits a part of one more user than any plan can. Taking the same amount off every user's
/// worth, and crediting it for whole users, removes the gain from that part. It also keeps the
/// prices of what is full near those of energy, which the LP then sees.
struct Discounted {
  /// The least worth becomes so many times the mean energy of a user in the run's plan.
  Discounted(const Run& run, double energies);

  double energies;
  double discount;  ///< it is of use only if this is above 0
  KeptLp kept;
};

/// A user who needs more than this many typical energies is rare.
inline constexpr double kUsualEnergiesKept = 16;

/// Tightens the run's bound with the discounts that suit its plan's count, which must be limited
/// already. If `first` has an LP, its bound is in the run.
void prove_discounted_bounds(Run& run, Discounted first, double most_effort, const Budget& budget);

}  // namespace jsrin

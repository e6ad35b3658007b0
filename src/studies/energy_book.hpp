#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "jsrin/timeline.hpp"
#include "studies/held_energy.hpp"

namespace jsrin {

/// What the checker counts of a valid plan.
struct PlanCount {
  Verdict verdict;
  std::vector<bool> admitted;  ///< [user]
};

/// Keeps a timeline's accounts of energy and cost, and those of what it is compared with.
class EnergyBook {
 public:
  /// `day` must stay alive, and have its network, its pricing and its unpriced unit.
  explicit EnergyBook(Timeline& day);

  /// Fills in what the period's row says of energy. That row is the day's next.
  void enter(const Period& period, const Plan& plan, const PlanCount& count, PeriodRow& row);
  /// Draws the sums.
  void close();
  /// Plans the busiest period afresh. Returns nothing if it was interrupted.
  [[nodiscard]] std::optional<Baseline> baseline(const SolveOptions& options) const;

 private:
  /// The work, and without any the traffic: plain traffic has a peak all the same.
  using Busyness = std::pair<double, double>;
  struct Busiest {
    Busyness demand;
    double rate;
    std::size_t row;
    Instance unpriced;
    Plan plan;
  };

  [[nodiscard]] Consumption consumption(double unpriced, const EnergyByPayer& priced) const;

  Timeline* day_;
  std::optional<double> kilowatts_;  ///< in one unit of energy, if lengths are in hours
  HeldEnergy held_;
  std::optional<HeldEnergy> held_unpriced_;  ///< if that is another
  double unpriced_ = 0;                      ///< these three are times the lengths
  EnergyByPayer priced_;
  double energy_of_load_ = 0;  ///< all but the activation
  double length_ = 0;
  double work_ = 0;  ///< this and the rate are all that users ask for, times the lengths
  double rate_ = 0;
  Busyness peak_demand_{-1, 0};
  std::vector<double> peak_awake_;
  std::optional<Busiest> busiest_;
};

}  // namespace jsrin

#pragma once

#include <functional>
#include <optional>

#include "jsrin/headroom.hpp"
#include "solvers/admission/crowds.hpp"
#include "solvers/admission/shortages.hpp"
#include "solvers/solving.hpp"

namespace jsrin {

/// Whether the users of `slice` grow with those of `growing`, which is empty for all slices.
inline bool grows_with(const std::string& slice, const std::string& growing) {
  return growing.empty() || slice == growing;
}

/// The instance with the rate and effort of those who grow with the slice times the factor.
InstanceData grown(InstanceData data, const std::string& slice, double factor);

/// The factors that are tried. Within them, every figure of the grown instance is within its
/// limits.
struct FactorRange {
  FactorRange(const InstanceData& data, const std::string& slice);

  double least;
  double most;
};

/// The same instance, in which all users weigh the same and each is worth any energy.
InstanceData with_equal_worth(InstanceData data);

/// The users whom no factor would admit, in order. It is proven for each.
std::vector<std::size_t> hopeless_users(const Instance& instance, const std::string& slice,
                                        const SolveOptions& options);

/// Needs do not grow, so where the nodes have too little of a kind for all users, no factor admits
/// them all. These are as few as a search finds, in order, without whom the others fit.
std::vector<std::size_t> users_past_supplies(const Instance& instance, SolveOptions options);

/// What is known of how far one instance's demand can grow.
struct Growth {
  double factor = 0;         ///< 0 until a plan is found
  Plan plan;                 ///< admits everyone at `factor`, and so at any less; it is bare
  double limit = kInfinity;  ///< proven: no plan admits everyone above it
};

/// Narrows a growth from both sides, by trying factors in between.
class GrowthSearch {
 public:
  /// `options` must stay alive. `on_step` hears of each gain.
  GrowthSearch(
      const Instance& instance, const HeadroomOptions& options,
      std::function<void(const Growth&)> on_step = [](const Growth& /*growth*/) {});

  /// Goes on from what is `known`, whose plan is a start even if its factor is 0. It seeks no
  /// factor above `enough`. A quick run is only for the factor, and less close.
  Growth run(Growth known, bool quick, double enough = kInfinity);

  /// What is short a little above the growth's factor, the tightest first.
  [[nodiscard]] std::vector<Shortage> shortages(const Growth& growth);

 private:
  /// Calls step(run) on a run of the problem at the factor, which starts with what holds of the
  /// plan.
  template <class Step>
  auto at_factor(double factor, Step step);
  [[nodiscard]] bool is_near(double low, double high) const;
  [[nodiscard]] bool is_done() const;
  [[nodiscard]] double top() const;
  /// A factor to try: a step from the one end that is known, but no further than halfway to the
  /// other, or `first` if neither is. The step grows.
  [[nodiscard]] double next_between(double low, double high, double first, double& step) const;
  void record_limit(double factor);
  /// Takes the run's plan if it admits everyone, and returns whether it does.
  bool keep_if_full(const Run& run, double factor);
  void try_factor(double factor, double intensity);
  bool refute_by_prices_at(double factor);
  bool refute_by_branching_at(double factor, double effort);
  bool refute_by_crowds_at(double factor);
  void find_first_limit();
  void climb(double intensity, double step);
  void lower_limit(const std::function<bool(double)>& refutes, double reach);

  Instance instance_;
  const HeadroomOptions* options_;
  FactorRange range_;
  std::function<void(const Growth&)> on_step_;
  Growth growth_;
  double enough_ = kInfinity;
  double gap_ = 0;
  double least_failed_ = kInfinity;  ///< the least factor at which no plan was found
  std::vector<Crowd> crowds_;        ///< around those who were rejected
  KeptLp flow_;
  KeptLp packing_;
};

}  // namespace jsrin

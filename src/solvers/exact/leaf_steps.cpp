// Which step the expander takes on a leaf: a division, a probe or a dive.

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/exact/leaf_expander.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// In users. A threshold whose cover is broken by less lowers a bound less than branching does.
/// A wide range has to be divided anyway.
constexpr double kLeastThresholdExcess = 0.7;
constexpr double kLeastThresholdExcessIfWide = 0.4;
/// An LP may not tell nearer shares apart.
constexpr double kLeastStepToProbe = 100 * kShareNoise;
/// Most dives end after a few decisions for each user who is fractional.
constexpr int kDeepestDive = 200;
/// In typical users' energies. A decision that leaves no plan must not swamp all other
/// observations.
constexpr double kLargestObservedFall = 2.0;

/// An LP often stops at the least share that holds its users, and its line does not show that no
/// plan lies below. Unless that is tried, slices lend each other share that none of them has.
bool peaks_below_last_lp(const Leaf& leaf, double peak_share) {
  return !leaf.is_probed && peak_share < leaf.solved_at - kLeastStepToProbe &&
         uses(Mechanism::probes_below);
}

}  // namespace

Leaf LeafExpander::child_of(int group, const Leaf& leaf, const Disjunction& disjunction,
                            bool up) const {
  return {.decisions = with_decision(leaf.decisions, disjunction, up, *problem_, group),
          .bound = leaf.bound,
          .start = leaf.start};
}

double LeafExpander::add_child(Expansion& expansion, Leaf leaf) {
  solve_across(expansion, leaf);
  const double peak = leaf.peak.value;
  if (!leaf.bound.empty()) {
    expansion.leaves.push_back(std::move(leaf));
  }
  return peak;
}

std::optional<Cut> LeafExpander::find_threshold(const Surroundings& surroundings,
                                                const Leaf& leaf) {
  const bool has_room_above =
      std::max(leaf.low(), leaf.solved_at) < leaf.high() - kLeastStepToProbe;
  if (!leaf.start || !leaf.takes_row || leaf.solved_at < kShareNoise || !has_room_above) {
    return std::nullopt;
  }
  MechanismCall call(Mechanism::thresholds);
  if (!call) {
    return std::nullopt;
  }
  restrictions_.set(*problem_, surroundings.group, leaf.decisions.get(), surroundings.wakeable,
                    leaf.low(), leaf.high());
  leaf.start->get_solution(fractional_);
  const bool is_wide = leaf.is_wide(surroundings.rigour.wide_part);
  std::optional<Cut> cut =
      cut_finder_.find_threshold(restrictions_, fractional_, leaf.solved_at,
                                 is_wide ? kLeastThresholdExcessIfWide : kLeastThresholdExcess);
  call.gains(cut.has_value());
  return cut;
}

void LeafExpander::divide_range(Expansion& expansion, Leaf leaf, double share,
                                std::shared_ptr<const Decisions> below) {
  Leaf lower = leaf;
  lower.decisions = std::move(below);
  restrict_to(lower.bound, leaf.low(), share);
  add_child(expansion, std::move(lower));
  if (share < leaf.high()) {
    restrict_to(leaf.bound, share, leaf.high());
    add_child(expansion, std::move(leaf));
  }
}

void LeafExpander::branch(Expansion& expansion, const Leaf& leaf, const Branching& branching) {
  Observation observation{branching.key, branching.weight};
  for (const bool up : {true, false}) {
    const double peak = add_child(
        expansion, child_of(expansion.surroundings.group, leaf, branching.disjunction, up));
    observation.fall[up ? 1 : 0] = std::clamp(leaf.peak.value - peak, 0.0, kLargestObservedFall);
  }
  if (branching.key != 0) {
    expansion.observation = observation;
  }
}

/// Follows the likelier branches until the LP is a plan.
void LeafExpander::dive(Expansion& expansion, Leaf leaf, const Budget& budget) {
  solve_across(expansion, leaf);
  for (int depth = 0; depth < kDeepestDive && !budget.spent(); ++depth) {
    if (!leaf.branching || leaf.bound.empty()) {
      return;
    }
    const Branching& branching = *leaf.branching;
    leaf = child_of(expansion.surroundings.group, leaf, branching.disjunction,
                    branching.weight >= 0.5);
    solve_across(expansion, leaf);
  }
}

/// Solves at the very share where the bound is highest.
void LeafExpander::probe(Expansion& expansion, Leaf leaf) {
  const double share = std::clamp(expansion.share, leaf.low(), leaf.high());
  const double before = value_at(leaf.bound, share);
  const bool repeated = std::abs(share - leaf.solved_at) < kShareNoise / 2;
  leaf.solved_at = share;
  leaf.is_probed = true;
  // Just where the share becomes enough, the LP may keep the steep prices of one that is too small.
  const double nudged = share + (leaf.setbacks > 0 ? kShareNoise / 4 : 0);
  solve(expansion, leaf, {nudged, nudged, 0});
  if (!leaf.bound.empty()) {
    const bool lowered = value_at(leaf.bound, share) < before - kLeastGain;
    leaf.setbacks = lowered || !repeated ? 0 : leaf.setbacks + 1;
    if (leaf.setbacks + 1 == kMostSetbacks && !leaf.is_fractional()) {
      // A trace of a second route can be all that lets the LP fit its share.
      leaf.branching =
          brancher_->choose(expansion.surroundings.group, fractional_, {.about_traces = true});
      if (!leaf.is_fractional()) {
        leaf.branching = open_admission(*problem_, restrictions_, fractional_);
      }
    }
    expansion.leaves.push_back(std::move(leaf));
  }
}

void LeafExpander::expand(Expansion& expansion, const Budget& budget) {
  Leaf leaf = std::move(expansion.leaf);
  const Surroundings& surroundings = expansion.surroundings;
  if (budget.spent()) {
    if (!expansion.is_dive) {
      expansion.leaves.push_back(std::move(leaf));
    }
    return;
  }
  if (expansion.is_dive) {
    MechanismCall call(Mechanism::proof_dives);
    dive(expansion, std::move(leaf), budget);
    call.gains(!expansion.plans.empty());
    return;
  }
  if (!leaf.is_fractional()) {
    probe(expansion, std::move(leaf));
    return;
  }

  // Cuts hold up to the top of a range, so they miss users who fit together only higher up in it.
  if (std::optional<Cut> cut = find_threshold(surroundings, leaf)) {
    const double threshold = cut->top_share;
    auto below = with_threshold(leaf.decisions, std::move(*cut));
    divide_range(expansion, std::move(leaf), threshold, std::move(below));
    return;
  }

  if (leaf.is_wide(surroundings.rigour.wide_part)) {
    const double middle = (leaf.low() + leaf.high()) / 2;
    auto below = leaf.decisions;
    divide_range(expansion, std::move(leaf), middle, std::move(below));
    return;
  }

  if (peaks_below_last_lp(leaf, expansion.share)) {
    probe(expansion, std::move(leaf));
    return;
  }

  branch(expansion, leaf, leaf.branching.value());
}

}  // namespace jsrin

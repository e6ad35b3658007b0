// Which step the expander takes on a leaf: a division, a probe or a dive.

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/exact/leaf_expander.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// In users. A threshold whose cover is broken by less lowers a bound less than a question does. A
/// wide range has to be divided anyway.
constexpr double kLeastThresholdExcess = 0.7;
constexpr double kLeastThresholdExcessIfWide = 0.4;
/// Solving where the bound peaks is cheaper than a branching, but not for ever.
constexpr int kProbesBeforeBranching = 2;
/// An LP may not tell nearer shares apart.
constexpr double kLeastStepToProbe = 100 * kShareNoise;
/// Most dives end after a few answers for each user who is mixed.
constexpr int kDeepestDive = 200;
/// In typical users' energies. An answer that leaves no plan must not swamp all other lessons.
constexpr double kLargestLesson = 2.0;
/// With this added to each, one answer that gains nothing does not hide what the other gains.
constexpr double kLeastFall = 1e-4;
/// The last LP's share tells little if less than this part of the leaf's excess is there.
constexpr double kTellingExcessPart = 0.5;

/// Whether a mixed leaf is better solved at the share where its bound peaks than divided.
bool needs_probe(const Surroundings& surroundings, const Leaf& leaf, double peak_share) {
  // An LP often stops at the least share that its users fit, and its line does not show that no
  // plan is below. Slices would then lend each other share that none of them has.
  if (leaf.probes == 0 && peak_share < leaf.solved_at - kLeastStepToProbe &&
      MechanismCall(Mechanism::probes_below)) {
    return true;
  }
  // The question is about the last LP's share, and tells little if the bound peaks elsewhere.
  return leaf.probes < kProbesBeforeBranching &&
         surroundings.excess_at(leaf, leaf.solved_at) <
             kTellingExcessPart * surroundings.excess_at(leaf, peak_share) &&
         MechanismCall(Mechanism::probes_at_peak);
}

}  // namespace

Leaf LeafExpander::child_of(int slice, const Leaf& leaf, const Question& question, bool yes) const {
  return {.answers = with_answer(leaf.answers, question, yes, problem_->slices[slice].users.size()),
          .bound = leaf.bound,
          .start = leaf.start,
          .viable = leaf.viable};
}

double LeafExpander::add_child(Expansion& expansion, Leaf leaf) {
  const bool is_resumed = std::exchange(leaf.is_deferred, false);
  solve_across(expansion, leaf, is_resumed ? 0 : expansion.surroundings.deferred_excess);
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
  if (!leaf.start || !leaf.takes_row || leaf.solved_at < kShareNoise || !has_room_above ||
      !MechanismCall(Mechanism::thresholds)) {
    return std::nullopt;
  }
  restrictions_.set(*problem_, surroundings.slice, leaf.answers.get(), surroundings.wakeable,
                    leaf.low(), leaf.high());
  leaf.start->get_mixture(mixture_);
  const bool is_wide = leaf.is_wide(surroundings.rigour.wide_part);
  return cut_finder_.find_threshold(restrictions_, mixture_, leaf.solved_at,
                                    is_wide ? kLeastThresholdExcessIfWide : kLeastThresholdExcess);
}

void LeafExpander::divide_range(Expansion& expansion, Leaf leaf, double share,
                                std::shared_ptr<const Answers> below) {
  Leaf lower = leaf;
  lower.answers = std::move(below);
  restrict_to(lower.bound, leaf.low(), share);
  add_child(expansion, std::move(lower));
  if (share < leaf.high()) {
    restrict_to(leaf.bound, share, leaf.high());
    add_child(expansion, std::move(leaf));
  }
}

double LeafExpander::divide(Expansion& expansion, const Leaf& leaf, const Branching& branching) {
  Lesson lesson{branching.key, branching.weight};
  for (const bool yes : {true, false}) {
    const double peak =
        add_child(expansion, child_of(expansion.surroundings.slice, leaf, branching.question, yes));
    lesson.fall[yes ? 1 : 0] = std::clamp(leaf.peak.value - peak, 0.0, kLargestLesson);
  }
  if (branching.key != 0) {
    expansion.lessons.push_back(lesson);
  }
  return (kLeastFall + lesson.fall[0]) * (kLeastFall + lesson.fall[1]);
}

/// Reliability branching. A question that leaves only one child is as good as any can be.
void LeafExpander::branch(Expansion& expansion, const Leaf& leaf, const Budget& budget) {
  double best_merit = divide(expansion, leaf, leaf.branchings.front());
  for (const Branching& branching : std::span(leaf.branchings).subspan(1)) {
    if (expansion.leaves.size() < 2 || brancher_->is_reliable(branching) || budget.spent()) {
      continue;
    }
    std::vector<Leaf> best = std::exchange(expansion.leaves, {});
    const double merit = divide(expansion, leaf, branching);
    if (merit > best_merit || expansion.leaves.size() < 2) {
      best_merit = merit;
    } else {
      expansion.leaves = std::move(best);
    }
  }
}

/// Follows the likelier answers until the LP is a plan.
void LeafExpander::dive(Expansion& expansion, Leaf leaf, const Budget& budget) {
  solve_across(expansion, leaf);
  for (int depth = 0; depth < kDeepestDive && !budget.spent(); ++depth) {
    if (!leaf.is_mixed() || leaf.bound.empty()) {
      return;
    }
    const Branching& branching = leaf.branchings.front();
    leaf =
        child_of(expansion.surroundings.slice, leaf, branching.question, branching.weight >= 0.5);
    solve_across(expansion, leaf);
  }
}

/// Solves at the very share where the bound is highest.
void LeafExpander::probe(Expansion& expansion, Leaf leaf) {
  const double share = std::clamp(expansion.share, leaf.low(), leaf.high());
  const double before = value_at(leaf.bound, share);
  const bool repeated = std::abs(share - leaf.solved_at) < kShareNoise / 2;
  ++leaf.probes;
  leaf.solved_at = share;
  // Just where the share becomes enough, the LP may keep the steep prices of one that is too small.
  const double nudged = share + (leaf.setbacks > 0 ? kShareNoise / 4 : 0);
  solve(expansion, leaf, {nudged, nudged, 0});
  if (!leaf.bound.empty()) {
    const bool lowered = value_at(leaf.bound, share) < before - kLeastGain;
    leaf.setbacks = lowered || !repeated ? 0 : leaf.setbacks + 1;
    if (leaf.setbacks + 1 == kMostSetbacks && !leaf.is_mixed()) {
      // A trace of a second route can be all that lets the LP fit its share.
      leaf.branchings =
          brancher_->choose(expansion.surroundings.slice, mixture_, {.about_traces = true});
      if (!leaf.is_mixed()) {
        leaf.branchings = open_admission(*problem_, restrictions_, mixture_);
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
    dive(expansion, std::move(leaf), budget);
    return;
  }
  if (leaf.is_deferred) {
    add_child(expansion, std::move(leaf));
    return;
  }
  if (!leaf.is_mixed()) {
    probe(expansion, std::move(leaf));
    return;
  }

  // Cuts hold up to the top of a range, so they miss users who fit together only higher up in it.
  if (std::optional<Cut> cut = find_threshold(surroundings, leaf)) {
    const double threshold = cut->top_share;
    auto below = with_threshold(leaf.answers, std::move(*cut));
    divide_range(expansion, std::move(leaf), threshold, std::move(below));
    return;
  }

  if (leaf.is_wide(surroundings.rigour.wide_part)) {
    const double middle = (leaf.low() + leaf.high()) / 2;
    auto below = leaf.answers;
    divide_range(expansion, std::move(leaf), middle, std::move(below));
    return;
  }

  if (needs_probe(surroundings, leaf, expansion.share)) {
    probe(expansion, std::move(leaf));
    return;
  }

  branch(expansion, leaf, budget);
}

}  // namespace jsrin

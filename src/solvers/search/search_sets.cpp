// The steps of a Search that look for a better awake set.
#include <algorithm>

#include "ledger/awake_set.hpp"
#include "run/optional_step.hpp"
#include "solvers/search/districts.hpp"
#include "solvers/search/realise.hpp"
#include "solvers/search/search.hpp"

namespace jsrin {
namespace {

/// They cannot help if the activation that the LP leaves fractional is less of the gap than this.
constexpr double kLeastFractionalPart = 0.05;
/// A region takes about this many times the effort of the root. If none fits, annealing does more.
/// Under a time limit, or where it tightens the bound too, even one that is cut short gains more.
constexpr double kRootsPerRegion = 5;
constexpr double kRootsPerShortRegion = 2;
/// Nearer to the bound, a few regions gain as much as all districts.
constexpr double kLeastGapForDistricts = 0.01;
/// Making a plan of a set gets this part of the usual effort.
constexpr double kEffortPart = 0.15;
/// Threads share their findings after each round. It lasts at least this many such efforts, and
/// this part of the time, so that they seldom wait for each other.
constexpr double kEffortsPerRound = 2;
constexpr double kRoundTimePart = 0.06;
/// If whole users cost less than this part of the energy, the set with the best LP is the best.
constexpr double kLeastTellingLoss = 1e-4;
/// With so few nodes awake, a gap above this is as a rule one more node, woken for a few users.
constexpr int kFewAwake = 10;
constexpr double kGapOfPoorPacking = 0.015;

}  // namespace

bool Search::waking_matters() const {
  const Problem& problem = run_->problem();
  const WakingLp& lp = root_.value().lp();
  double fractional = 0;
  for (int capacity = 0; capacity < problem.wakeable_count; ++capacity) {
    fractional += problem.capacities[capacity].fixed_cost *
                  std::min(lp.awake[capacity], 1 - lp.awake[capacity]);
    // Whole users may need one more server even where the LP's count is whole.
    fractional +=
        lp.further_at(capacity).count > 0 ? problem.capacities[capacity].server_cost / 2 : 0;
  }
  // Past the energy, the gap is a matter of admission.
  const double gap = std::min(run_->bound() - run_->score().objective(), run_->score().energy);
  return waking_weighs(run_->score()) && fractional > kLeastFractionalPart * gap;
}

void Search::search_awake_sets(double effort, double enough_gap, const Budget& budget) {
  if (run_->finished() || !root_ || !waking_matters()) {
    return;
  }
  const double roots =
      effort == kInfinity || can_bound_awake_sets() ? kRootsPerShortRegion : kRootsPerRegion;
  if (run_->gap_at(run_->bound() - run_->score().objective()) > kLeastGapForDistricts &&
      suits_districts(*run_)) {
    sweep_districts(effort, enough_gap, budget);
  } else if (std::min(effort, kEffortPerSecond * budget.seconds()) >= roots * root_->effort()) {
    take_optional_step(Mechanism::awake_sets, *run_,
                       [&] { play_set_rounds(effort, enough_gap, budget); });
  }
}

void Search::sweep_districts(double effort, double enough_gap, const Budget& budget) {
  catch_up();
  while (effort > 0 && !budget.spent() && !run_->gap_closed() &&
         run_->gap_at(run_->bound() - run_->score().objective()) > enough_gap) {
    effort -= replan_districts(*run_, current_, effort, random_, budget);
    offer(current_.solution);
  }
}

void Search::play_set_rounds(double effort, double enough_gap, const Budget& budget) {
  catch_up();
  const double plan_effort = kEffortPart * usual_effort(run_->problem());
  if (!sets_) {
    sets_.emplace(*run_, root_.value(), plan_effort, Random(random_.bits()));
  }
  const double round = kEffortsPerRound * std::max(plan_effort, root_.value().effort() / 2);
  const bool timed = budget.seconds() < kInfinity;
  const auto is_done = [&] {
    const double gap = run_->gap_at(run_->bound() - run_->score().objective());
    const bool packs_poorly = gap > kGapOfPoorPacking &&
                              AwakeSet(run_->problem(), current_.solution).count() <= kFewAwake;
    // Sets that are nearly as good may pack better. That is worth spare time, or a poor packing.
    const bool packing_matters = (effort == kInfinity || packs_poorly) &&
                                 current_.rounding_loss > kLeastTellingLoss &&
                                 !divides_much_work(current_.solution);
    return budget.spent() || run_->gap_closed() || gap <= enough_gap ||
           (sets_->is_settled() && !packing_matters);
  };
  for (double spent = 0; spent < effort && !is_done(); spent += round) {
    // Early rounds are short whatever the limit, so that an interrupt finds a good plan.
    const double seconds = std::min(kRoundTimePart * budget.seconds(), run_->seconds() / 2);
    sets_->play_round(current_, timed ? kInfinity : round,
                      budget.first(std::max(round / kEffortPerSecond, seconds)), budget);
  }
}

}  // namespace jsrin

#include "solvers/search/search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "run/optional_step.hpp"
#include "solvers/baselines/safeguard.hpp"
#include "solvers/search/construct.hpp"
#include "solvers/search/realise.hpp"
#include "solvers/search/repacking.hpp"
#include "solvers/search/sample.hpp"
#include "solvers/search/share_trials.hpp"
#include "solvers/waking/dive.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

// The opening.

/// The first plan is cooled from this heat, for this part of the usual effort. That closes the
/// nodes that it woke for a few users.
constexpr double kFirstPlanHeat = 0.1;
constexpr double kFirstPlanEffortPart = 0.1;
/// On one thread, that cooling may take this part of the time.
constexpr double kSideJobPart = 0.1;
/// The relaxation is solved to this part of the energy, or of the gap if that is less.
constexpr double kRootSlack = 5e-4;
constexpr double kSlackPerGap = 0.02;
/// With light waking and no overload the LP converges quickly, and its last digits are much of the
/// gap.
constexpr double kRootSlackIfQuick = 1e-4;
/// A wide gap that is asked for needs less.
constexpr double kSlackPerGapAskedFor = 0.05;

/// With more of the gap in its slack, the relaxation gains more from the time left than the search
/// does.
constexpr double kSlackWorthMoreTime = 0.25;

/// A discount pays if it would take half the worth. The relaxation shows overload once it loses so
/// many times a plan's energy, and is then solved only to this part of a user.
constexpr double kLeastEnergiesForDiscount = 2 * kUsualEnergiesKept;
constexpr double kLeastLossForDiscount = 2;
constexpr double kSlackBeforeDiscount = 0.6;

/// A sample gets this part of the time, and this many times its own usual effort.
constexpr double kSampleTimePart = 0.15;
constexpr double kSampleEffort = 4;

// The dive.

/// Unless waking weighs there is no dive: nodes that the LP has this far awake wake, and annealing
/// mends the rest.
constexpr double kAwakeEnough = 0.1;
/// Whole users never fill every node to the brim.
constexpr double kDiveFill = 0.998;
/// Of the step's time. Making the plan gets the rest.
constexpr double kDiveTimePart = 0.5;
/// Annealing wins back up to this part of the users, if rounding loses them.
constexpr double kMostUsersBehind = 0.03;

// Annealing.

/// Full heat would wake nodes that a good set has asleep, so such a plan gets heat by what whole
/// users cost it.
constexpr double kHeatPerLoss = 10;
constexpr double kLeastHeat = 0.05;
/// Their shares seldom let a node that has woken sleep again.
constexpr double kMostHeatForSmallSlices = 0.3;
/// More would each be too short to tell two shares apart.
constexpr int kRoundsOfShareTrials = 8;

/// Without a full link, cutsets can only round the number of awake servers, which matters if it is
/// small.
bool suits_cutsets(const Relaxation& root) {
  const Problem& problem = *root.lp().problem;
  for (int link = 0; link < problem.link_count(); ++link) {
    const auto is_priced = [&](int capacity) {
      return root.lp().prices.is_priced(capacity) ? 1 : 0;
    };
    if (problem.link_price(link, is_priced) > 0) {
      return true;
    }
  }
  return suits_waking_tree(root);
}

}  // namespace

Search::Search(Run& run, std::uint64_t attempt)
    : run_(&run),
      random_(run.options().seed + attempt),
      cooling_(run, run.workers(), Random(run.options().seed + attempt, 1)) {}

void Search::find_first_plan(std::optional<Solution> start, WakingPrice waking_price) {
  const Problem& problem = run_->problem();
  if (!current_.advice) {
    current_.advice = std::make_shared<const Advice>(
        Advice{amortised_prices(problem), std::vector<char>(problem.nodes.size(), 1)});
  }
  current_.solution =
      start ? std::move(*start)
            : Solution{current_.advice->prices.shares, std::vector<Route>(problem.users.size())};
  tidy(problem, current_.solution);
  place_rejected(problem, current_.advice, waking_price, Budget(*run_, 1), current_.solution);
  current_.score = score_of(problem, current_.solution);
  holds_solution_ = true;
  offer(current_.solution);
  first_is_enough_ = run_->gap_closed();
}

void Search::offer(const Solution& solution) {
  // An equal plan would move users for nothing.
  if (!has_start_ || score_of(run_->problem(), solution).gain_over(run_->score()) > kLeastGain) {
    run_->offer(solution);
  }
}

void Search::start_from(Solution start, WakingPrice waking_price) {
  run_->prove(bound_without_prices(run_->problem()));
  find_first_plan(std::move(start), waking_price);
  has_start_ = true;
}

void Search::go_on_from_packing(Solution solution) {
  is_packed_ = true;
  offer(solution);
  current_.score = score_of(run_->problem(), solution);
  current_.solution = std::move(solution);
  holds_solution_ = true;
}

void Search::find_prices(Precision precision, const Budget& budget, const WakingLp* earlier) {
  solve_root(precision, budget, earlier);
  if (root_) {
    current_.advice =
        std::make_shared<const Advice>(Advice{root_->lp().prices, promising_nodes(*root_)});
  }
}

bool Search::needs_discount() const {
  const Score& score = run_->score();
  return root_ && !run_->regime().is_small && !run_->regime().has_small_slices &&
         is_overloaded(score) &&
         root_->lp().cohorts->worth() - root_->bound() > kLeastLossForDiscount * score.energy &&
         score.worth > kLeastEnergiesForDiscount * score.energy && puts_count_first(*run_) &&
         is_on(Mechanism::discounted_guide);
}

void Search::take_guidance(const Search& guide, Discounted discounted) {
  discounted.kept.lp = guide.root_lp();
  admission_.take_over(*std::exchange(root_, std::nullopt), std::move(discounted));
  take_advice_of(guide);
  current_.rounding_loss = guide.current_.rounding_loss;
}

void Search::catch_up() {
  if (!holds_solution_ || run_->score().gain_over(current_.score) > 0) {
    current_.solution = run_->best();
    current_.score = run_->score();
    holds_solution_ = true;
  }
}

void Search::adopt(Candidate candidate) {
  if (candidate.score.gain_over(current_.score) > 0) {
    offer(candidate.solution);
    current_ = std::move(candidate);
    holds_solution_ = true;
  }
}

std::optional<Candidate> Search::improve_first_plan(Random random, const Budget& budget) const {
  const Problem& problem = run_->problem();
  if (budget.spent() || first_is_enough_ || !waking_weighs(run_->score())) {
    return std::nullopt;
  }
  MechanismCall call(Mechanism::first_cooling);
  if (!call) {
    return std::nullopt;
  }
  Candidate improved = current_;
  Cooling cooling(*run_, one_thread(), random);
  improved.solution = cooling.run(
      std::move(improved.solution), improved.advice,
      {kFirstPlanHeat, kFirstPlanEffortPart * usual_effort(run_->problem()), false}, budget);
  improved.score = score_of(problem, improved.solution);
  call.gains(improved.score.gain_over(current_.score) > 0);
  return improved;
}

void Search::solve_root(Precision precision, const Budget& budget, const WakingLp* earlier) {
  if (run_->finished()) {
    return;
  }
  const std::vector<char> counted =
      users_who_may_gain(run_->problem(), current_.solution, budget.part(kSideJobPart));
  Relaxation& root = root_.emplace(run_->problem(), counted, current_.solution, earlier);
  const double slack =
      std::max(precision.slack, kSlackPerGapAskedFor * run_->options().gap.value_or(0));
  converge(root, {kDefaultGap, precision.most_effort}, run_->workers(), budget, [&] {
    run_->prove(root.bound());
    if (!has_start_ && needs_discount()) {
      return root.slack() > kSlackBeforeDiscount * run_->problem().most_worth;
    }
    const double gap = root.bound() - current_.score.objective();
    return root.bound() > run_->cutoff() &&
           root.slack() > std::min(slack * root.energy(), kSlackPerGap * gap);
  });
}

KeptLp Search::solve_sample() {
  std::optional<Problem> sample;
  if (!run_->finished() && waking_weighs(run_->score()) && is_on(Mechanism::sampling)) {
    sample = sample_of(run_->problem());
  }
  if (!sample) {
    return {};
  }
  const MechanismCall call(Mechanism::sampling);
  const auto problem = std::make_shared<const Problem>(std::move(*sample));
  Run small(*run_, *problem, kSampleTimePart);
  Search search(small, random_.bits());
  search.begin(kSampleEffort * usual_effort(*problem), 1);
  return {problem, search.root_lp()};
}

void Search::begin(double effort, double time_part) {
  Run& run = *run_;
  const Problem& problem = run.problem();
  const Random random(random_.bits());
  run.prove(bound_without_prices(problem));
  const auto precision = [&] {
    const bool is_quick = !waking_weighs(run.score()) && !is_overloaded(run.score());
    return Precision{is_quick ? kRootSlackIfQuick : kRootSlack, effort};
  };
  std::optional<Candidate> improved;
  offer_water_filling_beside(run, [&] {
    find_first_plan(std::nullopt, WakingPrice::amortised);
    if (const KeptLp sampled = solve_sample(); sampled.lp) {
      solve_root(precision(), Budget(run, time_part), sampled.get());
      return;
    }
    const Budget budget(run, time_part);
    const bool is_alone = run.workers().count() == 1;
    run.workers().run(2, [&](int job, int /*worker*/) {
      if (job == (is_alone ? 1 : 0)) {
        solve_root(precision(), budget);
      } else {
        improved = improve_first_plan(random, is_alone ? Budget(run, kSideJobPart) : budget);
      }
    });
  });
  // A plan with less energy can open a gap that the first one had closed.
  if (!root_) {
    solve_root(precision(), Budget(run, time_part));
  }
  if (improved) {
    adopt(std::move(*improved));
  }
}

void Search::tighten_root(double effort, const Budget& budget) {
  if (run_->finished() || !root_ || !waking_weighs(run_->score()) || needs_discount() ||
      !suits_cutsets(*root_)) {
    return;
  }
  take_optional_step(Mechanism::cutsets, *run_, [&] {
    tighten(*root_, {kRootSlack, effort}, run_->workers(), budget, [&] {
      run_->prove(root_->bound());
      return !run_->gap_closed();
    });
  });
}

void Search::follow_relaxation(double effort, const Budget& budget) {
  if (run_->finished() || !root_) {
    return;
  }
  if (has_start_) {
    catch_up();
  }
  const bool heavy = waking_weighs(run_->score());
  std::vector<char> promising = promising_nodes(*root_);
  const bool keeps_root = heavy || !run_->regime().has_slow_root;
  Relaxation set = keeps_root ? *root_ : *std::exchange(root_, std::nullopt);
  if (heavy && is_on(Mechanism::waking_dive)) {
    const MechanismCall call(Mechanism::waking_dive);
    set.set_fill(uses(Mechanism::spare_room) ? kDiveFill : 1);
    const AwakeSet awake(run_->problem(), run_->best());
    for (int capacity = 0; capacity < run_->problem().wakeable_count; ++capacity) {
      if (awake.contains(capacity) && set.lp().awake[capacity] >= least_kept_awake_) {
        set.decide(capacity, Waking::awake);
      }
    }
    dive(set, run_->workers(), budget.part(kDiveTimePart));
  } else {
    set.decide_the_rest(kAwakeEnough);
  }
  // Packing pays where a user who is left over would have to wake a node.
  const double packing = heavy && !divides_much_work(current_.solution) ? effort : 0;
  double spent = 0;
  Candidate plan = realise(std::move(set), std::move(promising), packing, random_, run_->workers(),
                           budget, spent);
  // Its prices are the better guide, whichever plan goes on.
  current_.advice = plan.advice;
  current_.rounding_loss = plan.rounding_loss;
  const bool is_far_behind =
      current_.score.accepted - plan.score.accepted > kMostUsersBehind * current_.score.accepted;
  if (heavy || is_far_behind || has_start_ || budget.whole().spent()) {
    adopt(std::move(plan));
    return;
  }
  // With the LP's shares it anneals better than the first plan, even if it starts worse.
  run_->offer(plan.solution);
  current_ = std::move(plan);
  holds_solution_ = true;
}

void Search::clear_ways(double effort, const Budget& budget) {
  const Problem& problem = run_->problem();
  const int rejected = problem.user_count() - run_->score().accepted;
  if (!problem.has_chains() || run_->finished() || !is_overloaded(run_->score()) ||
      rejected > kMostUsersBehind * problem.user_count()) {
    return;
  }
  take_optional_step(Mechanism::making_way, *run_, [&] {
    catch_up();
    Candidate cleared = current_;
    // The ways are long, so no thread could keep to a region.
    cleared.solution =
        Cooling(*run_, one_thread(), Random(random_.bits()))
            .run(std::move(cleared.solution), cleared.advice,
                 {.heat = 0, .effort = effort, .polished = false, .pressing = true}, budget);
    cleared.score = score_of(problem, cleared.solution);
    adopt(std::move(cleared));
  });
}

void Search::finish_relaxation(const Budget& budget) {
  const auto is_worth_it = [&] {
    return !run_->gap_closed() &&
           root_->slack() >
               kSlackWorthMoreTime *
                   std::min(root_->energy(), run_->bound() - run_->score().objective());
  };
  if (!root_ || budget.seconds() == kInfinity || !is_worth_it()) {
    return;
  }
  take_optional_step(Mechanism::late_relaxation, *run_, [&] {
    converge(*root_, {kRootSlack, kInfinity}, run_->workers(), budget, [&] {
      run_->prove(root_->bound());
      return is_worth_it();
    });
  });
}

void Search::pack_resources(double effort, const Budget& budget) {
  if (run_->finished() || !root_ || has_start_ || waking_weighs(run_->score()) ||
      !suits_repacking(root_->lp())) {
    return;
  }
  take_optional_step(Mechanism::repacking, *run_, [&] {
    catch_up();
    Relaxation set = *root_;
    set.decide_the_rest(kAwakeEnough);
    repack(*run_, std::move(set), effort, random_, budget,
           [&](Candidate plan) { adopt(std::move(plan)); });
  });
}

double Search::usual_heat() const {
  const double most = run_->regime().has_small_slices ? kMostHeatForSmallSlices : 1;
  return waking_weighs(run_->score())
             ? std::clamp(kHeatPerLoss * current_.rounding_loss, kLeastHeat, most)
             : 1;
}

bool Search::try_shares(double effort, const Budget& budget) {
  if (run_->finished() || is_packed_ || waking_weighs(run_->score()) ||
      !run_->regime().suits_share_trials || !is_on(Mechanism::share_trials)) {
    return false;
  }
  if (!holds_solution_) {
    catch_up();
  }
  ShareTrials trials(*run_, effort / kRoundsOfShareTrials);
  take_optional_step(Mechanism::share_trials, *run_, [&] {
    for (int round = 0; round < kRoundsOfShareTrials && !budget.spent() && !run_->gap_closed();
         ++round) {
      adopt(trials.play_round(current_, random_,
                              budget.first(budget.seconds() / kRoundsOfShareTrials)));
    }
  });
  return true;
}

void Search::anneal_to_the_end(double heat) {
  // Without a finite limit, one cooling would never leave its first stage.
  for (double effort = usual_effort(run_->problem());
       run_->seconds_left() == kInfinity && !run_->finished(); effort *= 2) {
    anneal({heat, effort}, Budget(*run_, 1));
  }
  anneal({heat, kInfinity}, Budget(*run_, 1));
}

void Search::anneal(Cooling::Schedule schedule, const Budget& budget) {
  if (run_->finished()) {
    return;
  }
  if (!holds_solution_) {
    catch_up();
  }
  holds_solution_ = false;
  cooling_.run(std::move(current_.solution), current_.advice, schedule, budget,
               [&](const Solution& solution) { offer(solution); });
}

}  // namespace jsrin

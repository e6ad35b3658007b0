#include "solvers/methods.hpp"

#include <fmt/core.h>

#include <utility>

#include "jsrin/error.hpp"
#include "solvers/admission/more_users.hpp"
#include "solvers/bound/count_bound.hpp"
#include "solvers/exact/decomposition.hpp"
#include "solvers/formulations/milp_methods.hpp"
#include "solvers/search/search.hpp"
#include "solvers/steps.hpp"
#include "solvers/tuning.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

std::size_t largest_slice(const Problem& problem) {
  std::size_t largest = 0;
  for (const Problem::Slice& slice : problem.slices) {
    largest = std::max(largest, slice.users.size());
  }
  return largest;
}

bool is_decomposable(const Problem& problem) {
  return largest_slice(problem) <= sizes::kUsersInLargeSlice;
}

/// The decomposition gains by taking slices apart. With one slice the MILP's cuts do better.
bool suits_milp(const Run& run) {
  const Problem& problem = run.problem();
  const auto busy_slices = std::ranges::count_if(
      problem.slices, [](const Problem::Slice& slice) { return !slice.users.empty(); });
  return busy_slices <= 1 &&
         run.score().activation > sizes::kActivationPartForMilp * run.score().energy &&
         MechanismCall(Mechanism::milp_first);
}

/// Only branch and price goes on from what may be called optimal to the last digits.
bool is_proven(const Run& run) {
  return run.optimal() && !run.options().gap && !is_small(run.problem());
}

/// Rounds that are each twice as long as the last.
void search_for_gap(Run& run, Search& search, std::optional<Decomposition>& decomposition) {
  for (int round = 1; round <= effort::kRoundsForGap && !run.finished(); ++round) {
    const double work = usual_work(run.problem()) * (1 << round);
    search.search_awake_sets(work, 0, Budget(run, time_part::kAwakeSets));
    search.anneal({search.usual_heat(), work}, Budget(run, time_part::kRoundForGap));
    if (decomposition) {
      decomposition->advance(Budget(run, time_part::kRoundForGap),
                             effort::kMoreProofForGap * decomposition->work());
    }
  }
  if (!run.finished()) {
    run.note("the gap asked for was not reached; with a time limit the search goes on for longer");
  }
}

void use_up_time(Run& run, Search& search) {
  const double usual = usual_work(run.problem());
  search.tighten_bound(kInfinity, Budget(run, time_part::kLastDigits));
  // A small plan settles long before the time is up, and fresh heat finds other packings.
  while (is_small(run.problem()) && !run.finished() &&
         run.seconds_left() > usual / kWorkPerSecond && MechanismCall(Mechanism::reheating)) {
    search.anneal({search.usual_heat(), effort::kReheating * usual},
                  Budget(run, time_part::kReheating));
  }
  search.anneal_to_the_end(search.usual_heat());
}

/// A long proof pauses now and then for more search: a better plan prunes more, and it is what the
/// user gets if time runs out. The first pause makes up for the cooling that was put off.
void decompose(Run& run, Search& search, double cooling_put_off) {
  Decomposition decomposition(run);
  for (double work = effort::kProofBeforePause; !run.finished() && !decomposition.exhausted();
       work *= 2) {
    decomposition.advance(Budget(run, 1), work);
    if (!decomposition.exhausted() && !run.finished() && MechanismCall(Mechanism::proof_pauses)) {
      const double cooling = effort::kSearchInPause * work + std::exchange(cooling_put_off, 0);
      search.anneal({search.usual_heat(), cooling}, Budget(run, time_part::kReheating));
      search.search_awake_sets(effort::kSearchInPause * work, 0,
                               Budget(run, time_part::kReheating));
    }
  }
}

void improve(Run& run, Search& search) {
  const SolveOptions& options = run.options();
  const bool timed = options.time_limit.has_value();
  const bool small = is_small(run.problem());
  const double usual = usual_work(run.problem());
  if (options.gap && MechanismCall(Mechanism::gap_glance)) {
    search.anneal({search.usual_heat(), effort::kGlanceForGap * usual},
                  Budget(run, time_part::kGlanceForGap));
  }
  const double work = timed ? kInfinity : std::max(effort::kAwakeSets * usual, effort::kMoment);
  const double enough_gap = timed || options.gap ? 0 : sizes::kUsualGap;
  search.search_awake_sets(work, enough_gap, Budget(run, time_part::kAwakeSets));
  if (enough_gap > 0 && search.waking_weighs() && MechanismCall(Mechanism::wide_gap_sets)) {
    search.search_awake_sets(work, sizes::kWideGap, Budget(run, time_part::kAwakeSets));
  }
  if (is_proven(run)) {
    return;
  }
  const bool has_tried_shares = !small && search.try_shares(effort::kShareTrials * usual,
                                                            Budget(run, time_part::kShareTrials));
  // With little time, one slow cooling beats two quick ones.
  if (small || time_part::kFirstCooling * run.seconds_left() > usual / kWorkPerSecond) {
    const double part =
        search.waking_weighs() || has_tried_shares ? effort::kCoolingAfterSearch : effort::kCooling;
    search.anneal({search.usual_heat(), small ? usual : part * usual},
                  Budget(run, time_part::kFirstCooling));
  }

  std::optional<Decomposition> decomposition;
  if (small && !run.finished() && MechanismCall(Mechanism::short_proof)) {
    const Budget budget(
        run, is_in_reach(run.problem()) ? time_part::kProofInReach : time_part::kProofOutOfReach);
    decomposition.emplace(run).advance(budget, timed ? kInfinity : usual + effort::kShortProof);
  }
  if (timed) {
    use_up_time(run, search);
  } else if (options.gap) {
    search_for_gap(run, search, decomposition);
  } else {
    search.tighten_bound(effort::kLastDigits * usual, Budget(run, 1));
  }
}

/// A proof that may not end must have the time to reach its first pause, and to cool there.
bool puts_off_cooling(const Run& run) {
  return is_in_reach(run.problem()) ||
         (is_small(run.problem()) &&
          time_part::kReheating * run.seconds_left() > effort::kProofBeforePause / kWorkPerSecond);
}

void prove(Run& run, Search& search) {
  const Problem& problem = run.problem();
  const double usual = usual_work(run.problem());
  const double sets = search.can_bound_awake_sets() && search.waking_weighs() &&
                              MechanismCall(Mechanism::long_waking_tree)
                          ? effort::kAwakeSetsForProof
                          : effort::kAwakeSets;
  search.search_awake_sets(sets * usual, 0, Budget(run, time_part::kAwakeSets));
  if (is_proven(run)) {
    return;
  }
  const double first_cooling = puts_off_cooling(run) && MechanismCall(Mechanism::early_proof)
                                   ? effort::kBeforeQuickProof * usual
                                   : usual;
  search.anneal({search.usual_heat(), first_cooling, !is_in_reach(problem)},
                Budget(run, time_part::kFirstCooling));
  if (is_decomposable(problem) && !run.finished()) {
    if (suits_milp(run) && route_model_fits(problem, run.watch())) {
      Decomposition(run).advance(Budget(run, time_part::kProofBeforeMilp), effort::kMoment);
      if (first_cooling < usual) {
        search.anneal({search.usual_heat(), usual}, Budget(run, time_part::kFirstCooling));
      }
    } else {
      decompose(run, search, usual - first_cooling);
    }
  }
  if (!run.finished() && !run.optimal()) {
    solve_route_model(run);
  }
  if (!run.finished() && !run.optimal()) {
    run.note("the proof could not be finished, so the plan may not be the best");
    if (run.options().time_limit) {
      use_up_time(run, search);
    }
  }
}

bool is_provable(Run& run) {
  return is_decomposable(run.problem()) ||
         route_model_fits(run.problem(), Budget(run, time_part::kListing).watch());
}

}  // namespace

double relaxation_work(const Run& run) {
  return std::max(effort::kRelaxation * usual_work(run.problem()), effort::kMoment);
}

void begin_afresh(Run& run, Search& search) {
  const double work = relaxation_work(run);
  search.begin({work, is_in_reach(run.problem()) ? effort::kRootBeforeQuickProof : work},
               time_part::kRelaxation);
}

void follow_prices(Run& run, Search& search, double packing) {
  search.follow_relaxation(packing * usual_work(run.problem()), Budget(run, time_part::kDive));
  bound_admission(run, search);
  // The count comes first: a cooling keeps it, and seldom adds to it.
  if (auto fuller = admit_more(run, effort::kOneMoreUser * usual_work(run.problem()),
                               Budget(run, time_part::kMoreUsers))) {
    search.go_on_from_packing(std::move(*fuller));
  }
}

void bound_admission(Run& run, Search& search) {
  search.bound_admission(std::max(usual_work(run.problem()), effort::kMoment),
                         Budget(run, time_part::kAdmission));
}

bool is_in_reach(const Problem& problem) {
  return is_small(problem) && largest_slice(problem) <= sizes::kUsersInProvableSlice;
}

bool may_stop_short(const Run& run) {
  return run.options().time_limit || run.options().gap;
}

bool wants_proof(const Run& run) {
  return run.options().method != Method::search;
}

void refuse_hopeless_proof(Run& run) {
  if (wants_proof(run) && !may_stop_short(run) && !is_provable(run) && !run.interrupted()) {
    throw InputError(fmt::format(
        "{} users in one slice are too many to prove an optimum on this network (the limit is "
        "{}); use the method search, or give a time limit or a gap",
        largest_slice(run.problem()), sizes::kUsersInLargeSlice));
  }
}

void go_on(Run& run, Search& search) {
  if (!wants_proof(run)) {
    improve(run, search);
  } else if (!may_stop_short(run) || run.gap_closed() || is_provable(run)) {
    prove(run, search);
  } else {
    run.note(
        "the instance is too large for a proof in this run, so the plan and bound are those of "
        "search");
    improve(run, search);
  }
  bound_admission(run, search);
}

bool is_small(const Problem& problem) {
  return largest_slice(problem) <= sizes::kUsersInSmallSlice &&
         problem.user_count() <= sizes::kUsersInSmallProblem;
}

void optimise(Run& run) {
  refuse_hopeless_proof(run);
  Search search(run);
  begin_afresh(run, search);
  follow_prices(run, search, effort::kPacking);
  go_on(run, search);
}

void bound_plan(Run& run, Experience& experience) {
  Run bounding(run, run.problem(), 1);
  Search search(bounding);
  search.start_from(run.best());
  search.find_prices({sizes::kSlackForChange, relaxation_work(run)}, Budget(bounding, 1));
  run.prove(bounding.bound());
  experience.root.lp = search.root_lp();
}

std::size_t limit_count(Run& run) {
  const Problem& problem = run.problem();
  if (run.score().accepted == problem.user_count()) {
    return problem.users.size();
  }
  int most = most_admitted(run, effort::kMoment, Budget(run, 1));
  if (most > run.score().accepted && is_small(problem)) {
    const Problem counting = counting_problem(problem);
    Run proof(run, counting, 1);
    proof.offer(run.best());
    proof.accept_gap(0);
    proof.count_in_whole_steps();
    Decomposition(proof).advance(Budget(proof, 1), effort::kShortProof);
    most = proof.bound() < most ? whole_users(proof.bound()) : most;
  }
  return most;
}

}  // namespace jsrin

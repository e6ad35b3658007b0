#include "solvers/methods.hpp"

#include <fmt/format.h>

#include <utility>

#include "indexed/derived.hpp"
#include "jsrin/error.hpp"
#include "ledger/awake_set.hpp"
#include "run/optional_step.hpp"
#include "solvers/admission/count_proof.hpp"
#include "solvers/bound/count_bound.hpp"
#include "solvers/exact/decomposition.hpp"
#include "solvers/formulations/milp_methods.hpp"
#include "solvers/search/polish.hpp"
#include "solvers/search/search.hpp"
#include "solvers/steps.hpp"
#include "solvers/tuning.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// Without a time limit or a gap, awake sets are searched only until this gap.
constexpr double kUsualGap = 0.0025;
/// A gap that is still wider than this after the usual effort gets as much again.
constexpr double kWideGap = 0.01;
/// Of the energy: far inside what an optimal plan may lose.
constexpr double kLossForWholeServers = kOptimalGap / 10;

/// The decomposition gains by taking slices apart. With one slice, what it does not prove soon is
/// better left to the MILP's cuts. Servers that several slices fill are beyond it, and it has no
/// cuts for what stages need.
bool suits_milp(Run& run) {
  const Problem& problem = run.problem();
  const auto busy_groups = std::ranges::count_if(
      problem.groups(), [](const Problem::Slice& group) { return !group.users.empty(); });
  const bool is_weak = (busy_groups <= 1 && waking_weighs(run.score())) ||
                       (problem.group_count() > 1 && problem.has_servers()) ||
                       (problem.kind_count() > 0 && run.regime().is_in_reach);
  return is_weak && route_model_fits(problem, run.watch()) && uses(Mechanism::milp_handover);
}

/// Only branch and price goes on from what may be called optimal to the last digits.
bool is_proven(const Run& run) {
  return run.optimal() && !run.options().gap && !run.regime().is_small;
}

/// Rounds that are each twice as long as the last.
void search_for_gap(Run& run, Search& search, std::optional<Decomposition>& decomposition) {
  for (int round = 1; round <= effort::kRoundsForGap && !run.finished(); ++round) {
    const double effort = usual_effort(run.problem()) * (1 << round);
    search.search_awake_sets(effort, 0, Budget(run, time_part::kAwakeSets));
    search.anneal({search.usual_heat(), effort}, Budget(run, time_part::kRoundForGap));
    if (decomposition) {
      decomposition->advance(Budget(run, time_part::kRoundForGap),
                             effort::kMoreProofForGap * decomposition->effort());
    }
  }
  if (!run.finished()) {
    run.note("the gap asked for was not reached; with a time limit the search goes on for longer");
  }
}

/// The proof of a small problem often finds the best plan sooner than a full cooling does, so that
/// waits until the proof turns out to be long.
void decompose(Run& run, Search& search) {
  const double usual = usual_effort(run.problem());
  const bool cools_late = run.regime().is_small && uses(Mechanism::early_proof);
  search.anneal({search.usual_heat(), cools_late ? effort::kBeforeQuickProof * usual : usual,
                 !run.regime().is_in_reach},
                Budget(run, time_part::kFirstCooling));
  if (!run.regime().is_decomposable || run.finished()) {
    return;
  }
  const bool hands_over = suits_milp(run);
  Decomposition decomposition(run);
  decomposition.advance(Budget(run, time_part::kQuickProof),
                        hands_over ? effort::kProofBeforeMilp : effort::kQuickProof);
  if (cools_late && !decomposition.exhausted()) {
    search.anneal({search.usual_heat(), usual}, Budget(run, time_part::kFirstCooling));
  }
  if (!hands_over) {
    decomposition.advance(Budget(run, 1), kInfinity);
  }
}

/// Of the usual effort.
double cooling_part(const Run& run, bool has_tried_shares) {
  if (!waking_weighs(run.score())) {
    return has_tried_shares ? effort::kCoolingAfterSearch : effort::kCooling;
  }
  const bool is_near = run.gap_at(run.bound() - run.score().objective()) <= kUsualGap;
  return is_near ? effort::kCoolingNearBound : effort::kCoolingAfterSearch;
}

void search_sets(Run& run, Search& search) {
  const bool timed = run.options().time_limit.has_value();
  search.finish_relaxation(Budget(run, time_part::kLateRelaxation));
  const double effort =
      timed ? kInfinity
            : std::max(effort::kAwakeSets * usual_effort(run.problem()), effort::kMoment);
  const double enough_gap = may_stop_short(run) ? 0 : kUsualGap;
  search.search_awake_sets(effort, enough_gap, Budget(run, time_part::kAwakeSets));
  if (enough_gap > 0 && waking_weighs(run.score())) {
    take_optional_step(Mechanism::wide_gap_sets, run, [&] {
      search.search_awake_sets(effort, kWideGap, Budget(run, time_part::kAwakeSets));
    });
  }
}

void prove(Run& run, Search& search) {
  const double usual = usual_effort(run.problem());
  const double sets = search.can_bound_awake_sets() && waking_weighs(run.score()) &&
                              uses(Mechanism::long_waking_tree)
                          ? effort::kAwakeSetsForProof
                          : effort::kAwakeSets;
  search.search_awake_sets(sets * usual, 0, Budget(run, time_part::kAwakeSets));
  if (is_proven(run)) {
    return;
  }
  decompose(run, search);
  if (!run.finished() && !run.optimal()) {
    solve_route_model(run);
  }
  if (!run.finished() && !run.optimal()) {
    run.note("the proof could not be finished, so the plan may not be the best");
    if (run.options().time_limit) {
      search.anneal_to_the_end(search.usual_heat());
    }
  }
}

/// An LP's plan fills servers into the checker's margin, which gains next to nothing and leaves odd
/// amounts.
void keep_to_whole_servers(Run& run) {
  const Problem& problem = run.problem();
  const AwakeSet awake(problem, run.best());
  for (int node = 0; node < problem.node_count(); ++node) {
    const Capacity& row = problem.capacities[node];
    if (row.has_servers() && !within(awake.load(node), row.size_of(awake.servers(node)))) {
      Solution solution = run.best();
      polish(problem, Budget(run, 1), solution, kLossForWholeServers);
      run.impose(std::move(solution));
      return;
    }
  }
}

bool is_provable(Run& run) {
  return run.regime().is_decomposable ||
         route_model_fits(run.problem(), Budget(run, time_part::kListing).watch());
}

}  // namespace

double relaxation_effort(const Run& run) {
  return std::max(effort::kRelaxation * usual_effort(run.problem()), effort::kMoment);
}

void begin_afresh(Run& run, Search& search) {
  search.begin(relaxation_effort(run), time_part::kRelaxation);
  search.tighten_root(effort::kCutsets * usual_effort(run.problem()),
                      Budget(run, time_part::kCutsets));
}

bool may_stop_short(const Run& run) {
  return run.options().time_limit || run.options().gap;
}

bool wants_proof(const Run& run) {
  return run.options().method != Method::search;
}

void refuse_hopeless_proof(Run& run) {
  if (wants_proof(run) && !may_stop_short(run) && !is_provable(run) && !run.interrupted()) {
    const std::string cause =
        run.regime().fits_trees
            ? fmt::format(
                  "{} users {} are too many to prove an optimum on this network (the limit is {})",
                  run.regime().users_in_tree,
                  run.problem().shares_locally() ? "under local sharing" : "in one slice",
                  kMostUsersInTree)
            : fmt::format(
                  "{} slices under local sharing are too many to prove an optimum on this network "
                  "(the limit is {})",
                  run.problem().slice_count(), kMostSlicesInTree);
    throw InputError(cause + "; use the method search, or give a time limit or a gap");
  }
}

void improve(Run& run, Search& search) {
  const SolveOptions& options = run.options();
  const bool timed = options.time_limit.has_value();
  const bool small = run.regime().is_small;
  const double usual = usual_effort(run.problem());
  if (options.gap) {
    take_optional_step(Mechanism::gap_glance, run, [&] {
      search.anneal({search.usual_heat(), effort::kGlanceForGap * usual},
                    Budget(run, time_part::kGlanceForGap));
    });
  }
  plan_small_rooms(run, search);
  // The sets that the LP proposes would not admit as many users as had to be packed.
  if (!(run.regime().has_small_slices && waking_weighs(run.score()) && search.is_packed())) {
    search_sets(run, search);
  }
  if (is_proven(run)) {
    return;
  }
  const bool has_tried_shares =
      search.try_shares(effort::kShareTrials * usual, Budget(run, time_part::kShareTrials));
  // With little time, one slow cooling beats two quick ones.
  if (small || time_part::kFirstCooling * run.seconds_left() > usual / kEffortPerSecond) {
    search.anneal(
        {search.usual_heat(), small ? usual : cooling_part(run, has_tried_shares) * usual},
        Budget(run, time_part::kFirstCooling));
  }
  search.pack_resources(timed ? kInfinity : usual, Budget(run, time_part::kPackingResources));

  std::optional<Decomposition> decomposition;
  if (small && !run.finished()) {
    const Budget budget(
        run, run.regime().is_in_reach ? time_part::kProofInReach : time_part::kProofOutOfReach);
    take_optional_step(Mechanism::short_proof, run, [&] {
      decomposition.emplace(run).advance(budget, timed ? kInfinity : usual + effort::kShortProof);
    });
  }
  if (timed) {
    search.anneal_to_the_end(search.usual_heat());
  } else if (options.gap) {
    search_for_gap(run, search, decomposition);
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
  if (run.problem().has_servers()) {
    keep_to_whole_servers(run);
  }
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
  search.find_prices({kSlackForChange, relaxation_effort(run)}, Budget(bounding, 1));
  run.prove(bounding.bound());
  experience.root.lp = search.root_lp();
}

std::size_t limit_count(Run& run) {
  const Problem& problem = run.problem();
  if (run.score().accepted == problem.user_count()) {
    return problem.users.size();
  }
  const Budget budget(run, 1);
  int most = CountRelaxation(run, budget).most_admitted(effort::kMoment, budget);
  if (most > run.score().accepted && run.regime().is_small) {
    most = branch_on_count(run, counting_problem(problem), run.best(), {0, most},
                           effort::kShortProof, budget)
               .most;
  }
  return most;
}

}  // namespace jsrin

// The steps from the relaxation to a plan with as many users as can be found.
#include <algorithm>
#include <optional>
#include <utility>

#include "indexed/derived.hpp"
#include "solvers/admission/count_proof.hpp"
#include "solvers/admission/more_users.hpp"
#include "solvers/steps.hpp"
#include "solvers/tuning.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

double admission_effort(const Run& run) {
  return std::max(usual_effort(run.problem()), effort::kMoment);
}

/// Plans the problem at a discount, which bounds the run and guides its search. Returns the plan
/// if it has fewer users than the run's.
std::optional<Solution> plan_at_discount(Run& run, Search& search) {
  const MechanismCall call(Mechanism::discounted_guide);
  Discounted discounted(run, kUsualEnergiesKept);
  Run relieved(run, *discounted.kept.problem, time_part::kDiscounted);
  Search guide(relieved);
  begin_afresh(relieved, guide);
  guide.follow_relaxation(effort::kPacking * usual_effort(run.problem()),
                          Budget(relieved, time_part::kDive));
  improve(relieved, guide);
  run.prove_most_admitted(run.problem().user_count());
  run.prove_discounted({discounted.discount, relieved.bound()});
  run.offer(relieved.best());
  search.take_guidance(guide, std::move(discounted));
  return relieved.score().accepted < run.score().accepted ? std::optional(relieved.best())
                                                          : std::nullopt;
}

/// Limits the count. Returns whether it has found a plan with more users.
bool count_slice_by_slice(Run& run, Search& search) {
  MechanismCall call(Mechanism::slice_counts);
  if (!call) {
    return false;
  }
  const Problem& problem = run.problem();
  CountProof proof = branch_on_count(run, counting_problem(problem), run.best(),
                                     {0, run.most_admitted().value_or(problem.user_count())},
                                     effort::kSliceCounts * usual_effort(problem),
                                     Budget(run, time_part::kSliceCounts));
  run.prove_most_admitted(proof.most);
  if (score_of(problem, proof.fullest).accepted <= run.score().accepted) {
    return false;
  }
  search.go_on_from_packing(std::move(proof.fullest));
  return call.gains();
}

/// Seeks more users than the run's plan has. A plan that is `behind` it is the better start, since
/// it has far less energy.
void fill_up(Run& run, Search& search, std::optional<Solution> behind, double time) {
  const Problem& problem = run.problem();
  const int accepted = run.score().accepted;
  if (accepted == problem.user_count() || run.finished() || !puts_count_first(run) ||
      (run.regime().has_small_slices && count_slice_by_slice(run, search))) {
    return;
  }
  search.admission().limit_count(admission_effort(run), Budget(run, time_part::kAdmission));
  const int fewest = behind ? accepted : accepted + 1;
  if (!behind && run.most_admitted() <= accepted) {
    return;
  }
  const Budget budget(run, time);
  Solution fuller = admit_more(run, search, std::move(behind).value_or(run.best()),
                               effort::kOneMoreUser * usual_effort(problem), budget);
  if (score_of(problem, fuller).accepted >= fewest) {
    search.go_on_from_packing(std::move(fuller));
  }
}

}  // namespace

void follow_prices(Run& run, Search& search, double packing) {
  const double usual = usual_effort(run.problem());
  const bool is_guided = packing > 0 && search.needs_discount() && !run.finished();
  std::optional<Solution> behind;
  if (is_guided) {
    behind = plan_at_discount(run, search);
  } else {
    search.follow_relaxation(packing * usual, Budget(run, time_part::kDive));
  }
  search.clear_ways(effort::kOneMoreUser * usual, Budget(run, time_part::kMoreUsers));
  // The count comes first: a cooling keeps it, and seldom adds to it.
  fill_up(run, search, std::move(behind),
          is_guided ? time_part::kLastUsers : time_part::kMoreUsers);
  if (is_guided) {
    search.admission().limit_count(relaxation_effort(run), Budget(run, time_part::kLastCount));
  }
  bound_admission(run, search);
}

void bound_admission(Run& run, Search& search) {
  search.admission().prove(admission_effort(run), Budget(run, time_part::kAdmission));
}

}  // namespace jsrin

#include <algorithm>

#include "solvers/methods.hpp"
#include "solvers/replan/replanner.hpp"
#include "solvers/steps.hpp"
#include "solvers/tuning.hpp"

namespace jsrin {
namespace {

/// If the relaxation ends further than this part of the energy from solved, the user is told.
constexpr double kSlackWorthANote = 0.01;
/// Until this part of the users has changed, moves keep up with it.
constexpr double kLeastChangeForFreshPlan = 0.03;
/// Once the gap has grown by this, other nodes may be better awake than moves can find.
constexpr double kDriftForFreshPlan = 0.025;
/// The dive for a fresh plan keeps the awake nodes that the LP has this far awake: it is quicker,
/// and fewer users move.
constexpr double kLeastKeptAwake = 0.15;

double certified_gap(const Run& run) {
  return run.gap_at(run.bound() - run.score().objective());
}

/// Two searches take turns. The plain one knows no change costs: it gives the bound, the prices and
/// now and then a fresh plan to come near. The replanner weighs the costs, and gives the plan.
class Replanning {
 public:
  Replanning(Run& run, Experience& experience)
      : run_(run),
        experience_(experience),
        usual_(usual_effort(run.problem())),
        seeks_proof_(wants_proof(run) || run.regime().is_in_reach),
        is_thorough_(seeks_proof_ || may_stop_short(run)),
        replanner_(run),
        plain_run_(run, run.problem(),
                   replanner_.has_costs() ? time_part::kWithoutCosts : time_part::kAllButApproach),
        plain_(plain_run_) {}

  void run() {
    replanner_.repair(Budget(replanner_.costed_run(), time_part::kRepair));
    experience_.change += replanner_.change();
    if (is_thorough_ && replanner_.is_upset()) {
      start_over();
    } else {
      follow_change();
    }
    const bool looks_afresh = is_thorough_ || is_stale();
    if (looks_afresh) {
      look_afresh();
    }
    if (seeks_proof_ && replanner_.has_costs() && !replanner_.costed_run().finished()) {
      prove_at_costs();
    } else if (run_.options().time_limit) {
      replanner_.use_up();
    }
    // What is left of the gap after a fresh look is the price of staying put, and of the bound.
    const double gap = certified_gap(run_);
    experience_.settled_gap = looks_afresh ? gap : std::min(gap, settled_gap().value_or(gap));
    experience_.change = looks_afresh ? 0 : experience_.change;
  }

 private:
  [[nodiscard]] std::optional<double> settled_gap() const {
    return experience_.settled_gap ? experience_.settled_gap : run_.options().start.value().gap;
  }

  [[nodiscard]] double bound_effort() const {
    const double least = experience_.root.lp ? effort::kWarmBound : effort::kBoundForChange;
    return is_thorough_ ? relaxation_effort(run_) : std::max(usual_ * replanner_.change(), least);
  }

  void start_over() {
    begin_afresh(plain_run_, plain_);
    experience_.root.lp = plain_.root_lp();
    plain_run_.offer(replanner_.costed_run().best());
  }

  /// The bound and a search, each with effort in proportion to the change.
  void follow_change() {
    Run& costed_run = replanner_.costed_run();
    plain_.start_from(costed_run.best());
    plain_.find_prices({kSlackForChange, bound_effort()},
                       Budget(plain_run_, time_part::kRelaxationForChange), experience_.root.get());
    if (!is_thorough_ && !experience_.root.lp && plain_.root_slack() > kSlackWorthANote) {
      run_.note("the bound was cut short for so small a change; a time limit or a gap tightens it");
    }
    experience_.root.lp = plain_.root_lp();
    replanner_.learn_from(plain_run_, plain_);
    replanner_.settle(usual_ * std::max(replanner_.change(), effort::kLeastSettling),
                      Budget(costed_run, time_part::kRepair));
    plain_run_.offer(costed_run.best());
    bound_admission(plain_run_, plain_);
    replanner_.learn_from(plain_run_, plain_);
  }

  /// Whether a plan made afresh may have much to teach.
  [[nodiscard]] bool is_stale() const {
    const int accepted = plain_run_.score().accepted;
    const std::optional<double> settled = settled_gap();
    return !settled || accepted < plain_run_.most_admitted().value_or(accepted) ||
           (experience_.change >= kLeastChangeForFreshPlan &&
            certified_gap(plain_run_) > *settled + kDriftForFreshPlan);
  }

  void look_afresh() {
    const Score before = score_of(run_.problem(), replanner_.costed_run().best());
    if (is_thorough_) {
      follow_prices(plain_run_, plain_, effort::kPacking);
      go_on(plain_run_, plain_);
    } else {
      plain_.keep_awake(kLeastKeptAwake);
      follow_prices(plain_run_, plain_, 0);
    }
    replanner_.learn_from(plain_run_, plain_);
    for (const std::string& note : plain_run_.notes()) {
      run_.note(note);
    }
    if (plain_run_.score().gain_over(before) > kLeastGain) {
      const double effort = usual_ * (is_thorough_ ? effort::kApproach : effort::kQuickApproach);
      replanner_.approach(plain_run_.best(), effort, is_thorough_,
                          Budget(run_, time_part::kApproach));
    }
  }

  void prove_at_costs() {
    Run& costed_run = replanner_.costed_run();
    Search& search = replanner_.costed_search();
    search.start_from(costed_run.best());
    search.find_prices({kSlackForChange, effort::kMoment},
                       Budget(costed_run, time_part::kRelaxation));
    go_on(costed_run, search);
    replanner_.publish();
    if (costed_run.optimal() && !run_.optimal()) {
      run_.note("no plan is better once the costs of changes are counted");
    } else if (wants_proof(run_) && !costed_run.optimal()) {
      run_.note("the plan is not proven the best once the costs of changes are counted");
    }
  }

  Run& run_;
  Experience& experience_;
  double usual_;
  bool seeks_proof_;
  bool is_thorough_;  ///< else the effort is in proportion to the change
  Replanner replanner_;
  Run plain_run_;
  Search plain_;
};

}  // namespace

void replan(Run& run, Experience& experience) {
  refuse_hopeless_proof(run);
  Replanning(run, experience).run();
}

}  // namespace jsrin

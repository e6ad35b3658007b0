#include "solvers/search/cooling.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/search/polish.hpp"
#include "solvers/search/regions.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// A smaller region would have too many users on its border.
constexpr int kLeastNodesPerRegion = 20;
/// In typical users' energies.
constexpr double kHottest = 0.9;
constexpr double kColdestOverHottest = 0.025;
/// A stage this long makes an LP after it cheap by comparison.
constexpr double kEffortPerUserToPolish = 1e5;
constexpr int kMovesBetweenClockReads = 8;
/// A stage begins by going through all users and the network, which must stay a small part of it.
constexpr double kStageEffortPerUser = 2000;
constexpr double kStageOverheadInUsers = 100;
constexpr double kStageEffortPerPlace = 200;
constexpr int kFewestStages = 3;
constexpr int kMostStages = 100;
constexpr int kStagesBetweenOffers = 5;
/// The last stage ends at this part of the budget, which leaves time for the LP.
constexpr double kLastStageEnd = 0.99;

}  // namespace

Cooling::Cooling(Run& run, const Workers& workers, Random random)
    : run_(&run),
      workers_(&workers),
      random_(random),
      by_regions_(workers.count() > 1 && run.regime().suits_regions &&
                  uses(Mechanism::thread_regions)) {
  int count = workers.count();
  if (by_regions_) {
    count = std::min(count, run.problem().node_count() / kLeastNodesPerRegion);
  }
  annealers_.reserve(count);
  for (int index = 0; index < count; ++index) {
    annealers_.emplace_back(run.problem(), Random(random_.bits()));
  }
}

void Cooling::run_stage(const Stage& stage, Guide& guide, const Budget& budget) {
  const int count = static_cast<int>(annealers_.size());
  const std::vector<int> regions =
      by_regions_ ? draw_regions(run_->problem(), count, random_) : std::vector<int>();
  workers_->run(count, [&](int index, int /*worker*/) {
    annealers_[index].attach(solutions_[by_regions_ ? 0 : index], {regions, index},
                             stage.schedule.focus, stage.schedule.pressing);
  });
  const Score before = kAudits && by_regions_ ? score_of(run_->problem(), solutions_[0]) : Score{};
  guide.follow(annealers_.front().ledger(), budget.watch());
  workers_->run(count, [&](int index, int /*worker*/) {
    Annealer& annealer = annealers_[index];
    const double end = annealer.effort() + stage.effort;
    while (annealer.effort() < end && budget.used() < stage.end && !run_->out_of_time() &&
           !annealer.is_done()) {
      for (int move = 0; move < kMovesBetweenClockReads; ++move) {
        annealer.step(guide, stage.temperature);
      }
    }
  });
  // No thread sees the whole solution, so the moves of regions are audited together.
  if (kAudits && by_regions_) {
    double predicted = 0;
    for (const Annealer& annealer : annealers_) {
      predicted += annealer.change();
    }
    audit_change(run_->problem(), before, predicted, solutions_[0]);
  }
}

void Cooling::choose_winner(bool polished, const Budget& budget) {
  std::vector<double> objectives(solutions_.size());
  workers_->run(static_cast<int>(solutions_.size()), [&](int index, int /*worker*/) {
    if (polished) {
      polish(run_->problem(), budget, solutions_[index]);
    }
    if (solutions_.size() > 1) {
      const std::optional<Score> score = score_if_feasible(run_->problem(), solutions_[index]);
      objectives[index] = score ? score->objective() : -kInfinity;
    }
  });
  const Solution& winner = solutions_[std::ranges::max_element(objectives) - objectives.begin()];
  for (Solution& solution : solutions_) {
    solution = winner;
  }
}

double Cooling::hottest_for(const Solution& solution) const {
  const Problem& problem = run_->problem();
  const Score score = score_of(problem, solution);
  const double typical_energy = score.energy > 0 ? score.energy / score.accepted : 1;
  // Where many users share a node, they make fine steps, and heat would only blur a good start.
  const double crowd =
      static_cast<double>(problem.user_count()) / problem.node_count() / problem.slice_count();
  return typical_energy * kHottest / (1 + crowd);
}

Solution Cooling::run(Solution solution, std::shared_ptr<const Advice> advice, Schedule schedule,
                      const Budget& budget, const std::function<void(const Solution&)>& offer) {
  if (budget.spent()) {
    return solution;
  }
  const Problem& problem = run_->problem();
  const double hottest = schedule.heat * hottest_for(solution);
  Guide guide(problem, std::move(advice));
  solutions_.resize(by_regions_ ? 1 : annealers_.size());
  std::fill(solutions_.begin() + 1, solutions_.end(), solution);
  solutions_.front() = std::move(solution);

  const double expected_effort = std::min(schedule.effort, kEffortPerSecond * budget.seconds());
  const double users = kStageOverheadInUsers + problem.user_count();
  const double places =
      problem.slice_count() * static_cast<double>(problem.node_count() + problem.link_count());
  const double least_stage_effort = kStageEffortPerUser * users + kStageEffortPerPlace * places;
  const int stages = static_cast<int>(
      std::clamp<double>(expected_effort / least_stage_effort, kFewestStages, kMostStages));
  const bool polish_often = expected_effort / stages > kEffortPerUserToPolish * users;
  for (int stage = 1; stage <= stages && !(offer && run_->gap_closed()); ++stage) {
    const double progress = static_cast<double>(stage) / stages;
    const bool last = stage == stages || budget.spent();
    const double temperature = last ? 0 : hottest * std::pow(kColdestOverHottest, progress);
    if (!budget.spent()) {
      run_stage({schedule.effort / stages, temperature, kLastStageEnd * progress, schedule}, guide,
                budget);
    }
    choose_winner(schedule.polished && (last || (!by_regions_ && polish_often)), Budget(*run_, 1));
    if (offer &&
        (last || !by_regions_ || run_->options().gap || stage % kStagesBetweenOffers == 0)) {
      offer(solutions_.front());
    }
    if (last || (!offer && !by_regions_ && annealers_.front().is_done())) {
      break;
    }
  }
  return std::move(solutions_.front());
}

}  // namespace jsrin

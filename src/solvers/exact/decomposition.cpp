#include "solvers/exact/decomposition.hpp"

#include <algorithm>

#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// Deciding a node early pays if its activation weighs like the gap that the LPs leave.
constexpr double kHeavyPartOfEnergy = 0.01;
/// See Leaf::is_wide.
constexpr double kWidePart = 0.04;
/// Cuts hold up to the top of a range, so they say nothing of a packing whose spare room is less
/// than the range's width. Under overload all packings are that tight.
constexpr double kWidePartIfOverloaded = 0.015;
/// Proofs that end before this effort are quickest with wide ranges, under overload too.
constexpr double kEffortOfQuickProof = 1e8;

/// A dive takes a round for each group, and divides the shares in each. With many groups it waits
/// so many expansions for each pair of them, or it would be under way all the time.
constexpr std::size_t kExpansionsPerPairBetweenDives = 4;
/// A round plays the cases in this top part of the gap, up to a number that keeps the cores busy.
constexpr double kPlayedPartOfGap = 0.5;
constexpr std::size_t kCasesPerRound = 16;
/// It may play one more for each so many that are open, which keeps their ranking in proportion.
constexpr std::size_t kOpenCasesPerExtra = 16;
/// Effort for a case in a round, at about a nanosecond each.
constexpr double kEffortPerCase = 50'000;
constexpr double kEffortPerLeaf = 1000;
/// Dividing the shares counts only among many groups.
constexpr double kEffortPerPair = 20;
/// The caps on memory (docs/search.md).
constexpr std::size_t kMostBytesOfStarts = 150'000'000;
constexpr std::size_t kMostBytesOfTrees = 600'000'000;
/// Counting memory goes over all leaves, so it waits until this many more have been expanded.
constexpr std::size_t kStepsBetweenCounts = 256;
/// It waits one step more for each so many cases. A new case is a step for each so many nodes.
constexpr std::size_t kCasesPerStepOfWaiting = 8;
constexpr std::size_t kCopiedNodesPerStep = 16;

}  // namespace

Decomposition::Decomposition(Run& run, std::optional<Rigour> rigour)
    : run_(&run), fixed_rigour_(rigour), brancher_(run.problem()) {
  if (!run.regime().fits_trees) {
    return;
  }
  for (int worker = 0; worker < run.workers().count(); ++worker) {
    expanders_.emplace_back(run, brancher_);
  }
  cases_.push_back(std::make_unique<WakingCase>(run.problem(),
                                                kHeavyPartOfEnergy * run.score().energy,
                                                run.watch(), run.counts_in_whole_steps()));
  if (run.counts_in_whole_steps()) {
    cases_.front()->learn_from(run.best());
  }
}

double Decomposition::effort() const {
  double total = overhead_;
  for (const LeafExpander& expander : expanders_) {
    total += expander.effort();
  }
  return total;
}

void Decomposition::advance(const Budget& budget, double effort_limit) {
  while (!cases_.empty() && !run_->gap_closed() && !budget.spent() && effort() < effort_limit) {
    play_round(budget);
    retire_closed_cases();
    limit_memory();
  }
}

Decomposition::Cases Decomposition::most_promising() const {
  Cases cases;
  cases.reserve(cases_.size());
  for (const auto& open : cases_) {
    cases.push_back(open.get());
  }
  const std::size_t most =
      std::min(cases.size(), kCasesPerRound + cases.size() / kOpenCasesPerExtra);
  const auto end = cases.begin() + static_cast<std::ptrdiff_t>(most);
  std::ranges::partial_sort(cases, end, std::greater{}, &WakingCase::bound);
  cases.erase(end, cases.end());
  const double top = cases.front()->bound();
  const double level = top - kPlayedPartOfGap * (top - run_->floor());
  std::erase_if(cases, [&](const WakingCase* open) { return open->bound() < level; });
  return cases;
}

Rigour Decomposition::choose_rigour() const {
  const bool is_narrow = is_overloaded(run_->score()) && effort() > kEffortOfQuickProof &&
                         uses(Mechanism::narrow_ranges);
  Rigour rigour{.wide_part = is_narrow ? kWidePartIfOverloaded : kWidePart};
  const auto groups = static_cast<std::size_t>(run_->problem().group_count());
  rigour.expansions_between_dives =
      std::max(rigour.expansions_between_dives, kExpansionsPerPairBetweenDives * groups * groups);
  return rigour;
}

void Decomposition::play_round(const Budget& budget) {
  const Cases cases = most_promising();
  const int count = static_cast<int>(cases.size());
  const double objective = run_->floor();
  const double cutoff = run_->cutoff();
  const Rigour rigour = fixed_rigour_.value_or(choose_rigour());

  std::vector<std::vector<Expansion>> steps(count);
  std::vector<std::vector<std::unique_ptr<WakingCase>>> offspring(count);
  std::vector<std::size_t> leaves(count);
  run_->workers().run(count, [&](int index, int /*worker*/) {
    WakingCase& open = *cases[index];
    open.set_rigour(rigour);
    leaves[index] = open.leaf_count();
    open.survey(objective, cutoff, run_->workers());
    if (!open.stopped() && open.bound() > cutoff &&
        !open.decide_early(objective, offspring[index])) {
      steps[index] = open.take_steps(objective, cutoff, run_->workers());
      if (steps[index].empty()) {
        open.decide_for_plans(offspring[index]);
      }
    }
  });

  std::vector<Expansion*> tasks;
  for (int index = 0; index < count; ++index) {
    overhead_ += kEffortPerCase + kEffortPerLeaf * static_cast<double>(leaves[index]);
    if (run_->regime().has_small_slices) {
      overhead_ += kEffortPerPair * static_cast<double>(cases[index]->pairs_surveyed());
    }
    for (Expansion& step : steps[index]) {
      tasks.push_back(&step);
    }
  }
  // A dive takes longest, so the other cores have something to do while it runs.
  std::stable_partition(tasks.begin(), tasks.end(),
                        [](const Expansion* task) { return task->is_dive; });
  run_->workers().run(static_cast<int>(tasks.size()), [&](int task, int worker) {
    expanders_[worker].expand(*tasks[task], budget);
  });

  for (int index = 0; index < count; ++index) {
    WakingCase& open = *cases[index];
    for (Expansion& step : steps[index]) {
      open.absorb(step);
      if (step.observation) {
        brancher_.learn(*step.observation);
      }
    }
    if (auto solution = open.combine_plans(run_->floor())) {
      run_->offer(std::move(*solution));
    }
    if (steps[index].empty() && offspring[index].empty() && run_->cutoff() == cutoff) {
      open.count_idle_round();
    }
    steps_since_count_ += steps[index].size() + offspring[index].size() *
                                                    run_->problem().nodes.size() /
                                                    kCopiedNodesPerStep;
    std::ranges::move(offspring[index], std::back_inserter(cases_));
  }
}

void Decomposition::retire_closed_cases() {
  double bound = run_->floor();
  std::erase_if(cases_, [&](const std::unique_ptr<WakingCase>& open) {
    const bool closed = open->bound() <= run_->cutoff() || open->given_up();
    retired_bound_ =
        std::max({retired_bound_, open->dropped(), closed ? open->bound() : -kInfinity});
    bound = std::max(bound, open->bound());
    return closed;
  });
  run_->prove(std::max(bound, retired_bound_));
}

void Decomposition::limit_memory() {
  if (steps_since_count_ < kStepsBetweenCounts + cases_.size() / kCasesPerStepOfWaiting) {
    return;
  }
  steps_since_count_ = 0;
  GroupTree::Memory memory;
  for (const auto& open : cases_) {
    memory.add(open->memory());
  }
  if (memory.needed > kMostBytesOfTrees) {
    run_->note("the proof was given up when its search tree outgrew the memory set aside for it");
    cases_.clear();
  } else if (memory.starts > kMostBytesOfStarts) {
    // Leaves grow more numerous toward the best objective, so this keeps less than its part.
    const double objective = run_->floor();
    const double kept =
        static_cast<double>(kMostBytesOfStarts) / static_cast<double>(memory.starts);
    for (const auto& open : cases_) {
      open->forget_starts_below(run_->bound() - kept * (run_->bound() - objective));
    }
  }
}

}  // namespace jsrin

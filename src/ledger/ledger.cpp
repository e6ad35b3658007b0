#include "ledger/ledger.hpp"

#include <cmath>

namespace jsrin {

Ledger::Ledger(const Problem& problem, Solution& solution)
    : problem_(&problem),
      solution_(&solution),
      pools_(std::make_unique<PoolLoads>(no_pool_loads(problem))),
      awake_(problem) {
  rooms_.reserve(problem.slices.size());
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    rooms_.emplace_back(problem, slice, 0, pools_.get());
  }
  recount();
}

void Ledger::recount() {
  std::ranges::fill(*pools_, 0);
  for (int slice = 0; slice < problem_->slice_count(); ++slice) {
    rooms_[slice].clear();
    rooms_[slice].set_share(solution_->shares[slice]);
  }
  awake_ = AwakeSet(*problem_);
  for (int user = 0; user < problem_->user_count(); ++user) {
    rooms_[problem_->users[user].slice].book(problem_->users[user], route(user));
    awake_.add(problem_->users[user], route(user));
  }
}

bool Ledger::matches_recount() const {
  const Ledger fresh(*problem_, *solution_);
  bool matches = awake_ == fresh.awake_;
  for (int slice = 0; slice < problem_->slice_count(); ++slice) {
    // Rounding goes by the largest load that has come and gone.
    double scale = problem_->slices[slice].work + problem_->slices[slice].rate;
    for (const Problem::Kind& kind : problem_->kinds) {
      scale += kind.total;
    }
    scale += problem_->has_link_uses ? std::ranges::max(problem_->most_loads) : 0;
    const auto near = [&](double one, double other) {
      return std::abs(one - other) <= kRounding * scale;
    };
    const Room& kept = rooms_[slice];
    const Room& counted = fresh.rooms_[slice];
    matches = matches && kept.share() == counted.share();
    for (int capacity = 0; capacity < problem_->capacity_count(); ++capacity) {
      matches = matches && near(kept.load(capacity), counted.load(capacity));
    }
  }
  return matches;
}

}  // namespace jsrin

#include "solvers/bound/admission_bounds.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace jsrin {

void AdmissionBounds::take_over(Relaxation root, Discounted discounted) {
  if (!count_ && CountRelaxation::suits_root(*run_)) {
    count_.emplace(*run_, std::move(root));
  }
  discounted_ = std::move(discounted);
}

CountRelaxation& AdmissionBounds::count_relaxation(const Budget& budget) {
  return count_ ? *count_ : count_.emplace(*run_, budget);
}

void AdmissionBounds::limit_count(double effort, const Budget& budget) {
  const std::vector<Problem::User>& users = run_->problem().users;
  if (run_->score().accepted == std::ssize(users)) {
    return;
  }
  run_->prove_most_admitted(
      static_cast<int>(std::ranges::count_if(users, std::mem_fn(&Problem::User::has_path))));
  if (!budget.spent() && run_->most_admitted() > run_->score().accepted) {
    run_->prove_most_admitted(count_relaxation(budget).most_admitted(effort, budget));
  }
}

void AdmissionBounds::prove(double effort, const Budget& budget) {
  if (run_->score().accepted == run_->problem().user_count() || has_proven_) {
    return;
  }
  has_proven_ = !budget.spent();
  if (!count_) {
    limit_count(effort, budget);
  }
  if (has_proven_) {
    prove_most_weight(*run_, effort, budget);
    prove_discounted_bounds(
        *run_, discounted_ ? std::move(*discounted_) : Discounted(*run_, kUsualEnergiesKept),
        effort, budget);
    discounted_.reset();
  }
}

}  // namespace jsrin

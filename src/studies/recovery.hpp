#pragma once

#include <span>
#include <vector>

#include "io/tables/sleepers.hpp"
#include "jsrin/failures.hpp"
#include "solvers/solving.hpp"

namespace jsrin {

/// Throws InputError if the failure names something that the instance does not have.
void require_known_places(const Instance& instance, const Failure& failure);

/// The same network with no capacity on what has failed.
InstanceData under_failure(const Instance& instance, const Failure& failure);

/// Plans again after a failure, from one plan. Threads may share it.
class Recovery {
 public:
  struct Outcome {
    Instance instance;  ///< under the failure
    Plan plan;          ///< has passed the checker
    Verdict verdict;
  };
  /// What is wanted of each plan. Each takes more time than the last.
  enum class Detail { routes, max_accepted, reasons_and_bound };
  /// How to recover.
  struct Manner {
    /// Everything may change, at the options' costs. Else only those who are hit are placed again.
    bool replans = false;
    std::span<const Sleeper> left_asleep;
    bool is_trial = false;  ///< only its routes are wanted
  };

  /// `plan` must stay alive and be valid; for routes alone it may be of more demand. It uses the
  /// options' method, limits and threads for the bounds that hold under every failure.
  Recovery(const Instance& instance, const Plan& plan, const SolveOptions& options, Detail detail);

  /// The users whose route uses what has failed, in the instance's order.
  [[nodiscard]] std::vector<std::size_t> hit_by(const Failure& failure) const;
  /// No plan admits more, under any failure.
  [[nodiscard]] std::size_t most_admitted() const { return most_admitted_; }

  /// What is proven of its plan holds for any plan under the failure, whatever that wakes.
  [[nodiscard]] Outcome recover(const Failure& failure, SolveOptions options,
                                const Manner& manner) const;

 private:
  void note_uses(std::size_t user, const Assignment& assignment);
  void place_hit_users(const Failure& failure, Run& run) const;
  void place_everyone(Run& run) const;
  void inherit_bound(Run& run) const;
  [[nodiscard]] Outcome finish(Run& run, Detail detail, bool is_posed_for_search) const;

  const Plan* plan_;
  Detail detail_;
  std::shared_ptr<const Problem> problem_;
  Solution solution_;
  std::vector<std::vector<std::size_t>> users_on_node_;
  std::vector<std::vector<std::size_t>> users_on_link_;
  std::vector<std::vector<std::size_t>> users_on_resource_;
  double bound_ = kInfinity;
  std::size_t most_admitted_;
  Experience experience_;
};

}  // namespace jsrin

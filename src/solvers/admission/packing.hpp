#pragma once

#include <cstdint>
#include <memory>

#include "run/budget.hpp"
#include "solvers/search/search.hpp"

namespace jsrin {

/// A search for a plan that admits all users of a problem, whatever its energy. It is finished as
/// soon as it has one.
class Packing {
 public:
  /// It shares the run's clock. Each attempt has random numbers of its own.
  Packing(Run& run, const Problem& problem, std::uint64_t attempt = 0);

  /// One cooling around those who are left out, who gain urgency while they wait.
  void press(double effort, const Budget& budget);

  /// The same users and network, with the worths and costs that make them pack well.
  [[nodiscard]] const std::shared_ptr<const Problem>& problem() const { return problem_; }
  [[nodiscard]] Run& run() { return run_; }
  [[nodiscard]] Search& search() { return search_; }

 private:
  std::shared_ptr<const Problem> problem_;
  Run run_;
  Search search_;
};

}  // namespace jsrin

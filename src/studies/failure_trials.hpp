#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string_view>
#include <vector>

#include "jsrin/failures.hpp"
#include "studies/recovery.hpp"

namespace jsrin {

/// Puts one plan to the test. Threads may share it.
class FailureTrials {
 public:
  /// `study` and `options` must stay alive. The verdict is on the study's plan.
  FailureTrials(const Failures& study, const Verdict& verdict, const FailureOptions& options);

  /// Returns nothing if it was interrupted.
  std::optional<FailureRow> run(std::size_t position, const Failure& failure,
                                const SolveOptions& solving, std::mutex& callbacks) const;

 private:
  using HarmBySlice = std::map<std::size_t, SliceHarm>;

  [[nodiscard]] Recovery::Manner manner(bool replans, bool may_wake, bool is_trial) const;
  [[nodiscard]] std::size_t slice_of(std::size_t user) const;
  void count_loads(const Recovery::Outcome& outcome, FailureRow& row) const;
  void count_users(const Recovery::Outcome& outcome, const SolveOptions& solving, FailureRow& row,
                   HarmBySlice& harms) const;
  void weigh_waking(const Changes& waking, const Changes& asleep, FailureRow& row,
                    HarmBySlice& harms) const;

  const Instance& instance_;
  const FailureOptions& options_;
  Totals totals_;
  std::vector<double> node_loads_;
  std::vector<double> link_loads_;
  std::vector<double> resource_loads_;
  std::vector<std::string_view> starts_;  ///< [user]
  std::vector<double> servers_;
  std::vector<Sleeper> asleep_;
  Recovery recovery_;
};

}  // namespace jsrin

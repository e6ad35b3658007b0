#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string_view>

#include "live/ledger_state.hpp"

namespace jsrin {

/// Decides on one user at a time. It hears of each event as it happens, and of none before.
class AdmissionRule {
 public:
  virtual ~AdmissionRule() = default;

  /// A route that fits, or an empty one. It lasts until the next call. `is_move` says that the user
  /// was admitted until now.
  virtual std::span<const Hop> place(const User& user, bool is_move) = 0;
  /// For each user who leaves, admitted or not.
  virtual void forget(const std::string& /*user*/) {}
};

/// "greedy", "wf", "random" or "prices" (docs/simulate.md). Throws InputError for any other name.
/// `ledger` must stay alive.
std::unique_ptr<AdmissionRule> built_in_policy(std::string_view name, LiveLedger::State& ledger,
                                               std::uint64_t seed,
                                               const std::function<bool()>& should_stop);

}  // namespace jsrin

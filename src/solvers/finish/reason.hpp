#pragma once

#include <optional>

#include "ledger/quota_blame.hpp"

namespace jsrin {

/// Why one user is rejected.
struct Reason {
  const char* words;
  std::optional<BindingQuota> quota;
  int kind = kNone;  ///< that is short
};

/// For a user whose nodes have room, and whose way to them lacks this capacity, which may be kNone.
inline Reason lack_of(const Problem& problem, int capacity) {
  return {problem.given_resource(capacity) != kNone ? "resource capacity" : "link capacity"};
}

/// A plan with pools, for asking what the other slices and the quotas keep out.
class QuotaBook {
 public:
  QuotaBook(const Problem& problem, Solution solution)
      : solution_(std::move(solution)),
        ledger_(problem, solution_),
        undivided_(Room::undivided(problem)) {
    for (int user = 0; user < problem.user_count(); ++user) {
      undivided_.book(problem.users[user], solution_.routes[user]);
    }
  }

  [[nodiscard]] const Room& room(int slice) const { return ledger_.room(slice); }
  [[nodiscard]] const Room& undivided() const { return undivided_; }
  [[nodiscard]] std::optional<BindingQuota> quota_on(int slice, int capacity) const {
    return binding_quota(ledger_, slice, capacity);
  }

 private:
  Solution solution_;
  Ledger ledger_;
  Room undivided_;
};

}  // namespace jsrin

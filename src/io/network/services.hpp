#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/unfilled.hpp"
#include "jsrin/instance.hpp"

namespace jsrin {

/// A chain for users of any rate.
struct Service {
  /// Each one's `work` and `rate` are for a unit of the rate that enters it.
  std::vector<Stage> stages;
  std::optional<std::string> to;
  bool returns = false;  ///< to its user
};

/// How an import gives users their chains (docs/chains.md).
struct ChainRules {
  bool are_asked = false;  ///< if not, users stay as they are
  bool whole = false;
  bool round_trip = false;
  std::map<std::string, Service> services;
  std::map<std::string, std::string> service_by_slice;  ///< empty for none

  /// The service that a table gives the slice, or else the one of its name. Null for none.
  [[nodiscard]] const Service* of_slice(const std::string& slice) const {
    const auto named = service_by_slice.find(slice);
    const auto found = services.find(named == service_by_slice.end() ? slice : named->second);
    return found == services.end() ? nullptr : &found->second;
  }
};

/// A chain follows from a rate, which may be drawn or set later. Until then it is a draft, one
/// stage whose work is unfilled, with the `name` of a service, its own `needs`, and the
/// `rate` that comes back. Null for any other user.
inline const Stage* draft_of(const User& user) {
  return user.chain && user.chain->size() == 1 && is_unfilled(user.chain->front().work)
             ? &user.chain->front()
             : nullptr;
}

/// For a user who has no finished chain.
inline Stage& start_draft(User& user) {
  return (user.chain ? *user.chain : user.chain.emplace(1, Stage{.work = kUnfilled})).front();
}

inline bool has_finished_chain(const User& user) {
  return user.chain && draft_of(user) == nullptr;
}

}  // namespace jsrin

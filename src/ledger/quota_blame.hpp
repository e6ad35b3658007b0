#pragma once

#include <optional>
#include <string>

#include "ledger/ledger.hpp"

namespace jsrin {

/// A slice's quota on one capacity.
struct BindingQuota {
  bool is_maximum;  ///< or else its minimum
  int slice;
  int capacity;
};

/// The quota that keeps the slice from using all that is idle of a capacity, if one does: its own
/// maximum, or else the largest unused minimum of another.
std::optional<BindingQuota> binding_quota(const Ledger& ledger, int slice, int capacity);

/// In the instance's ids: `node a`, `resource r`, `link a-b`, or for one direction `link a>b`.
std::string place_name(const Problem& problem, int capacity);

}  // namespace jsrin

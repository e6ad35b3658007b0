#pragma once

#include <span>
#include <vector>

#include "jsrin/instance.hpp"

namespace jsrin {

/// The parts of one capacity that a slice is sure of, and may take at most.
struct ShareRange {
  double least;
  double most;
};

/// [slice]: under local sharing, at a place with these quotas, each of which names a slice of the
/// instance.
std::vector<ShareRange> share_ranges(const Instance& instance, std::span<const Quota> quotas);

}  // namespace jsrin

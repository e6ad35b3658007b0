#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>

#include "jsrin/error.hpp"

// The stated limits on input (docs/formats.md).
namespace jsrin::limits {

inline constexpr std::size_t kUsers = 5'000'000;
inline constexpr std::size_t kNodes = 200'000;
inline constexpr std::size_t kLinks = 1'000'000;
inline constexpr std::size_t kResources = 1'000'000;
/// Of one link or way in.
inline constexpr std::size_t kUses = 64;
/// Of one user.
inline constexpr std::size_t kWaysIn = 1'000;
inline constexpr std::size_t kSlices = 1'000;
/// Of one node.
inline constexpr int kServers = 1'000'000;
/// Of one chain.
inline constexpr std::size_t kStages = 16;
/// In all `has` and `needs` together.
inline constexpr std::size_t kKinds = 32;
/// Slices × (nodes + links): every slice has a load on each of them. Likewise slices × nodes ×
/// kinds.
inline constexpr std::size_t kLoads = 20'000'000;
/// Products and sums of figures up to this stay far from overflow.
inline constexpr double kFigure = 1e30;
/// The least `rate` and `work`, which solvers divide by.
inline constexpr double kLeastDemand = 1e-30;
/// Sites that are to be given links, which takes time in the square of their number.
inline constexpr std::size_t kSites = 20'000;
inline constexpr std::size_t kColumns = 16'384;
/// The size of a file that is read.
inline constexpr std::size_t kFileBytes = 2'000'000'000;
/// Lists, objects or elements inside each other, in a file of any format.
inline constexpr std::size_t kNesting = 64;
/// Values held at once: those of one record of an instance or plan, or of a whole network file.
inline constexpr std::size_t kValues = 20'000'000;
/// Of one solve.
inline constexpr int kThreads = 1024;

}  // namespace jsrin::limits

namespace jsrin {

inline void require_at_most(const char* things, std::size_t count, std::size_t limit) {
  if (count > limit) {
    throw InputError(std::string("number of ") + things + ": " + std::to_string(count) +
                     " is above the limit of " + std::to_string(limit));
  }
}

}  // namespace jsrin

#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include "jsrin/error.hpp"
#include "model/limits.hpp"

namespace jsrin {

/// Real tables and graphs shrink some ten- or twentyfold. Holding a file to a hundredfold means
/// that one which unpacks to far too much is refused without all of that being unpacked.
inline void require_unpacked_size(std::string_view source, std::size_t packed,
                                  std::size_t unpacked) {
  constexpr std::size_t kAlwaysAllowed = 250'000'000;
  constexpr std::size_t kMostGrowth = 100;
  const std::size_t limit = std::clamp(kMostGrowth * packed, kAlwaysAllowed, limits::kFileBytes);
  if (unpacked > limit) {
    throw InputError(std::string(source) + ": unpacked, the file is above the limit of " +
                     std::to_string(limit) + " bytes");
  }
}

}  // namespace jsrin

#pragma once

#include <cstdint>
#include <string_view>

namespace jsrin {

/// FNV-1a. Unlike std::hash it is the same on every platform. Seeds and stored sweeps depend on it.
constexpr std::uint64_t hash_text(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325ULL;
  for (const char byte : text) {
    hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3ULL;
  }
  return hash;
}

}  // namespace jsrin

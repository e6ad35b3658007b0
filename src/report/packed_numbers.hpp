#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

// A page of many plans holds millions of small numbers, which as JSON would take three times the
// room. page/series.js reads them back.
namespace jsrin::report {

/// Five bits to a letter, the lowest first. A sixth says that more follow.
inline void pack(std::string& text, std::size_t number) {
  constexpr std::size_t kMore = 32;
  for (; number >= kMore; number /= kMore) {
    text += static_cast<char>('?' + kMore + number % kMore);
  }
  text += static_cast<char>('?' + number);
}

template <class Count = std::size_t>
std::string packed(const std::vector<Count>& counts) {
  std::string text;
  for (const Count count : counts) {
    pack(text, static_cast<std::size_t>(count));
  }
  return text;
}

/// A part of a capacity in thousandths, or one more than all for what is out of service (NaN).
/// Rounding up keeps the least load from looking like none, and each load in its class.
inline std::size_t load_code(double use) {
  constexpr std::size_t kWhole = 1000;
  if (std::isnan(use)) {
    return kWhole + 1;
  }
  constexpr double kFloatNoise = 1e-6;
  return static_cast<std::size_t>(
      std::ceil(std::clamp(use, 0.0, 1.0) * kWhole * (1 - kFloatNoise)));
}

}  // namespace jsrin::report

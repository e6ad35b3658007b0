#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace jsrin {

/// Spreads every bit of `value` over the result (the SplitMix64 finaliser).
constexpr std::uint64_t scramble(std::uint64_t value) {
  value = (value ^ (value >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  value = (value ^ (value >> 27U)) * 0x94d049bb133111ebULL;
  return value ^ (value >> 31U);
}

/// Maps random bits to [0, 1).
constexpr double unit_interval(std::uint64_t bits) {
  return static_cast<double>(static_cast<std::int64_t>(bits >> 11U)) * 0x1p-53;
}

/// SplitMix64. The standard distributions differ between platforms; these draws do not.
class Random {
 public:
  /// Streams of one seed are independent of each other.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0)
      : state_(scramble(scramble(seed + kStep) + stream)) {}

  std::uint64_t bits() { return scramble(state_ += kStep); }
  double uniform() { return unit_interval(bits()); }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  bool chance(double probability) { return uniform() < probability; }

  /// A whole number in [0, count), for a count from 1 to 2^31.
  template <class Integer>
  Integer below(Integer count) {
    return static_cast<Integer>(((bits() >> 32U) * static_cast<std::uint64_t>(count)) >> 32U);
  }

  /// Two different ones, for a count of at least 2.
  std::pair<int, int> two_below(int count) {
    const int first = below(count);
    return {first, (first + 1 + below(count - 1)) % count};
  }

  template <class List>
  const auto& pick(const List& list) {
    return list[below(list.size())];
  }

  template <class List>
  void shuffle(List& list) {
    for (std::size_t size = list.size(); size > 1; --size) {
      std::swap(list[size - 1], list[below(size)]);
    }
  }

 private:
  static constexpr std::uint64_t kStep = 0x9e3779b97f4a7c15ULL;
  std::uint64_t state_;
};

}  // namespace jsrin

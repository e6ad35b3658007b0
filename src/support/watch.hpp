#pragma once

#include <cstdint>
#include <functional>
#include <utility>

namespace jsrin {

/// Lets a long loop ask often whether to stop, while the clock is read only now and then. Each
/// thread needs its own.
class Watch {
 public:
  /// Never stops.
  Watch() = default;
  explicit Watch(std::function<bool()> should_stop) : should_stop_(std::move(should_stop)) {}

  /// Counts steps of a few nanoseconds each. Once true, it stays true.
  bool stops_after(std::int64_t steps) {
    unwatched_ += steps;
    return unwatched_ >= kStepsBetweenPolls ? stops_now() : stopped_;
  }

  /// The same, however few steps have passed.
  bool stops_now() {
    unwatched_ = 0;
    stopped_ = stopped_ || (should_stop_ && should_stop_());
    return stopped_;
  }

  /// For when a copy has stopped.
  void stop() { stopped_ = true; }

  [[nodiscard]] bool stopped() const { return stopped_; }

 private:
  static constexpr std::int64_t kStepsBetweenPolls = 1 << 15;

  std::function<bool()> should_stop_;
  std::int64_t unwatched_ = 0;
  bool stopped_ = false;
};

}  // namespace jsrin

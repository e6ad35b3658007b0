#include "periods/sweep_line.hpp"

#include <algorithm>
#include <tuple>

namespace jsrin {

std::size_t last_before(const std::vector<double>& times, Interval period) {
  const auto after = std::lower_bound(times.begin(), times.end(), period.end);
  return after == times.begin() ? 0 : static_cast<std::size_t>(after - times.begin()) - 1;
}

SweepLine::SweepLine(std::vector<Stay> stays) : stays_(std::move(stays)) {
  std::sort(stays_.begin(), stays_.end(),
            [](const Stay& one, const Stay& other) { return one.start < other.start; });
}

const std::vector<Stay>& SweepLine::overlapping(Interval period) {
  if (period.start < last_.start || period.end < last_.end) {
    open_.clear();
    started_ = 0;
  }
  last_ = period;
  std::erase_if(open_, [&](const Stay& stay) { return stay.end <= period.start; });
  for (; started_ < stays_.size() && stays_[started_].start < period.end; ++started_) {
    if (stays_[started_].end > period.start) {
      open_.push_back(stays_[started_]);
    }
  }
  std::sort(open_.begin(), open_.end(), [](const Stay& one, const Stay& other) {
    return std::tie(one.owner, one.start, one.item) <
           std::tie(other.owner, other.start, other.item);
  });
  return open_;
}

}  // namespace jsrin

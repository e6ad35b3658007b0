#include "indexed/chain.hpp"

#include <algorithm>
#include <cmath>

#include "support/random.hpp"

namespace jsrin {

void Chain::add_stage(double work, std::span<const double> needs, double rate_after) {
  figures_.push_back(work);
  figures_.insert(figures_.end(), needs.begin(), needs.end());
  figures_.push_back(rate_after);
  ++length_;
}

double Chain::work_from(int stage) const {
  double total = 0;
  for (; stage < length_; ++stage) {
    total += work(stage);
  }
  return total;
}

double Chain::need_of(int kind) const {
  double total = 0;
  for (int stage = 0; stage < length_; ++stage) {
    total += needs(stage)[kind];
  }
  return total;
}

double Chain::total_rate() const {
  double total = 0;
  for (int leg = 0; leg <= length_; ++leg) {
    total += rate(leg);
  }
  return total;
}

double Chain::most_rate() const {
  double most = 0;
  for (int leg = 0; leg <= length_; ++leg) {
    most = std::max(most, rate(leg));
  }
  return most;
}

double Chain::least_rate() const {
  double least = kInfinity;
  for (int leg = 0; leg <= length_; ++leg) {
    least = std::min(least, rate(leg));
  }
  return least;
}

std::uint64_t Chain::shape(double width) const {
  std::uint64_t shape = 0;
  const auto add = [&](double figure) {
    shape = scramble(shape + std::llround(std::log(figure / rate(0)) / width));
  };
  for (int stage = 0; stage < length_; ++stage) {
    add(work(stage));
    add(rate(stage + 1));
    for (const double need : needs(stage)) {
      shape = scramble(shape + (need > 0 ? 1 : 0));
    }
  }
  return shape;
}

void Chain::scale(double per_rate, double per_work, std::span<const double> per_need) {
  for (int stage = 0; stage < length_; ++stage) {
    figures_[first_of(stage)] *= per_rate;
    figures_[first_of(stage) + 1] *= per_work;
    for (std::size_t kind = 0; kind < per_need.size(); ++kind) {
      figures_[first_of(stage) + kFiguresBeforeNeeds + kind] *= per_need[kind];
    }
  }
  figures_.back() *= per_rate;
}

Chain Chain::over(double divisor) const {
  Chain divided = *this;
  for (double& figure : divided.figures_) {
    figure /= divisor;
  }
  return divided;
}

void Chain::lower_to(const Chain& other, double divisor) {
  for (std::size_t position = 0; position < figures_.size(); ++position) {
    figures_[position] = std::min(figures_[position], other.figures_[position] / divisor);
  }
}

}  // namespace jsrin

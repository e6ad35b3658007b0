#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "indexed/capacity.hpp"

namespace jsrin {

/// A chain's figures. Leg i of its route leads to stage i, and the last leg to the destination.
class Chain {
 public:
  /// Plain traffic, in a problem with so many kinds.
  Chain(int kinds, double rate, int destination)
      : stride_(kinds + kFiguresBeforeNeeds), to_(destination), figures_{rate} {}

  /// `needs` is by kind.
  void add_stage(double work, std::span<const double> needs, double rate_after);

  /// The number of stages, which is also the position of the last leg.
  [[nodiscard]] int length() const { return length_; }
  /// With kNone the route ends at the last stage.
  [[nodiscard]] int to() const { return to_; }
  [[nodiscard]] double rate(int leg) const { return figures_[first_of(leg)]; }
  [[nodiscard]] double work(int stage) const { return figures_[first_of(stage) + 1]; }
  /// [kind]
  [[nodiscard]] std::span<const double> needs(int stage) const {
    return std::span(figures_).subspan(first_of(stage) + kFiguresBeforeNeeds,
                                       stride_ - kFiguresBeforeNeeds);
  }

  /// Of the stages from this one on.
  [[nodiscard]] double work_from(int stage) const;
  /// Of all stages.
  [[nodiscard]] double need_of(int kind) const;
  /// Of all legs.
  [[nodiscard]] double total_rate() const;
  [[nodiscard]] double most_rate() const;
  [[nodiscard]] double least_rate() const;
  /// The same for chains whose rates and works are in the same proportions, to within about this
  /// part, and whose stages need the same kinds. Others seldom have the same.
  [[nodiscard]] std::uint64_t shape(double width) const;

  void drop_destination() { to_ = kNone; }
  /// `per_need` is by kind; without it the needs stay.
  void scale(double per_rate, double per_work, std::span<const double> per_need = {});
  /// Every figure, needs too, over `divisor`.
  [[nodiscard]] Chain over(double divisor) const;
  /// Lowers each figure to that of another chain of the same length, over `divisor`.
  void lower_to(const Chain& other, double divisor = 1);

 private:
  static constexpr int kFiguresBeforeNeeds = 2;

  [[nodiscard]] std::size_t first_of(int leg) const {
    return static_cast<std::size_t>(leg) * stride_;
  }

  int stride_;
  int to_;
  int length_ = 0;
  /// For each stage the rate that enters, its work and its needs; then the last rate.
  std::vector<double> figures_;
};

/// Lower bounds on what is left to pay from each node, on each leg of a chain.
struct CostsToGo {
  [[nodiscard]] double from(int node, int leg) const { return by_leg[leg][node]; }

  std::vector<std::vector<double>> by_leg;
};

/// Chains of one slice and one length that share their CostsToGo. It has no destination if theirs
/// differ.
struct ChainType {
  Chain least;     ///< of each figure
  Chain per_work;  ///< the least of each figure over its user's work
  /// Where it has no destination although all its chains have one: so much rate, for a unit of
  /// work, has to go there on some leg. Tables leave out the energy of that, and searches add it
  /// for their own way.
  double homing_rate = 0;
  CostsToGo fastest;  ///< in delay
};

/// The chains of a problem's users.
struct Chains {
  std::vector<Chain> all;
  std::vector<int> type_of;  ///< [chain]
  std::vector<ChainType> types;
  int most_legs = 1;
};

}  // namespace jsrin

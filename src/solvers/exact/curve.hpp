#pragma once

#include <span>
#include <vector>

#include "indexed/problem.hpp"
#include "support/parallel.hpp"
#include "support/watch.hpp"

namespace jsrin {

/// A value as a linear function of a share.
struct Line {
  double share;
  double value;  ///< at `share`
  double slope;

  [[nodiscard]] double at(double other) const { return value + slope * (other - share); }
};

/// A line on the closed interval from its `share` to `end`.
struct Piece : Line {
  double end;
};

/// A piecewise linear function of a share: pieces in order, which may leave gaps, jump, and be
/// single points. Where two meet, the higher counts; where there is none, the value is minus
/// infinity.
using Curve = std::vector<Piece>;

double value_at(const Curve& curve, double share);

/// Lowers the curve to the line wherever it is above it.
void cap(Curve& curve, const Line& line);

/// Drops what is outside [low, high].
void restrict_to(Curve& curve, double low, double high);

/// The highest of the curves at each share or any smaller one, up to `end`: it has no gaps and
/// never falls.
Curve rising_envelope(std::span<const Curve* const> curves, double end);

/// A rising curve rounded down to whole values, of at least -1. It reaches each once it is within
/// `margin` of it.
Curve whole_part(const Curve& rising, double margin);

/// The lower of two rising curves with the same end. It starts where the later one does.
Curve lower_of(const Curve& first, const Curve& second);

/// The most that two rising curves give together, by the total of their shares up to `end`. Each
/// must reach `end` less the other's least share. The result means nothing if the watch stops.
Curve best_division(const Curve& first, const Curve& second, double end, const Workers& workers,
                    Watch& watch);

/// What `own` at some share and the rising curve `rest` at the remainder of `total` give together.
struct Peak {
  double value = -kInfinity;  ///< the most
  double share = 0;           ///< where
  double low = kInfinity;     ///< outside [low, high], the sum is at most the floor
  double high = -kInfinity;
};
Peak find_peak(const Curve& own, const Curve& rest, double total, double floor);

}  // namespace jsrin

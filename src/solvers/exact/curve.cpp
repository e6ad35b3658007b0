#include "solvers/exact/curve.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>

namespace jsrin {
namespace {

/// In pairs of pieces.
constexpr std::ptrdiff_t kFewestStepsForThreads = 500;

Piece part_of(const Line& line, double start, double end) {
  return {{start, line.at(start), line.slope}, end};
}

/// Where in [start, end] a quantity that runs linearly from `first` to `last` is zero.
double crossing(double start, double end, double first, double last) {
  return std::clamp(start + (end - start) * (first / (first - last)), start, end);
}

/// Appends to a curve without gaps, joining parts of one line.
void extend(Curve& curve, const Line& line, double start, double end) {
  if (end <= start) {
    return;
  }
  if (!curve.empty() && curve.back().slope == line.slope) {
    Piece& last = curve.back();
    const double difference = line.at(start) - last.at(start);
    if (std::abs(difference) <= kTermNoise * std::abs(last.value)) {
      last.value += std::max(difference, 0.0);
      last.end = end;
      return;
    }
  }
  curve.push_back(part_of(line, start, end));
}

enum class Side : char { lower, higher };

/// Appends the lower or the higher of two lines on [start, end].
template <Side side>
void extend_by_one_of(Curve& curve, const Line& one, const Line& other, double start, double end) {
  constexpr double kSign = side == Side::higher ? 1 : -1;
  const double lead_first = kSign * (one.at(start) - other.at(start));
  const double lead_last = kSign * (one.at(end) - other.at(end));
  if (lead_first >= 0 && lead_last >= 0) {
    extend(curve, one, start, end);
  } else if (lead_first <= 0 && lead_last <= 0) {
    extend(curve, other, start, end);
  } else {
    const double middle = crossing(start, end, lead_first, lead_last);
    extend(curve, lead_first > 0 ? one : other, start, middle);
    extend(curve, lead_first > 0 ? other : one, middle, end);
  }
}

/// The lower or the higher of two curves that have no gaps and the same end.
template <Side side>
void take(const Curve& first, const Curve& second, Curve& taken) {
  constexpr bool kOneIsEnough = side == Side::higher;
  taken.clear();
  if (first.empty() || second.empty()) {
    if constexpr (kOneIsEnough) {
      taken = first.empty() ? second : first;
    }
    return;
  }
  auto one = first.begin();
  auto other = second.begin();
  double start = std::min(one->share, other->share);
  while (one != first.end() && other != second.end()) {
    double end = std::min(one->end, other->end);
    if (const double both_from = std::max(one->share, other->share); both_from > start) {
      end = std::min(end, both_from);
      if constexpr (kOneIsEnough) {
        extend(taken, one->share > start ? *other : *one, start, end);
      }
    } else {
      extend_by_one_of<side>(taken, *one, *other, start, end);
    }
    start = end;
    one += one->end <= start ? 1 : 0;
    other += other->end <= start ? 1 : 0;
  }
}

/// The highest of `count` curves that have no gaps and the same end, which make(index, curve)
/// gives.
template <class Make>
Curve highest_of(std::size_t count, Make make) {
  // Merging like a binary counter keeps the total effort near linear.
  std::vector<Curve> levels;
  Curve carry;
  Curve merged;
  for (std::size_t index = 0; index < count; ++index) {
    carry.clear();
    make(index, carry);
    std::size_t level = 0;
    for (; ((index >> level) & 1U) != 0; ++level) {
      take<Side::higher>(levels[level], carry, merged);
      carry.swap(merged);
      levels[level].clear();
    }
    levels.resize(std::max(levels.size(), level + 1));
    levels[level].swap(carry);
  }
  carry.clear();
  for (const Curve& level : levels) {
    take<Side::higher>(level, carry, merged);
    carry.swap(merged);
  }
  return carry;
}

/// Moving share between two curves gains nothing only if one of them stands at such a piece's
/// start.
std::vector<const Piece*> corners(const Curve& curve) {
  std::vector<const Piece*> found;
  for (std::size_t index = 0; index < curve.size(); ++index) {
    const Piece& piece = curve[index];
    if (index == 0 || piece.slope < curve[index - 1].slope ||
        piece.value - curve[index - 1].at(piece.share) > kTermNoise * std::abs(piece.value)) {
      found.push_back(&piece);
    }
  }
  return found;
}

void shift(const Curve& curve, const Piece& by, double end, Curve& shifted) {
  double start = curve.front().share + by.share;
  for (const Piece& piece : curve) {
    const double stop = &piece == &curve.back() ? end : std::min(end, piece.end + by.share);
    if (stop > start) {
      shifted.push_back({{start, piece.value + by.value, piece.slope}, stop});
      start = stop;
    }
    if (start >= end) {
      return;
    }
  }
}

/// The most that two rising curves give together while one stands at a corner.
Curve best_at_corners(const Curve& standing, const Curve& moving, double end, Watch& watch) {
  const std::vector<const Piece*> places = corners(standing);
  return highest_of(places.size(), [&](std::size_t index, Curve& shifted) {
    if (!watch.stops_after(std::ssize(moving))) {
      shift(moving, *places[index], end, shifted);
    }
  });
}

}  // namespace

double value_at(const Curve& curve, double share) {
  double value = -kInfinity;
  auto piece = std::partition_point(curve.begin(), curve.end(),
                                    [&](const Piece& other) { return other.end < share; });
  for (; piece != curve.end() && piece->share <= share; ++piece) {
    value = std::max(value, piece->at(share));
  }
  return value;
}

void cap(Curve& curve, const Line& line) {
  Curve capped;
  capped.reserve(curve.size() + 1);
  bool on_line = false;
  const auto append = [&](const Line& source, double start, double end) {
    if (on_line && &source == &line && capped.back().end == start) {
      capped.back().end = end;
    } else {
      capped.push_back(part_of(source, start, end));
    }
    on_line = &source == &line;
  };
  for (const Piece& piece : curve) {
    const double above_first = piece.value - line.at(piece.share);
    const double above_last = piece.at(piece.end) - line.at(piece.end);
    if (above_first <= 0 && above_last <= 0) {
      append(piece, piece.share, piece.end);
    } else if (above_first >= 0 && above_last >= 0) {
      append(line, piece.share, piece.end);
    } else {
      const double middle = crossing(piece.share, piece.end, above_first, above_last);
      const Line& own = piece;
      append(above_first > 0 ? line : own, piece.share, middle);
      append(above_first > 0 ? own : line, middle, piece.end);
    }
  }
  curve.swap(capped);
}

void restrict_to(Curve& curve, double low, double high) {
  std::erase_if(curve, [&](const Piece& piece) { return piece.end < low || piece.share > high; });
  for (Piece& piece : curve) {
    piece = part_of(piece, std::max(piece.share, low), std::min(piece.end, high));
  }
}

Curve rising_envelope(std::span<const Curve* const> curves, double end) {
  return highest_of(curves.size(), [&](std::size_t index, Curve& rising) {
    const Curve& curve = *curves[index];
    for (std::size_t place = 0; place < curve.size(); ++place) {
      const Piece& piece = curve[place];
      const double next = place + 1 < curve.size() ? curve[place + 1].share : end;
      extend(rising, piece, piece.share, piece.end);
      extend(rising, {piece.end, piece.at(piece.end), 0}, piece.end, next);
    }
  });
}

Curve whole_part(const Curve& rising, double margin) {
  Curve steps;
  for (const Piece& piece : rising) {
    const double first = piece.value + margin;
    const double last = piece.at(piece.end) + margin;
    // Below 0 there is no plan, and steps could be countless.
    double value = std::max(-1.0, std::floor(first));
    double start = piece.share;
    while (value + 1 <= last) {
      const double end = crossing(piece.share, piece.end, first - value - 1, last - value - 1);
      extend(steps, {start, value, 0}, start, end);
      start = end;
      value += 1;
    }
    extend(steps, {start, value, 0}, start, piece.end);
  }
  return steps;
}

Curve lower_of(const Curve& first, const Curve& second) {
  Curve lower;
  take<Side::lower>(first, second, lower);
  return lower;
}

Curve best_division(const Curve& first, const Curve& second, double end, const Workers& workers,
                    Watch& watch) {
  if (first.empty() || second.empty() || watch.stopped()) {
    return {};
  }
  const auto steps = std::ssize(first) * std::ssize(second);
  std::array<Curve, 2> halves;
  std::atomic<bool> is_cut_short = false;
  (steps < kFewestStepsForThreads ? one_thread() : workers).run(2, [&](int half, int /*worker*/) {
    Watch own = watch;
    halves[half] =
        best_at_corners(half == 0 ? first : second, half == 0 ? second : first, end, own);
    if (own.stopped()) {
      is_cut_short = true;
    }
  });
  if (is_cut_short) {
    watch.stop();
  }
  watch.stops_after(steps);
  Curve best;
  take<Side::higher>(halves[0], halves[1], best);
  return best;
}

Peak find_peak(const Curve& own, const Curve& rest, double total, double floor) {
  Peak peak;
  for (const Piece& piece : own) {
    auto other = std::partition_point(rest.begin(), rest.end(), [&](const Piece& candidate) {
      return total - candidate.end > piece.end;
    });
    for (; other != rest.end() && total - other->share >= piece.share; ++other) {
      const double start = std::max(piece.share, total - other->end);
      const double end = std::min(piece.end, total - other->share);
      const auto sum_at = [&](double share) {
        return piece.at(share) + other->at(std::clamp(total - share, other->share, other->end));
      };
      const double first = sum_at(start);
      const double last = sum_at(end);
      if (std::max(first, last) > peak.value) {
        peak.value = std::max(first, last);
        peak.share = first >= last ? start : end;
      }
      if (first > floor || last > floor) {
        const auto edge = [&] { return crossing(start, end, first - floor, last - floor); };
        peak.low = std::min(peak.low, first > floor ? start : edge());
        peak.high = std::max(peak.high, last > floor ? end : edge());
      }
    }
  }
  return peak;
}

}  // namespace jsrin

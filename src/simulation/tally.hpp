#pragma once

#include <functional>
#include <vector>

#include "jsrin/simulate.hpp"
#include "periods/period_maker.hpp"

namespace jsrin {

/// What holds from one event to the next.
struct Levels {
  double users = 0;
  double awake = 0;
  double energy = 0;
};

/// Counts a simulation's requests and sums its levels over time, by row and in all. Times are on
/// the timeline's clock.
class Tally {
 public:
  using RowCall = std::function<void(std::size_t, const SimulationRow&)>;

  /// `maker` must stay alive. Throws InputError for a warm-up that leaves no time.
  Tally(const PeriodMaker& maker, std::size_t slices, const std::string& warm_up, RowCall on_row);

  /// The levels have held since the last call.
  void advance(double time, const Levels& levels);
  /// At the present time.
  void count(std::size_t slice, const Requests& request);

  /// Since the start, in the unit of the rows' lengths.
  [[nodiscard]] double elapsed() const { return (time_ - span_.start) / unit_; }
  /// From 0 to 1.
  [[nodiscard]] double progress() const {
    return (time_ - span_.start) / (span_.end - span_.start);
  }
  /// The energy times that time, with the warm-up.
  [[nodiscard]] double used() const { return used_ / unit_; }

  /// Fills in the rows and the totals up to the present time.
  void write(Simulation& simulation) const;

 private:
  void open_row();
  /// With its means up to the present time.
  [[nodiscard]] SimulationRow finished_row() const;
  [[nodiscard]] std::size_t batch_now() const;

  const PeriodMaker* maker_;
  const Grid* grid_;
  RowCall on_row_;
  Interval span_;
  double unit_;
  double counted_from_;
  double time_;
  double used_ = 0;
  Levels counted_;                              ///< times their lengths, as is `in_row_`
  std::vector<std::vector<Requests>> batches_;  ///< [slice][batch]
  std::vector<SimulationRow> rows_;             ///< the finished ones
  Interval row_span_;
  Levels in_row_;
  std::vector<Requests> row_requests_;  ///< [slice]
};

}  // namespace jsrin

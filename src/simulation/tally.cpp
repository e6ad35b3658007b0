#include "simulation/tally.hpp"

#include <algorithm>
#include <utility>

#include "io/units.hpp"
#include "simulation/blocking.hpp"

namespace jsrin {
namespace {

/// More would be shorter, and so less independent.
constexpr std::size_t kBatches = 10;

double length_of_warm_up(const PeriodMaker& maker, const std::string& text) {
  const std::optional<Duration> given =
      text == "0" ? std::nullopt : option_duration("warm-up", text);
  const double length =
      given ? length_for({.kind = maker.clock.kind(), .source = "the demand"}, "warm-up", *given)
            : 0;
  if (length >= maker.span().end - maker.span().start) {
    throw InputError("warm-up: it would take all the time; give a longer --duration");
  }
  return length;
}

void add_levels(Levels& sum, const Levels& levels, double length) {
  sum.users += levels.users * length;
  sum.awake += levels.awake * length;
  sum.energy += levels.energy * length;
}

}  // namespace

Tally::Tally(const PeriodMaker& maker, std::size_t slices, const std::string& warm_up,
             RowCall on_row)
    : maker_(&maker),
      grid_(&maker.grid.value()),
      on_row_(std::move(on_row)),
      span_(maker.span()),
      unit_(maker.clock.kind() == TimeKind::number ? 1 : kHour),
      counted_from_(span_.start + length_of_warm_up(maker, warm_up)),
      time_(span_.start),
      batches_(slices, std::vector<Requests>(kBatches)) {
  open_row();
}

void Tally::open_row() {
  row_span_ =
      rows_.size() < grid_->count() ? grid_->period(rows_.size()) : Interval{span_.end, kForever};
  in_row_ = {};
  row_requests_.assign(batches_.size(), {});
}

SimulationRow Tally::finished_row() const {
  const double length = time_ - row_span_.start;
  return {.time = maker_->clock.shown(row_span_.start),
          .length = without_noise(length / unit_),
          .by_slice = row_requests_,
          .users = in_row_.users / length,
          .awake = in_row_.awake / length,
          .energy = in_row_.energy / length};
}

void Tally::advance(double time, const Levels& levels) {
  add_levels(counted_, levels, std::max(0.0, time - std::max(time_, counted_from_)));
  used_ += levels.energy * (time - time_);
  while (time >= row_span_.end) {
    add_levels(in_row_, levels, row_span_.end - std::exchange(time_, row_span_.end));
    rows_.push_back(finished_row());
    open_row();
    on_row_(rows_.size() - 1, rows_.back());
  }
  add_levels(in_row_, levels, time - std::exchange(time_, time));
}

std::size_t Tally::batch_now() const {
  const double part = std::max(0.0, time_ - counted_from_) / (span_.end - counted_from_);
  return std::min(kBatches - 1, static_cast<std::size_t>(part * kBatches));
}

void Tally::count(std::size_t slice, const Requests& request) {
  add_requests(row_requests_[slice], request);
  if (time_ >= counted_from_) {
    add_requests(batches_[slice][batch_now()], request);
  }
}

void Tally::write(Simulation& simulation) const {
  simulation.rows = rows_;
  if (time_ > row_span_.start) {
    simulation.rows.push_back(finished_row());
  }
  std::vector<Requests> together(batch_now() + 1);
  for (const std::vector<Requests>& batches : batches_) {
    simulation.by_slice.push_back(estimate_blocking(std::span(batches).first(together.size())));
    for (std::size_t batch = 0; batch < together.size(); ++batch) {
      add_requests(together[batch], batches[batch]);
    }
  }
  simulation.blocking = estimate_blocking(together);
  simulation.in_hours = maker_->clock.kind() != TimeKind::number;
  if (const double length = time_ - counted_from_; length > 0) {
    simulation.length = without_noise(length / unit_);
    simulation.users = counted_.users / length;
    simulation.energy = counted_.energy / length;
  }
  const std::optional<double> kilowatts = unit_factor(simulation.network.data().units.energy, "kW");
  if (kilowatts && simulation.in_hours) {
    simulation.kwh = simulation.energy * *kilowatts * simulation.length;
  }
}

}  // namespace jsrin

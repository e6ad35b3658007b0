#include "periods/arrivals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "jsrin/error.hpp"
#include "model/limits.hpp"
#include "periods/grid.hpp"
#include "periods/profile.hpp"
#include "periods/visitors.hpp"

namespace jsrin {
namespace {

/// Each move is drawn, so a walk must not take longer than planning does.
constexpr double kMostMovesOfOne = 10'000;

/// Enough to tell each slice's part of the rate to about a percentage point.
constexpr std::size_t kUsersInSample = 3000;

class ArrivalEvents final : public EventSource {
 public:
  ArrivalEvents(const VisitorModel& model, Interval all, std::uint64_t seed)
      : model_(&model), all_(all), stream_(model, all.start, seed) {}

  bool next(Event& event) override {
    const double due = queue_.empty() ? kForever : queue_.front().first;
    if (std::optional<Visitor> visitor = stream_.next_before(std::min(due, all_.end))) {
      event = {visitor->arrives, Event::Kind::arrives, visitor->arrives <= all_.start,
               visitor->user};
      if (free_.empty()) {
        free_.push_back(present_.size());
        present_.push_back(std::move(*visitor));
      } else {
        present_[free_.back()] = std::move(*visitor);
      }
      wait(free_.back());
      free_.pop_back();
      return true;
    }
    if (due >= all_.end) {
      return false;
    }
    std::ranges::pop_heap(queue_, std::greater{});
    const std::size_t slot = queue_.back().second;
    queue_.pop_back();
    Visitor& visitor = present_[slot];
    if (visitor.leaves <= visitor.moves) {
      event = {.time = due, .kind = Event::Kind::leaves, .user = {visitor.user.id}};
      free_.push_back(slot);
      return true;
    }
    model_->move(visitor);
    event = {.time = due, .kind = Event::Kind::moves, .user = visitor.user};
    wait(slot);
    return true;
  }

 private:
  void wait(std::size_t slot) {
    queue_.emplace_back(std::min(present_[slot].moves, present_[slot].leaves), slot);
    std::ranges::push_heap(queue_, std::greater{});
  }

  const VisitorModel* model_;
  Interval all_;
  VisitorStream stream_;
  std::vector<Visitor> present_;  ///< [slot]
  std::vector<std::size_t> free_;
  std::vector<std::pair<double, std::size_t>> queue_;  ///< a heap of each slot's next time
};

class ArrivingUsers final : public Demand {
 public:
  ArrivingUsers(ArrivalProcess process, const InstanceData& data,
                std::shared_ptr<const Coverage> coverage, double start, std::uint64_t seed)
      : model_(std::move(process), data, std::move(coverage)), start_(start), seed_(seed) {}

  std::vector<User> users(Interval period) override {
    if (period.start < last_.start || period.end < last_.end) {
      present_.clear();
      stream_ = VisitorStream(model_, start_, seed_);
    }
    last_ = period;
    std::erase_if(present_, [&](const Visitor& visitor) { return visitor.leaves <= period.start; });
    while (std::optional<Visitor> visitor = stream_.next_before(period.end)) {
      if (visitor->leaves > period.start) {
        present_.push_back(std::move(*visitor));
      }
    }
    std::vector<User> users;
    users.reserve(present_.size());
    for (Visitor& visitor : present_) {
      while (visitor.moves < std::min(period.end, visitor.leaves)) {
        model_.move(visitor);
      }
      users.push_back(visitor.user);
    }
    return users;
  }

  [[nodiscard]] std::vector<double> rough_loads(
      const std::vector<Interval>& periods) const override {
    const std::optional<LoadCurve>& curve = model_.process().curve;
    return curve ? factors_at(*curve, periods) : std::vector<double>(periods.size());
  }

  [[nodiscard]] std::unique_ptr<EventSource> events(Interval all,
                                                    std::uint64_t seed) const override {
    return std::make_unique<ArrivalEvents>(model_, all, seed);
  }

  [[nodiscard]] std::vector<User> sample() const override {
    std::vector<User> users = model_.models();
    // Far past the number of any that arrives.
    constexpr std::size_t kFirst = SIZE_MAX / 2;
    for (std::size_t user = 0; model_.models().empty() && user < kUsersInSample; ++user) {
      users.push_back(model_.draw(seed_, kFirst + user, start_).user);
    }
    return users;
  }

 private:
  VisitorModel model_;
  double start_;
  std::uint64_t seed_;
  VisitorStream stream_{model_, start_, seed_};
  std::vector<Visitor> present_;
  Interval last_{-kForever, -kForever};
};

/// The number of arrivals, and the time in which they come if that is stated.
std::pair<double, std::optional<Duration>> read_arrival_rate(std::string_view text) {
  const std::size_t mark = std::min(text.find('/'), text.find(" per "));
  const auto count = read_duration(trim(text.substr(0, mark)));
  std::optional<Duration> per;
  if (mark != std::string_view::npos) {
    const std::string_view unit = trim(text.substr(mark + (text[mark] == '/' ? 1 : 4)));
    const auto seconds = seconds_in(unit);
    per = seconds ? Duration{*seconds, true} : read_duration(unit).value_or(Duration());
  }
  if (!count || count->in_seconds || count->length <= 0 ||
      (per && (!per->in_seconds || per->length <= 0))) {
    throw InputError("arrivals: expected a rate above 0, such as 500/h or 2/min, found " +
                     in_quotes(text));
  }
  return {count->length, per};
}

}  // namespace

Moments ArrivalProcess::usual_moments() const {
  return {.kind = in_seconds ? TimeKind::clock : TimeKind::number,
          .times = {0, in_seconds ? kDay : kPartsOfUsualDay * lifetime},
          .source = "the arrivals",
          .ends_at_last = true};
}

std::string ArrivalProcess::described() const {
  const TimeKind kind = in_seconds ? TimeKind::clock : TimeKind::number;
  return fmt::format("{:.6g} users arrive {}{}, and stay for {} on average{}",
                     rate * (in_seconds ? kHour : 1), in_seconds ? "an hour" : "in a unit of time",
                     curve ? " where the curve is 1" : "", shown_duration(kind, lifetime),
                     std::isinf(dwell) ? "" : ", moving every " + shown_duration(kind, dwell));
}

std::optional<ArrivalProcess> read_arrival_options(const PeriodOptions& options) {
  const auto lifetime = option_duration("lifetime", options.lifetime);
  const auto dwell = option_duration("dwell", options.dwell);
  if (options.arrivals.empty()) {
    if (dwell) {
      throw InputError("dwell: it is for users who arrive at random; give --arrivals too");
    }
    return std::nullopt;
  }
  const auto [count, per] = read_arrival_rate(options.arrivals);
  // The first of these that is given says whether time has a unit.
  std::optional<Duration> first = per;
  for (const auto& other : {lifetime, dwell, option_duration("step", options.step),
                            option_duration("duration", options.duration)}) {
    first = first ? first : other;
  }
  ArrivalProcess process{.in_seconds = !first || first->in_seconds};
  const double unit = process.in_seconds ? kHour : 1;
  process.rate = count / (per ? per->length : unit);
  process.lifetime = lifetime ? length_for(process.usual_moments(), "lifetime", *lifetime) : unit;
  process.dwell = dwell ? length_for(process.usual_moments(), "dwell", *dwell) : kForever;
  if (process.lifetime / process.dwell > kMostMovesOfOne) {
    throw InputError(fmt::format("dwell: a user would move {:.3g} times, above the limit of {}",
                                 process.lifetime / process.dwell, kMostMovesOfOne));
  }
  return process;
}

std::unique_ptr<Demand> arriving_users(ArrivalProcess process, const InstanceData& data,
                                       std::shared_ptr<const Coverage> coverage, Interval all,
                                       double step, std::uint64_t seed) {
  const double users = process.rate * (process.lifetime + step);
  if (!(users <= limits::kUsers)) {
    throw InputError(
        fmt::format("arrivals: a period would have {:.3g} users, above the limit of {}", users,
                    limits::kUsers));
  }
  // Times are sums of gaps, which must not vanish in rounding.
  const double finest = 1e-13 * (std::abs(all.start) + std::abs(all.end) + process.lifetime);
  if (std::min(1 / process.rate, process.dwell) < finest) {
    throw InputError("arrivals: the timeline is too long for events that come so quickly");
  }
  return std::make_unique<ArrivingUsers>(std::move(process), data, std::move(coverage), all.start,
                                         seed);
}

}  // namespace jsrin

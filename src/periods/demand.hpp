#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "io/network/services.hpp"
#include "io/times/schedule.hpp"
#include "io/unfilled.hpp"
#include "jsrin/instance.hpp"
#include "model/chains.hpp"
#include "periods/event.hpp"

namespace jsrin {

/// From `start` until just before `end`.
struct Interval {
  double start = 0;
  double end = 0;

  [[nodiscard]] Interval minus(double shift) const { return {start - shift, end - shift}; }
};

/// A gap of so many times the usual one is more likely a hole in the data.
inline constexpr double kLongGap = 10;

/// So many users, with so much work; or those figures summed over time.
struct Load {
  double users = 0;
  double work = 0;

  void add(Load other, double times) {
    users += other.users * times;
    work += other.work * times;
  }
};

/// One way in which the users change with time.
class Demand {
 public:
  virtual ~Demand() = default;

  /// The users of a period, in the times of this demand's own input. Figures may be unfilled.
  /// Quickest for periods in order.
  virtual std::vector<User> users(Interval period) = 0;

  /// Has the last word on those users, once their figures and chains are complete.
  virtual void finish(Interval /*period*/, std::vector<User>& /*users*/) const {}

  /// For periods in order, figures that rise and fall roughly as their work does. It makes no
  /// users.
  [[nodiscard]] virtual std::vector<double> rough_loads(
      const std::vector<Interval>& periods) const = 0;

  /// What happens within `all`, if this demand knows the very times; else null. Those who are there
  /// at its start arrive then. The demand must stay alive.
  [[nodiscard]] virtual std::unique_ptr<EventSource> events(Interval /*all*/,
                                                            std::uint64_t /*seed*/) const {
    return nullptr;
  }
  /// Users who stand for its distribution, if it has one.
  [[nodiscard]] virtual std::vector<User> sample() const { return {}; }
};

/// What a user adds to a rough load. One whose rate is still to be drawn counts as 1.
inline double rough_work(const User& user) {
  const double work = has_finished_chain(user) ? total_work(user) : user.work.value_or(user.rate);
  return is_unfilled(work) ? 1 : work;
}

/// The last of these times that is before the period's end; the first, if none is.
std::size_t last_before(const std::vector<double>& times, Interval period);

}  // namespace jsrin

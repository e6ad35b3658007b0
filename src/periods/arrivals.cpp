#include "periods/arrivals.hpp"

#include <fmt/core.h>

#include <cmath>
#include <unordered_map>

#include "io/network/junctions.hpp"
#include "io/unfilled.hpp"
#include "jsrin/error.hpp"
#include "model/access.hpp"
#include "model/limits.hpp"
#include "periods/grid.hpp"
#include "periods/profile.hpp"
#include "presets/fill.hpp"
#include "support/random.hpp"

namespace jsrin {
namespace {

/// Each move is drawn, so a walk must not take longer than planning does.
constexpr double kMostMovesOfOne = 10'000;

double exponential(Random& random, double mean) {
  return std::isinf(mean) ? mean : -mean * std::log1p(-random.uniform());
}

class ArrivingUsers final : public Demand {
 public:
  ArrivingUsers(ArrivalProcess process, const InstanceData& data,
                std::shared_ptr<const Coverage> coverage, double start, std::uint64_t seed)
      : process_(std::move(process)),
        cycle_(process_.curve ? cycle_of(*process_.curve) : 0),
        models_(data.users),
        slices_(data.slices),
        neighbours_(data.nodes.size()),
        coverage_(std::move(coverage)),
        start_(start),
        seed_(seed) {
    for (const Node& node : data.nodes) {
      positions_.emplace(node.id, ids_.size());
      ids_.push_back(node.id);
    }
    for (const Node* site : sites_for_users(data.nodes)) {
      sites_.push_back(positions_.at(site->id));
    }
    for (const Link& link : data.links) {
      const std::size_t from = positions_.at(link.from);
      const std::size_t to = positions_.at(link.to);
      for (const auto& [here, there] : {std::pair(from, to), std::pair(to, from)}) {
        if (!data.nodes[there].cloud && !is_junction(data.nodes[there])) {
          neighbours_[here].push_back(there);
        }
      }
    }
    for (const User& model : models_) {
      for (std::size_t way = 0; model.access && way < model.access->size(); ++way) {
        models_served_at_[(*model.access)[way].node].push_back(&model);
      }
    }
    restart();
  }

  std::vector<User> users(Interval period) override {
    if (period.start < last_.start || period.end < last_.end) {
      restart();
    }
    last_ = period;
    std::erase_if(present_, [&](const Visitor& visitor) { return visitor.leaves <= period.start; });
    for (; next_arrival_ < period.end; next_arrival_ += exponential(gaps_, 1 / process_.rate)) {
      arrive(period.start);
    }
    std::vector<User> users;
    users.reserve(present_.size());
    for (Visitor& visitor : present_) {
      walk(visitor, std::min(period.end, visitor.leaves));
      users.push_back(visitor.user);
    }
    return users;
  }

  [[nodiscard]] std::vector<double> rough_loads(
      const std::vector<Interval>& periods) const override {
    return process_.curve ? factors_at(*process_.curve, periods)
                          : std::vector<double>(periods.size());
  }

 private:
  struct Visitor {
    User user;
    Random random;
    double leaves;
    double moves;
    bool returns;  ///< its route ends wherever it is
  };

  /// A steady state has as many users as arrive in one mean lifetime, and an exponential stay has
  /// no memory. So those of the lifetime before the start all arrive at the start.
  void restart() {
    present_.clear();
    arrived_ = 0;
    gaps_ = Random(seed_, stream_of("gaps between arrivals"));
    next_arrival_ = start_ - process_.lifetime + exponential(gaps_, 1 / process_.rate);
  }

  void arrive(double wanted_from) {
    const double time = std::max(next_arrival_, start_);
    if (process_.curve && !gaps_.chance(factor_at(*process_.curve, cycle_, time))) {
      return;
    }
    const std::size_t number = arrived_++;
    Random random(seed_, stream_of("arrivals") + number);
    const double leaves = time + exponential(random, process_.lifetime);
    if (leaves <= wanted_from) {
      return;
    }
    User user =
        models_.empty() ? unfilled_user("", ids_[random.pick(sites_)]) : random.pick(models_);
    user.id = fmt::format("u{}", number);
    if (models_.empty()) {
      user.slice = slices_[number % slices_.size()].id;
    }
    if (models_.empty() && coverage_) {
      coverage_->scatter(user, random);
    }
    const double moves = time + exponential(random, process_.dwell);
    const bool returns =
        has_position(user) ? user.to == coverage_->nearest_cell(user) : user.to == home_of(user);
    present_.push_back({std::move(user), random, leaves, moves, returns});
  }

  void walk(Visitor& visitor, double until) const {
    for (; visitor.moves < until && move(visitor.user, visitor.random);
         visitor.moves += exponential(visitor.random, process_.dwell)) {
      if (visitor.returns) {
        visitor.user.to = home_of(visitor.user);
      }
    }
  }

  [[nodiscard]] bool has_position(const User& user) const { return coverage_ && position_of(user); }

  /// False if it has nowhere to go.
  bool move(User& user, Random& random) const {
    if (has_position(user)) {
      coverage_->move(user, random);
      return true;
    }
    if (user.access) {
      if (user.access->empty()) {
        return false;
      }
      // Without the radio's figures, the only known places are those of the other users.
      const User& other = *random.pick(models_served_at_.at(random.pick(*user.access).node));
      user.access = other.access;
      if (const auto position = position_of(other)) {
        set_position(user, *position);
      }
      return true;
    }
    const std::vector<std::size_t>& neighbours = neighbours_[positions_.at(user.node)];
    if (neighbours.empty()) {
      return false;
    }
    user.node = ids_[random.pick(neighbours)];
    user.paths.reset();  // they start at the node that it has left
    return true;
  }

  ArrivalProcess process_;
  double cycle_;
  std::vector<User> models_;
  std::vector<Slice> slices_;
  std::vector<std::string> ids_;
  std::unordered_map<std::string, std::size_t> positions_;
  std::vector<std::size_t> sites_;
  std::vector<std::vector<std::size_t>> neighbours_;
  std::unordered_map<std::string, std::vector<const User*>> models_served_at_;  ///< by node
  std::shared_ptr<const Coverage> coverage_;
  double start_;
  std::uint64_t seed_;

  Random gaps_{0};
  double next_arrival_ = 0;
  std::size_t arrived_ = 0;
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

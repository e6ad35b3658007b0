#include "periods/listed_users.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <tuple>

#include "periods/sweep_line.hpp"

namespace jsrin {
namespace {

/// A snapshot's rows last until the next snapshot, and a row without a time is in all.
std::vector<Stay> with_ends(Schedule& schedule) {
  const std::vector<double>& times = schedule.moments.times;
  for (Stay& stay : schedule.stays) {
    if (schedule.moments.start_periods && std::isfinite(stay.start)) {
      const auto next = std::upper_bound(times.begin(), times.end(), stay.start);
      stay.end = next == times.end() ? kForever : *next;
    }
  }
  return std::move(schedule.stays);
}

/// The events of rows with starts and ends.
class RowEvents final : public EventSource {
 public:
  RowEvents(const std::vector<User>& rows, std::vector<Stay> stays, Interval all) : rows_(&rows) {
    std::ranges::sort(
        stays, {}, [](const Stay& stay) { return std::tuple(stay.owner, stay.start, stay.item); });
    for (auto first = stays.begin(); first != stays.end();) {
      const auto last =
          std::ranges::upper_bound(first, stays.end(), first->owner, {}, &Stay::owner);
      add_changes({first, last}, all);
      first = last;
    }
    std::ranges::stable_sort(
        changes_, {}, [](const Change& change) { return std::pair(change.time, change.kind); });
  }

  bool next(Event& event) override {
    if (taken_ == changes_.size()) {
      return false;
    }
    const auto [time, kind, row] = changes_[taken_++];
    const User& user = (*rows_)[row];
    event = {
        .time = time, .kind = kind, .user = kind == Event::Kind::leaves ? User{user.id} : user};
    return true;
  }

 private:
  struct Change {
    double time;
    Event::Kind kind;
    std::uint32_t row;
  };

  /// Of one user. At each time its row is the one that has started last and not yet ended.
  void add_changes(std::span<const Stay> stays, Interval all) {
    std::vector<double> times;
    for (const Stay& stay : stays) {
      times.insert(times.end(), {std::max(stay.start, all.start), std::max(stay.end, all.start)});
    }
    std::ranges::sort(times);
    std::vector<Stay> started;
    std::uint32_t held = Stay::kNoItem;
    for (const double time : times) {
      for (; !stays.empty() && stays.front().start <= time; stays = stays.subspan(1)) {
        started.push_back(stays.front());
      }
      while (!started.empty() && started.back().end <= time) {
        started.pop_back();
      }
      const std::uint32_t row = started.empty() ? Stay::kNoItem : started.back().item;
      if (row == held || time >= all.end) {
        continue;
      }
      const Event::Kind kind = held == Stay::kNoItem ? Event::Kind::arrives : Event::Kind::moves;
      changes_.push_back(started.empty() ? Change{time, Event::Kind::leaves, held}
                                         : Change{time, kind, row});
      held = row;
    }
  }

  const std::vector<User>* rows_;
  std::vector<Change> changes_;
  std::size_t taken_ = 0;
};

class ListedUsers final : public Demand {
 public:
  ListedUsers(std::vector<User> rows, Schedule schedule)
      : rows_(std::move(rows)), line_(with_ends(schedule)) {
    if (schedule.moments.start_periods) {
      snapshots_ = std::move(schedule.moments.times);
    }
  }

  std::vector<User> users(Interval period) override {
    const std::vector<Stay>& stays = line_.overlapping(from_last_snapshot(period));
    std::vector<User> users;
    users.reserve(stays.size());
    for (std::size_t stay = 0; stay < stays.size(); ++stay) {
      if (stay + 1 == stays.size() || stays[stay + 1].owner != stays[stay].owner) {
        users.push_back(rows_[stays[stay].item]);
      }
    }
    return users;
  }

  /// A user who moves within a period counts twice.
  [[nodiscard]] std::vector<double> rough_loads(
      const std::vector<Interval>& periods) const override {
    std::vector<double> starts;
    starts.reserve(periods.size());
    for (const Interval& period : periods) {
      starts.push_back(from_last_snapshot(period).start);
    }
    std::vector<double> loads(periods.size() + 1);
    for (const Stay& stay : line_.stays()) {
      const double work = rough_work(rows_[stay.item]);
      const auto first = std::ranges::upper_bound(periods, stay.start, {}, &Interval::end);
      loads[first - periods.begin()] += work;
      loads[std::ranges::lower_bound(starts, stay.end) - starts.begin()] -= work;
    }
    loads.pop_back();
    std::partial_sum(loads.begin(), loads.end(), loads.begin());
    return loads;
  }

  [[nodiscard]] std::unique_ptr<EventSource> events(Interval all,
                                                    std::uint64_t /*seed*/) const override {
    return snapshots_.empty() ? std::make_unique<RowEvents>(rows_, line_.stays(), all) : nullptr;
  }

 private:
  [[nodiscard]] Interval from_last_snapshot(Interval period) const {
    if (!snapshots_.empty()) {
      period.start = std::max(period.start, snapshots_[last_before(snapshots_, period)]);
    }
    return period;
  }

  std::vector<User> rows_;
  SweepLine line_;
  std::vector<double> snapshots_;
};

}  // namespace

void deal_slices_to_rows(InstanceData& data, const Schedule& schedule, Remarks& remarks) {
  const std::vector<Stay>& stays = schedule.stays;
  std::size_t dealt = 0;
  for (auto first = stays.begin(); first != stays.end();) {
    const auto last = std::find_if(first, stays.end(),
                                   [&](const Stay& stay) { return stay.owner != first->owner; });
    const auto named = std::find_if(
        first, last, [&](const Stay& stay) { return !data.users[stay.item].slice.empty(); });
    const std::string slice = named == last ? data.slices[dealt++ % data.slices.size()].id
                                            : data.users[named->item].slice;
    for (; first != named; ++first) {
      data.users[first->item].slice = slice;
    }
    first = last;
  }
  if (dealt > 0) {
    remarks.choices.push_back(
        fmt::format("dealt {} to the slices in turn", counted(dealt, "user")));
  }
}

std::unique_ptr<Demand> listed_users(std::vector<User> rows, Schedule schedule) {
  return std::make_unique<ListedUsers>(std::move(rows), std::move(schedule));
}

}  // namespace jsrin

#include "solvers/bound/restricted_lp.hpp"

#include <algorithm>
#include <utility>

namespace jsrin {
namespace {

// How far each kind of price and value is expected to move, which sets the steps of PrimalDual.
// Each is at the bottom of a flat valley in the effort to converge, over networks and facility
// location problems.

/// A node's dual, as a part of the typical price.
constexpr double kPriceScale = 0.1;
/// As parts of the scale of a node's dual.
constexpr double kLinkScale = 0.3;
constexpr double kLinkingScale = 0.3;
constexpr double kLocalShareScale = 0.3;
/// A column without work, as a part of its cohort's.
constexpr double kIdleScale = 0.1;
/// A node that is wholly awake or asleep.
constexpr double kSleepScale = 0.1;
/// A share, as a part of itself.
constexpr double kShareScale = 0.02;
/// The price of a limit on the count, as a part of the mean activation.
constexpr double kCountScale = 0.1;

/// A capacity that is less full than this gets its row only in a later LP, if ever.
constexpr double kLoadForRow = 0.5;

/// What the columns of the slice that is being added do with a capacity.
struct Use {
  double load = 0;
  double most = 0;
  int last_cohort = kNone;
  int row = kNone;
};

/// [capacity]. It is left blank for the next LP, which then takes no time for the links that it
/// does not use.
thread_local std::vector<Use> usage;
thread_local bool usage_is_taken = false;

double value_scale(double value, double total) {
  return std::min(total, kIdleScale * total + value);
}

}  // namespace

RestrictedLp::RestrictedLp(const WakingLp& source)
    : source_(&source),
      problem_(source.problem),
      free_share_(problem_->slices.front().max_share - problem_->slices.front().min_share),
      price_scale_(kPriceScale * typical_price(source)),
      linking_rows_(source.columns.items.size(), kNone),
      delay_rows_(source.cohorts->size(), kNone),
      sleep_variables_(problem_->wakeable_count, kNone) {
  // An LP that was left by an exception has not blanked them.
  if (std::exchange(usage_is_taken, true)) {
    usage.clear();
  }
  usage.resize(problem_->capacities.size());
  const Cohorts& cohorts = *source.cohorts;
  for (int first = 0, end = 0; first < cohorts.size(); first = end) {
    const int slice = cohorts[first].slice;
    while (end < cohorts.size() && cohorts[end].slice == slice) {
      ++end;
    }
    add_slice(slice, first, end, local_shares_of(source, slice));
  }
  usage_is_taken = false;
  add_count_rows();
  add_waking();
  add_shares();
}

double RestrictedLp::room(int capacity, double share) const {
  return (problem_->is_computing(capacity) ? source_->fill : 1) *
         problem_->capacities[capacity].room(share);
}

bool RestrictedLp::is(Waking waking, int capacity) const {
  return capacity < problem_->wakeable_count && source_->waking[capacity] == waking;
}

void RestrictedLp::add_limits(int slice, int first, int end) {
  const WakingLp& lp = *source_;
  const SlicePrices& prices = lp.prices.slices[slice];
  used_.clear();
  for (int position = first; position < end; ++position) {
    const Cohort& cohort = (*lp.cohorts)[position];
    for (const PathColumn& column : lp.columns.of(position)) {
      for_each_use(lp, cohort, column, [&](int capacity, double per_work) {
        Use& use = usage[capacity];
        if (use.last_cohort == kNone) {
          used_.push_back(capacity);
        }
        use.load += per_work * column.work;
        if (std::exchange(use.last_cohort, position) != position) {
          use.most += per_work * cohort.work;
        }
      });
    }
  }

  // A price needs a row to fall by.
  for (int capacity = 0; capacity < prices.listed(); ++capacity) {
    if (prices.on(capacity) > 0 && usage[capacity].last_cohort == kNone &&
        !is(Waking::asleep, capacity)) {
      used_.push_back(capacity);
    }
  }
  std::ranges::sort(used_);

  const Problem::Slice& limits = problem_->slices[slice];
  const double sure_share = problem_->shares_can_move() ? limits.min_share : limits.max_share;
  for (const int capacity : used_) {
    const bool is_node = problem_->is_computing(capacity);
    const double price = prices.on(capacity);
    Use& use = usage[capacity];
    const bool may_fill =
        !within(use.most, room(capacity, sure_share)) &&
        room(capacity, 1) < kUnlimited * (is_node ? limits.work : limits.rate) &&
        (is_node ? use.most : use.load) > kLoadForRow * room(capacity, lp.prices.shares[slice]);
    if (may_fill || price > 0) {
      const double scale =
          is_node ? price_scale_ : kLinkScale * price_scale_ * limits.work / limits.rate;
      use.row = model_.add_row({room(capacity, sure_share), price, scale});
      limits_.push_back({slice, capacity, use.row});
    }
  }
}

void RestrictedLp::add_slice(int slice, int first, int end,
                             std::span<const LocalShare> local_shares) {
  const std::size_t first_limit = limits_.size();
  add_limits(slice, first, end);
  for (int cohort = first; cohort < end; ++cohort) {
    add_cohort(cohort);
  }
  for (const int capacity : used_) {
    usage[capacity] = {};
  }
  auto local_share = local_shares.begin();
  for (Limit& limit : std::span(limits_).subspan(first_limit)) {
    if (problem_->shares_can_move() && is(Waking::undecided, limit.capacity)) {
      while (local_share != local_shares.end() && local_share->capacity < limit.capacity) {
        ++local_share;
      }
      const bool known =
          local_share != local_shares.end() && local_share->capacity == limit.capacity;
      const double part =
          (source_->prices.shares[slice] - problem_->slices[slice].min_share) / free_share_;
      limit.part = known ? local_share->part : part * source_->awake[limit.capacity];
      const double scale = price_scale_ * room(limit.capacity, free_share_);
      limit.cap_row = model_.add_row({0, known ? local_share->price : 0, kLocalShareScale * scale});
    }
  }
}

void RestrictedLp::add_cohort(int position) {
  const WakingLp& lp = *source_;
  const Cohort& cohort = (*lp.cohorts)[position];
  const std::span<const PathColumn> columns = lp.columns.of(position);
  if (std::ranges::any_of(columns,
                          [](const PathColumn& column) { return column.delay_part > 1; })) {
    delay_rows_[position] = model_.add_row({0, lp.cohort_prices[position].delay, price_scale_});
  }
  double rejected = cohort.work;
  for (int item = lp.columns.starts[position]; item < lp.columns.starts[position + 1]; ++item) {
    const PathColumn& column = lp.columns.items[item];
    if (is(Waking::undecided, column.node)) {
      const bool same_node =
          item > lp.columns.starts[position] && lp.columns.items[item - 1].node == column.node;
      linking_rows_[item] =
          same_node
              ? linking_rows_[item - 1]
              : model_.add_row({cohort.work, column.linking_dual, kLinkingScale * price_scale_});
    }
    model_.add_entry(linking_rows_[item], 1);
    for_each_use(lp, cohort, column, [&](int capacity, double per_work) {
      model_.add_entry(usage[capacity].row, per_work);
    });
    model_.add_entry(delay_rows_[position], std::min(column.delay_part - 1, kUnlimited));
    model_.add_variable(column.energy, column.work, value_scale(column.work, cohort.work));
    rejected -= column.work;
  }
  rejected = std::max(0.0, rejected);
  model_.add_variable(cohort.worth / cohort.work, rejected, cohort.work);
  model_.end_block(cohort.work, lp.cohort_prices[position].service);
}

/// They count the nodes that sleep.
void RestrictedLp::add_count_rows() {
  const AwakeCount& count = source_->count;
  int possible = 0;
  double activation = 0;
  for (int capacity = 0; capacity < problem_->wakeable_count; ++capacity) {
    if (problem_->capacities[capacity].fixed_cost > 0 &&
        source_->waking[capacity] != Waking::asleep) {
      ++possible;
      activation += problem_->capacities[capacity].fixed_cost;
    }
  }
  const double scale = kCountScale * activation / std::max(1, possible);
  if (count.fewest > 0) {
    fewest_row_ =
        model_.add_row({static_cast<double>(possible - count.fewest), count.fewest_dual, scale});
  }
  if (count.most < possible) {
    most_row_ =
        model_.add_row({static_cast<double>(count.most - possible), count.most_dual, scale});
  }
}

/// A node's block divides 1 into how far it sleeps, each slice's local share, and the rest.
void RestrictedLp::add_waking() {
  const WakingLp& lp = *source_;
  std::vector<std::vector<BlockLp::Entry>> sleep_entries(problem_->wakeable_count);
  for (int item = 0; item < std::ssize(linking_rows_); ++item) {
    if (const int row = linking_rows_[item];
        row != kNone && (item == 0 || linking_rows_[item - 1] != row)) {
      sleep_entries[lp.columns.items[item].node].push_back(
          {row, static_cast<float>(model_.rows[row].limit)});
      model_.rows[row].limit = sleep_entries[lp.columns.items[item].node].back().coefficient;
    }
  }
  std::vector<std::vector<Limit*>> limits_at(problem_->wakeable_count);
  for (Limit& limit : limits_) {
    if (is(Waking::undecided, limit.capacity)) {
      limits_at[limit.capacity].push_back(&limit);
    }
  }
  for (int capacity = 0; capacity < problem_->wakeable_count; ++capacity) {
    const double activation = problem_->capacities[capacity].fixed_cost;
    fixed_cost_ += lp.waking[capacity] == Waking::awake ? activation : 0;
    if (sleep_entries[capacity].empty() && limits_at[capacity].empty() &&
        (lp.waking[capacity] != Waking::undecided ||
         (fewest_row_ == kNone && most_row_ == kNone))) {
      continue;
    }
    model_.entries.insert(model_.entries.end(), sleep_entries[capacity].begin(),
                          sleep_entries[capacity].end());
    for (const Limit* limit : limits_at[capacity]) {
      double& sure_room = model_.rows[limit->row].limit;
      sure_room = static_cast<float>(sure_room);
      model_.add_entry(limit->row, sure_room);
    }
    model_.add_entry(fewest_row_, 1);
    model_.add_entry(most_row_, -1);
    const double awake = lp.awake[capacity];
    const double scale = kSleepScale + std::min(awake, 1 - awake);
    sleep_variables_[capacity] = model_.add_variable(0, 1 - awake, scale);
    double rest = awake;
    for (Limit* limit : limits_at[capacity]) {
      if (problem_->shares_can_move()) {
        model_.add_entry(limit->row, -room(capacity, free_share_));
        model_.add_entry(limit->cap_row, 1);
        limit->local_share = model_.add_variable(activation, limit->part,
                                                 std::min(scale, kSleepScale / 2 + limit->part));
        rest -= limit->part;
      }
    }
    model_.add_variable(activation, std::max(0.0, rest), scale);
    model_.end_block(1, activation);
  }
}

void RestrictedLp::add_shares() {
  if (!problem_->shares_can_move()) {
    return;
  }
  first_share_ = static_cast<int>(model_.variables.size());
  auto limit = limits_.begin();
  for (int slice = 0; slice < problem_->slice_count(); ++slice) {
    for (; limit != limits_.end() && limit->slice == slice; ++limit) {
      if (limit->cap_row != kNone) {
        model_.add_entry(limit->cap_row, -1);
      } else {
        model_.add_entry(limit->row, -room(limit->capacity, free_share_));
      }
    }
    const double share = source_->prices.shares[slice];
    const double part = (share - problem_->slices[slice].min_share) / free_share_;
    model_.add_variable(0, part, kShareScale * (part + 1.0 / problem_->slice_count()));
  }
  model_.end_block(1, 0);
}

void RestrictedLp::store(WakingLp& lp) const {
  const auto price_of = [&](int row) { return row == kNone ? 0 : model_.rows[row].price; };
  for (int cohort = 0; cohort < lp.cohorts->size(); ++cohort) {
    lp.cohort_prices[cohort] = {model_.blocks[cohort].price, price_of(delay_rows_[cohort])};
    for (int item = lp.columns.starts[cohort]; item < lp.columns.starts[cohort + 1]; ++item) {
      // Each earlier cohort has one more variable, for its rejected work.
      lp.columns.items[item].work = model_.variables[item + cohort].value;
      lp.columns.items[item].linking_dual = price_of(linking_rows_[item]);
    }
  }
  for (int capacity = 0; capacity < problem_->wakeable_count; ++capacity) {
    if (const int sleep = sleep_variables_[capacity]; lp.waking[capacity] == Waking::undecided) {
      lp.awake[capacity] = sleep == kNone ? 0 : 1 - model_.variables[sleep].value;
    }
  }
  lp.count.fewest_dual = price_of(fewest_row_);
  lp.count.most_dual = price_of(most_row_);
  lp.local_shares.clear();
  for (const Limit& limit : limits_) {
    lp.prices.slices[limit.slice].set(*problem_, limit.capacity, price_of(limit.row));
    if (limit.local_share != kNone) {
      lp.local_shares.push_back({limit.slice, limit.capacity,
                                 model_.variables[limit.local_share].value,
                                 price_of(limit.cap_row)});
    }
  }
  for (int slice = 0; first_share_ != kNone && slice < problem_->slice_count(); ++slice) {
    lp.prices.shares[slice] = problem_->slices[slice].min_share +
                              free_share_ * model_.variables[first_share_ + slice].value;
  }
}

}  // namespace jsrin

#include "solvers/bound/restricted_lp.hpp"
#include "solvers/bound/auction.hpp"

#include <algorithm>
#include <cmath>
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
/// The further servers of a node, in servers.
constexpr double kServerScale = 0.3;
/// A slice's part of a pool.
constexpr double kDrawScale = 0.1;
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
  count_contested_loads();
  add_total_rows();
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
  add_link_pools();
  add_shares();
}

double RestrictedLp::room(int capacity, double share) const {
  return (problem_->is_computing(capacity) ? source_->fill : 1) *
         (share * problem_->capacities[capacity].size);
}

double RestrictedLp::sure_part(int slice, int capacity) const {
  if (problem_->capacities[capacity].is_pooled()) {
    return problem_->pool_of(capacity).ranges[slice].least;
  }
  const Problem::Slice& limits = problem_->slices[slice];
  return problem_->shares_can_move() ? limits.min_share : limits.max_share;
}

void RestrictedLp::count_contested_loads() {
  if (!problem_->has_pools()) {
    return;
  }
  const WakingLp& lp = *source_;
  pool_loads_.resize(problem_->capacities.size());
  for (int position = 0; position < lp.cohorts->size(); ++position) {
    const Cohort& cohort = (*lp.cohorts)[position];
    int last_node = kNone;
    for (const PathColumn& column : lp.columns.of(position)) {
      const double most = std::exchange(last_node, column.node) == column.node ? 0 : cohort.work;
      for_each_use(lp, cohort, column, [&](int capacity, double per_work) {
        pool_loads_[capacity] += capacity == column.node ? most : per_work * column.work;
      });
    }
  }
}

/// The load of all slices is at most what the awake servers hold.
void RestrictedLp::add_total_rows() {
  const std::vector<FurtherServers>& further = source_->further;
  total_rows_.assign(further.size(), kNone);
  server_variables_.assign(further.size(), kNone);
  for (int capacity = 0; capacity < std::ssize(further); ++capacity) {
    const Capacity& row = problem_->capacities[capacity];
    if (row.has_servers() && !is(Waking::asleep, capacity)) {
      const double server = static_cast<float>(source_->fill * row.server_limit());
      total_rows_[capacity] = model_.add_row(
          {(1 + further[capacity].fewest) * server, further[capacity].dual, price_scale_});
    }
  }
}

/// For the slice that is being added.
bool RestrictedLp::needs_row(int slice, int capacity) const {
  const Problem::Slice& limits = problem_->slices[slice];
  const bool is_node = problem_->is_computing(capacity);
  const Use& use = usage[capacity];
  const double load = is_node ? use.most : use.load;
  if (within(use.most, room(capacity, sure_part(slice, capacity)))) {
    return false;
  }
  if (!problem_->capacities[capacity].is_pooled()) {
    return room(capacity, 1) < kUnlimited * (is_node ? limits.work : limits.rate) &&
           load > kLoadForRow * room(capacity, source_->prices.shares[slice]);
  }
  const Pool& pool = problem_->pool_of(capacity);
  const auto [least, most] = pool.ranges[slice];
  return load > kLoadForRow * room(capacity, most) ||
         pool_loads_[capacity] > kLoadForRow * room(capacity, least + pool.part);
}

bool RestrictedLp::is(Waking waking, int capacity) const {
  return capacity < problem_->wakeable_count && source_->waking[capacity] == waking;
}

void RestrictedLp::add_limits(int slice, int first, int end) {
  const WakingLp& lp = *source_;
  const SlicePrices& prices = lp.prices.slices[slice];
  const auto own_dual = [&](int capacity) {
    const double total_dual = capacity < std::ssize(lp.further) ? lp.further[capacity].dual : 0;
    const double own = prices.on(capacity) - total_dual;
    return own > kSumNoise * total_dual ? own : 0;
  };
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
    if (own_dual(capacity) > 0 && usage[capacity].last_cohort == kNone &&
        !is(Waking::asleep, capacity)) {
      used_.push_back(capacity);
    }
  }
  std::ranges::sort(used_);

  const Problem::Slice& limits = problem_->slices[slice];
  for (const int capacity : used_) {
    const double price = own_dual(capacity);
    if (price > 0 || needs_row(slice, capacity)) {
      const double scale = problem_->is_computing(capacity)
                               ? price_scale_
                               : kLinkScale * price_scale_ * limits.work / limits.rate;
      Use& use = usage[capacity];
      use.row = model_.add_row({room(capacity, sure_part(slice, capacity)), price, scale});
      limits_.push_back({.slice = slice, .capacity = capacity, .row = use.row, .load = use.load});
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
    model_.add_entry(total_rows_.empty() ? kNone : total_rows_[column.node], 1);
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

/// They count the first servers that sleep, and the further ones that wake beyond their fewest.
void RestrictedLp::add_count_rows() {
  const AwakeCount& count = source_->count;
  std::int64_t possible = 0;
  std::int64_t optional = 0;
  double activation = 0;
  for (int capacity = 0; capacity < problem_->wakeable_count; ++capacity) {
    if (problem_->capacities[capacity].fixed_cost > 0 &&
        source_->waking[capacity] != Waking::asleep) {
      ++possible;
      activation += problem_->capacities[capacity].fixed_cost;
    }
    const FurtherServers further = source_->further_at(capacity);
    possible += further.fewest;
    optional += further.most - further.fewest;
    activation += further.most * problem_->capacities[capacity].server_cost;
  }
  const double scale =
      kCountScale * activation / std::max(1.0, static_cast<double>(possible + optional));
  if (count.fewest > 0) {
    fewest_row_ =
        model_.add_row({static_cast<double>(possible - count.fewest), count.fewest_dual, scale});
  }
  if (count.most < std::min<std::int64_t>(possible + optional, INT_MAX)) {
    most_row_ =
        model_.add_row({static_cast<double>(count.most - possible), count.most_dual, scale});
  }
}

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
    if (limit.capacity < problem_->wakeable_count &&
        (is(Waking::undecided, limit.capacity) || problem_->has_pools())) {
      limits_at[limit.capacity].push_back(&limit);
    }
  }
  for (int capacity = 0; capacity < problem_->wakeable_count; ++capacity) {
    const bool is_counted = fewest_row_ != kNone || most_row_ != kNone;
    if (lp.waking[capacity] != Waking::undecided) {
      fixed_cost_ += is(Waking::awake, capacity) ? problem_->capacities[capacity].fixed_cost : 0;
      add_pool(capacity, limits_at[capacity]);
    } else if (is_counted || !sleep_entries[capacity].empty() || !limits_at[capacity].empty() ||
               problem_->capacities[capacity].has_servers()) {
      add_first_server(capacity, sleep_entries[capacity], limits_at[capacity]);
    }
    add_further_servers(capacity);
  }
}

/// Its block divides 1 into how far it sleeps, each slice's local share, and the rest.
void RestrictedLp::add_first_server(int capacity, std::span<const BlockLp::Entry> linking,
                                    std::span<Limit* const> limits) {
  const Capacity& given = problem_->capacities[capacity];
  const double awake = source_->awake[capacity];
  std::vector<Limit*> drawing;
  if (given.is_pooled()) {
    drawing = prepare_pool(capacity, limits, awake);
  } else if (problem_->shares_can_move()) {
    drawing.assign(limits.begin(), limits.end());
  }
  const auto close_by_sleep = [&](int row) {
    double& limit = model_.rows[row].limit;
    limit = static_cast<float>(limit);
    model_.add_entry(row, limit);
  };
  model_.entries.insert(model_.entries.end(), linking.begin(), linking.end());
  for (const Limit* limit : limits) {
    close_by_sleep(limit->row);
    if (given.is_pooled() && limit->cap_row != kNone) {
      close_by_sleep(limit->cap_row);
    }
  }
  if (given.has_servers()) {
    close_by_sleep(total_rows_[capacity]);
  }
  model_.add_entry(fewest_row_, 1);
  model_.add_entry(most_row_, -1);
  const double scale = kSleepScale + std::min(awake, 1 - awake);
  sleep_variables_[capacity] = model_.add_variable(0, 1 - awake, scale);
  add_draws(drawing, given.fixed_cost, awake, scale);
}

void RestrictedLp::add_draws(std::span<Limit* const> limits, double cost, double awake,
                             double scale) {
  double rest = awake;
  for (Limit* limit : limits) {
    const bool is_pooled = problem_->capacities[limit->capacity].is_pooled();
    const double free_part = is_pooled ? problem_->pool_of(limit->capacity).part : free_share_;
    model_.add_entry(limit->row, -room(limit->capacity, free_part));
    model_.add_entry(limit->cap_row, 1);
    limit->local_share =
        model_.add_variable(cost, limit->part, std::min(scale, kSleepScale / 2 + limit->part));
    rest -= limit->part;
  }
  model_.add_variable(cost, std::max(0.0, rest), scale);
  model_.end_block(1, cost);
}

// A slice's draw follows from its load, and the price of its maximum from the duals, so neither is
// kept between LPs.
std::vector<RestrictedLp::Limit*> RestrictedLp::prepare_pool(int capacity,
                                                             std::span<Limit* const> limits,
                                                             double awake) {
  const Pool& pool = problem_->pool_of(capacity);
  const double pool_room = room(capacity, pool.part);
  std::vector<Limit*> drawing;
  std::vector<SliceBid> bids;
  double claimed = 0;
  for (Limit* limit : limits) {
    const auto [least, most] = pool.ranges[limit->slice];
    if (most > least && pool_room > 0) {
      drawing.push_back(limit);
      bids.push_back({limit->slice, model_.rows[limit->row].price, kInfinity});
      claimed += most - least;
    }
  }
  if (within(claimed, pool.part)) {
    for (const Limit* limit : drawing) {
      model_.rows[limit->row].limit = room(capacity, pool.ranges[limit->slice].most);
    }
    return {};
  }
  const double pool_price = sell_pool(pool, bids).pool_price;
  double drawn = 0;
  for (Limit* limit : drawing) {
    limit->part = std::max(0.0, limit->load - awake * model_.rows[limit->row].limit) / pool_room;
    drawn += limit->part;
  }
  // With the spare room dealt out, loads can move before any price does.
  const double spare = std::max(0.0, awake - drawn) / static_cast<double>(drawing.size());
  for (Limit* limit : drawing) {
    limit->part = drawn > awake ? limit->part * awake / drawn : limit->part + spare;
    if (pool.caps(limit->slice)) {
      const auto [least, most] = pool.ranges[limit->slice];
      const BlockLp::Row row = model_.rows[limit->row];
      const double cap = (most - least) / pool.part;
      limit->part = std::min(limit->part, awake * cap);
      limit->cap_row = model_.add_row({cap, std::max(0.0, row.price - pool_price) * pool_room,
                                       kLocalShareScale * row.scale * pool_room});
    }
  }
  return drawing;
}

/// For a capacity whose waking is not in question.
void RestrictedLp::add_pool(int capacity, std::span<Limit* const> limits) {
  if (!limits.empty()) {
    if (const std::vector<Limit*> drawing = prepare_pool(capacity, limits, 1); !drawing.empty()) {
      add_draws(drawing, 0, 1, kDrawScale);
    }
  }
}

void RestrictedLp::add_link_pools() {
  std::vector<Limit*> limits;
  for (Limit& limit : limits_) {
    if (limit.capacity >= problem_->wakeable_count &&
        problem_->capacities[limit.capacity].is_pooled()) {
      limits.push_back(&limit);
    }
  }
  std::ranges::stable_sort(limits, {}, &Limit::capacity);
  for (auto first = limits.begin(), end = first; first != limits.end(); first = end) {
    end = std::ranges::upper_bound(first, limits.end(), (*first)->capacity, {}, &Limit::capacity);
    add_pool((*first)->capacity, {first, end});
  }
}

/// Its block divides the servers that are not yet decided into those awake and those asleep.
void RestrictedLp::add_further_servers(int capacity) {
  const Capacity& given = problem_->capacities[capacity];
  const FurtherServers further = source_->further_at(capacity);
  fixed_cost_ += further.fewest * given.server_cost;
  if (further.fewest == further.most) {
    return;
  }
  model_.add_entry(total_rows_[capacity], -source_->fill * given.server_limit());
  model_.add_entry(fewest_row_, -1);
  model_.add_entry(most_row_, 1);
  const double scale = kServerScale * std::sqrt(1 + further.count);
  server_variables_[capacity] =
      model_.add_variable(given.server_cost, further.count - further.fewest, scale);
  model_.add_variable(0, further.most - further.count, scale);
  model_.end_block(further.most - further.fewest, 0);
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

void RestrictedLp::store_servers(WakingLp& lp) const {
  for (int capacity = 0; capacity < std::ssize(total_rows_); ++capacity) {
    if (total_rows_[capacity] == kNone) {
      continue;
    }
    FurtherServers& further = lp.further[capacity];
    further.dual = model_.rows[total_rows_[capacity]].price;
    for (SlicePrices& prices : lp.prices.slices) {
      prices.duals[capacity] = further.dual;
    }
    if (const int variable = server_variables_[capacity]; variable != kNone) {
      further.count = further.fewest + model_.variables[variable].value;
    }
    // Where all servers cost the same, the first may as well be the one that is awake.
    const Capacity& given = problem_->capacities[capacity];
    const double moved =
        given.fixed_cost <= given.server_cost ? std::min(further.count, 1 - lp.awake[capacity]) : 0;
    lp.awake[capacity] += moved;
    further.count -= moved;
  }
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
  store_servers(lp);
  lp.local_shares.clear();
  for (const Limit& limit : limits_) {
    const double total_dual =
        limit.capacity < std::ssize(lp.further) ? lp.further[limit.capacity].dual : 0;
    lp.prices.slices[limit.slice].set(*problem_, limit.capacity, total_dual + price_of(limit.row));
    if (limit.local_share != kNone && !problem_->capacities[limit.capacity].is_pooled()) {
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

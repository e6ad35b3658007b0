// The variables of a restricted LP that make room: servers, draws on pools, and shares.
#include <algorithm>
#include <climits>
#include <cmath>
#include <cstdint>

#include "solvers/bound/auction.hpp"
#include "solvers/bound/restricted_lp.hpp"

namespace jsrin {
namespace {

// How far they are expected to move (see restricted_lp.cpp).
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
/// What a cutset pays a server, as a part of its activation.
constexpr double kCutsetScale = 0.1;

}  // namespace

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

void RestrictedLp::add_cutset_rows() {
  first_cutset_row_ = static_cast<int>(model_.rows.size());
  server_entries_.resize(source_->cutsets.empty() ? 0 : problem_->wakeable_count);
  for (const CutsetRow& given : source_->cutsets) {
    BlockLp::Row row{-given.cutset->rounding.demand, given.dual, kInfinity};
    for (const auto& [node, per_server, counts_work] : given.cutset->sites) {
      if (per_server > 0) {
        const Capacity& site = problem_->capacities[node];
        const BlockLp::Entry entry{static_cast<int>(model_.rows.size()),
                                   static_cast<float>(per_server)};
        row.scale = std::min(
            row.scale, kCutsetScale * std::max(site.fixed_cost, site.server_cost) / per_server);
        if (!is(Waking::asleep, node)) {
          row.limit += (1.0 + source_->further_at(node).fewest) * entry.coefficient;
          server_entries_[node].push_back(entry);
        }
      }
    }
    model_.add_row(row);
  }
}

void RestrictedLp::add_waking() {
  const WakingLp& lp = *source_;
  std::vector<std::vector<BlockLp::Entry>> sleep_entries = server_entries_;
  sleep_entries.resize(problem_->wakeable_count);
  for (const auto& [node, row] : node_rows_) {
    sleep_entries[node].push_back({row, static_cast<float>(model_.rows[row].limit)});
    model_.rows[row].limit = sleep_entries[node].back().coefficient;
  }
  std::vector<std::vector<Limit*>> limits_at(problem_->wakeable_count);
  for (Limit& limit : limits_) {
    if (limit.capacity < problem_->wakeable_count &&
        (is(Waking::undecided, limit.capacity) || problem_->shares_locally())) {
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
  if (!server_entries_.empty()) {
    for (const auto [row, per_server] : server_entries_[capacity]) {
      model_.add_entry(row, -per_server);
    }
  }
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

}  // namespace jsrin

#include "solvers/bound/restricted_lp.hpp"

#include "solvers/bound/lagrangian.hpp"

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
constexpr double kSupplyScale = 0.3;
constexpr double kLinkingScale = 0.3;
/// A column without work, as a part of its cohort's.
constexpr double kIdleScale = 0.1;

/// A capacity that is less full than this gets its row only in a later LP, if ever.
constexpr double kLoadForRow = 0.5;
/// Most supplies fill about as their node does, and one of the two limits is enough.
constexpr double kSupplyLoadForRow = 0.85;

/// Of a cohort's worth.
constexpr double kPriceNearRejection = 0.3;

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
      sides_(*problem_),
      cutsets_(*problem_, source.cutsets),
      delay_rows_(source.cohorts->size(), kNone),
      sleep_variables_(problem_->wakeable_count, kNone) {
  // An LP that was left by an exception has not blanked them.
  if (std::exchange(usage_is_taken, true)) {
    usage.clear();
  }
  usage.resize(problem_->capacities.size());
  count_contested_loads();
  add_total_rows();
  add_supply_rows();
  add_cutset_rows();
  const Cohorts& cohorts = *source.cohorts;
  for (int first = 0, end = 0; first < cohorts.size(); first = end) {
    const int slice = cohorts[first].slice;
    while (end < cohorts.size() && cohorts[end].slice == slice) {
      ++end;
    }
    add_slice(slice, first, end, local_shares_of(source, slice));
  }
  for (const auto& [capacity, row] : supply_rows_) {
    usage[capacity] = {};
  }
  usage_is_taken = false;
  add_count_rows();
  add_waking();
  add_link_pools();
  add_shares();
}

double RestrictedLp::room(int capacity, double share) const {
  return (capacity < problem_->wakeable_count ? source_->fill : 1) *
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

/// No slice has a part of a supply, so one row holds them all.
void RestrictedLp::add_supply_rows() {
  for (int capacity = problem_->first_supply; capacity < problem_->capacity_count(); ++capacity) {
    const int node = problem_->node_of_supply(capacity);
    const double size = problem_->capacities[capacity].size;
    const double price = source_->prices.slices.front().on(capacity);
    if (!is(Waking::asleep, node) &&
        (price > 0 || pool_loads_[capacity] > kSupplyLoadForRow * size * source_->awake[node])) {
      const double total = problem_->kinds[problem_->kind_of_supply(capacity)].total;
      const double scale =
          kSupplyScale * price_scale_ * (total > 0 ? problem_->total_work / total : 1);
      usage[capacity].row = model_.add_row({size, price, scale});
      supply_rows_.push_back({capacity, usage[capacity].row});
      close_with(node, usage[capacity].row);
    }
  }
}

void RestrictedLp::close_with(int capacity, int row) {
  if (is(Waking::undecided, capacity)) {
    node_rows_.push_back({capacity, row});
  }
}

/// For the slice that is being added.
bool RestrictedLp::needs_row(int slice, int capacity) const {
  const Problem::Slice& limits = problem_->slices[slice];
  const bool is_node = problem_->is_computing(capacity);
  const Use& use = usage[capacity];
  // A resource that is partly awake has only that part of its room.
  const double part_awake =
      is(Waking::undecided, capacity) ? std::max(source_->awake[capacity], kBarelyAwake) : 1;
  const double load = is_node ? use.most : use.load / part_awake;
  if (!problem_->capacities[capacity].is_divided) {
    return false;
  }
  if (within(is_node ? use.most : std::max(use.most, use.load),
             room(capacity, sure_part(slice, capacity)))) {
    return false;
  }
  if (!problem_->capacities[capacity].is_pooled()) {
    return room(capacity, 1) < kUnlimited * (is_node ? limits.work : limits.rate) &&
           load > kLoadForRow * room(capacity, source_->prices.shares[slice]);
  }
  const Pool& pool = problem_->pool_of(capacity);
  const auto [least, most] = pool.ranges[slice];
  return load > kLoadForRow * room(capacity, most) ||
         pool_loads_[capacity] >
             kLoadForRow * (is_node ? 1 : part_awake) * room(capacity, least + pool.part);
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
        if (problem_->is_supply(capacity)) {
          return;
        }
        Use& use = usage[capacity];
        if (use.last_cohort == kNone) {
          used_.push_back(capacity);
        }
        use.load += per_work * column.work;
        if (std::exchange(use.last_cohort, position) != position) {
          // Another walk of a chain may put more of it here.
          const double of_chain = problem_->is_computing(capacity) ? 1 : cohort.rate_per_work;
          use.most += (cohort.chain ? of_chain : per_work) * cohort.work;
        }
      });
    }
  }

  // A price needs a row to fall by.
  for (int capacity = 0; capacity < std::min(prices.listed(), problem_->first_supply); ++capacity) {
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
  // The linking prices of a cohort far smaller than the mean must move further to have an effect.
  const double smallness = std::max(1.0, problem_->total_work / lp.cohorts->size() / cohort.work);
  const double linking_scale = kLinkingScale * price_scale_ * std::sqrt(smallness);
  const std::span<const SideLink> sides = lp.columns.sides_of(position);
  sides_.take(sides);
  for (const SideLink& side : sides) {
    side_rows_.push_back(is(Waking::undecided, side.place.capacity)
                             ? model_.add_row({cohort.work, side.dual, linking_scale})
                             : kNone);
    close_with(side.place.capacity, side_rows_.back());
  }
  own_cutsets_.clear();
  double credit = 0;
  cutsets_.for_each_row(cohort, [&](int row, const CutsetRow& given) {
    own_cutsets_.emplace_back(first_cutset_row_ + row, given.cutset.get());
    credit += given.dual;
  });
  double rejected = cohort.work;
  for (int item = lp.columns.starts[position]; item < lp.columns.starts[position + 1]; ++item) {
    const PathColumn& column = lp.columns.items[item];
    if (is(Waking::undecided, column.node)) {
      const bool same_node =
          item > lp.columns.starts[position] && lp.columns.items[item - 1].node == column.node;
      linking_rows_[item] = same_node
                                ? linking_rows_[item - 1]
                                : model_.add_row({cohort.work, column.linking_dual, linking_scale});
      if (!same_node) {
        close_with(column.node, linking_rows_[item]);
      }
    }
    model_.add_entry(linking_rows_[item], 1);
    if (!sides.empty()) {
      for_each_side_place(*problem_, cohort, lp.columns.path(column), [&](SidePlace place) {
        if (const int side = sides_.find(place); side != kNone) {
          model_.add_entry(side_rows_[lp.columns.side_starts[position] + side], 1);
        }
      });
    }
    for_each_use(lp, cohort, column, [&](int capacity, double per_work) {
      model_.add_entry(capacity < std::ssize(total_rows_) ? total_rows_[capacity] : kNone,
                       per_work);
      model_.add_entry(usage[capacity].row, per_work);
    });
    for (const auto& [row, cutset] : own_cutsets_) {
      model_.add_entry(row, cutset->counts_work_on(column.node) ? -1 : 0);
    }
    model_.add_entry(delay_rows_[position], std::min(column.delay_part - 1, kUnlimited));
    model_.add_variable(column.energy, column.work, value_scale(column.work, cohort.work));
    rejected -= column.work;
  }
  rejected = std::max(0.0, rejected);
  // An entry for work that is far from being rejected would only shorten the rows' steps.
  if (lp.cohort_prices[position].service + credit >
      kPriceNearRejection * cohort.worth / cohort.work) {
    for (const auto& [row, cutset] : own_cutsets_) {
      double counted = 0;
      for (const Member& member : lp.cohorts->members(position)) {
        counted += cutset->rounding.rounded(member.work);
      }
      model_.add_entry(row, -counted / cohort.work);
    }
  }
  model_.add_variable(cohort.worth / cohort.work, rejected, cohort.work);
  model_.end_block(cohort.work, lp.cohort_prices[position].service);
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
  for (std::size_t side = 0; side < side_rows_.size(); ++side) {
    lp.columns.sides[side].dual = price_of(side_rows_[side]);
  }
  for (const auto& [capacity, row] : supply_rows_) {
    for (SlicePrices& prices : lp.prices.slices) {
      if (price_of(row) != prices.on(capacity)) {
        prices.set(*problem_, capacity, price_of(row));
      }
    }
  }
  for (int row = 0; row < std::ssize(lp.cutsets); ++row) {
    lp.cutsets[row].dual = price_of(first_cutset_row_ + row);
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

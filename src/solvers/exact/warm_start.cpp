// How one slice LP hands its basis on to the next.

#include <algorithm>
#include <iterator>
#include <utility>

#include "solvers/exact/slice_lp.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// With these at hand, the next LP needs far fewer rounds of pricing. More slow its pivots.
constexpr std::ptrdiff_t kSpareRoutesPerUser = 2;
/// Slices of about ten users gain from more, up to this many. Smaller ones lose by them.
constexpr std::ptrdiff_t kSpareRoutesInMiddlingSlice = 50;
/// A capacity with this much to spare seldom binds in the next LP, and gets its row back if it
/// does.
constexpr double kIdlePartOfRoom = 0.05;

std::ptrdiff_t most_spare_routes(std::ptrdiff_t users) {
  if (!MechanismCall(Mechanism::spare_columns)) {
    return 0;
  }
  if (users > 24 || !MechanismCall(Mechanism::middling_spares)) {
    return kSpareRoutesPerUser * users;
  }
  return std::max(kSpareRoutesPerUser * users,
                  std::min(users * users / 2, kSpareRoutesInMiddlingSlice));
}

}  // namespace

void WarmStart::get_mixture(Mixture& mixture) const {
  thread_local std::vector<int> items;
  items.clear();
  for (int item = 0; item < routes.size(); ++item) {
    if (weights[item] > kTrace) {
      items.push_back(item);
    }
  }
  std::ranges::sort(items, {}, [&](int item) { return std::pair(routes.member(item), item); });
  mixture.clear();
  for (const int item : items) {
    mixture.add(routes, item, weights[item]);
  }
}

std::size_t WarmStart::bytes() const {
  std::size_t total = sizeof(WarmStart) + routes.bytes() + spare_routes.bytes() +
                      sizeof(int) * (capacities.size() + slacks.size() + weights.size());
  for (const auto& cut : cuts) {
    total += sizeof(Cuts::value_type) + cut->bytes() / cut.use_count();
  }
  return total;
}

/// Moves work that no longer fits its node to others on the route. False if the route is lost.
bool SliceLp::refit(const Problem::User& user, Route& route) const {
  double excess = 0;
  for (Hop& hop : route) {
    if (hop.link != kNone && !restrictions_->carries(hop.link, user.rate)) {
      return false;
    }
    const double over = std::max(0.0, hop.work - restrictions_->room(hop.node));
    hop.work -= over;
    excess += over;
  }
  if (excess == 0) {
    return true;
  }
  if (!MechanismCall(Mechanism::column_refitting)) {
    return false;
  }
  for (const bool idle_too : {false, true}) {
    for (Hop& hop : route) {
      if (idle_too || hop.work > 0) {
        const double moved = std::min(excess, restrictions_->room(hop.node) - hop.work);
        hop.work += moved;
        excess -= moved;
      }
    }
  }
  return excess <= kRounding * user.work && meets_budget(*problem_, user, route);
}

bool SliceLp::take_over(int member, std::span<const Hop> route) {
  route_.assign(route.begin(), route.end());
  return restrictions_->allows(member, route) && refit(user_of(member), route_);
}

void SliceLp::restore(const WarmStart& start) {
  for (const int capacity : start.capacities) {
    add_row(capacity);
  }
  std::ranges::copy_if(start.cuts, std::back_inserter(cuts_), [&](const auto& cut) {
    return cut->kind == Cut::Kind::valid && cut->top_share >= restrictions_->top_share &&
           cut->low_share <= restrictions_->low_share;
  });
  cuts_.resize(std::min(cut_count(), kMostCuts));
  basis_ = start.slacks;
  for (int answer = 0; answer < std::ssize(restrictions_->rows); ++answer) {
    if (std::ranges::find(start.cuts, cuts_[answer]) == start.cuts.end()) {
      basis_.push_back(first_cut_row() + answer);
    }
  }
  if (start.share_is_basic) {
    basis_.push_back(share_column());
  }
  if (start.waiver_is_basic) {
    basis_.push_back(waiver_column());
  }
  for (int item = 0; item < start.routes.size(); ++item) {
    const int member = start.routes.member(item);
    const std::span<const Hop> route = start.routes.route(item);
    const bool usable = take_over(member, route);
    pool_.add(member, usable ? std::span<const Hop>(route_) : route);
    ruled_out_.push_back(usable ? 0 : 1);
    basis_.push_back(first_route_column() + item);
  }
  for (int item = 0; item < start.spare_routes.size(); ++item) {
    const int member = start.spare_routes.member(item);
    if (take_over(member, start.spare_routes.route(item))) {
      pool_.add(member, route_);
      ruled_out_.push_back(0);
    }
  }
}

void SliceLp::keep_spare_routes() {
  levels_.clear();
  for (int item = 0; item < pool_.size(); ++item) {
    const int column = first_route_column() + item;
    const double reduced = lp_.cost(column) - lp_.weigh(column, optimum_.prices);
    levels_.push_back({item, ruled_out_[item] != 0 ? kInfinity : reduced});
  }
  for (const auto& [column, value] : optimum_.basis) {
    if (const int item = column - first_route_column(); item >= 0) {
      levels_[item].value = kInfinity;
    }
  }
  std::erase_if(levels_, [](const auto& level) { return level.value == kInfinity; });
  const auto kept = std::min(std::ssize(levels_), most_spare_routes(members_));
  std::ranges::nth_element(levels_, levels_.begin() + kept, {}, &ColumnOptimum::Level::value);
  last_start_.spare_routes.clear();
  for (const auto& [item, reduced] : std::span(levels_).first(kept)) {
    last_start_.spare_routes.add(pool_.member(item), pool_.route(item));
  }
}

void SliceLp::drop_idle_rows() {
  std::vector<int>& capacities = last_start_.capacities;
  for (const auto& [column, spare] : optimum_.basis) {
    if (const int place = column - first_capacity_row();
        place >= 0 && column < first_cut_row() &&
        spare > kIdlePartOfRoom * room(capacities[place], share())) {
      capacities[place] = kNone;
      std::erase(last_start_.slacks, column);
    }
  }
  for (int& slack : last_start_.slacks) {
    const auto before = std::span(capacities).first(std::max(0, slack - first_capacity_row()));
    slack -= static_cast<int>(std::ranges::count(before, kNone));
  }
  std::erase(capacities, kNone);
}

std::shared_ptr<const WarmStart> SliceLp::warm_start() {
  keep_spare_routes();
  last_start_.capacities = capacities_;
  last_start_.cuts = cuts_;
  last_start_.slacks.clear();
  last_start_.share_is_basic = false;
  last_start_.waiver_is_basic = false;
  last_start_.routes.clear();
  last_start_.weights.clear();
  for (const auto& [column, value] : optimum_.basis) {
    if (const int item = column - first_route_column(); item >= 0) {
      last_start_.routes.add(pool_.member(item), pool_.route(item));
      last_start_.weights.push_back(static_cast<float>(value));
    } else if (column == share_column()) {
      last_start_.share_is_basic = true;
    } else if (column == waiver_column()) {
      last_start_.waiver_is_basic = true;
    } else if (column >= first_cut_row()) {
      last_start_.cuts[column - first_cut_row()].reset();
    } else {
      last_start_.slacks.push_back(column);
    }
  }
  std::erase(last_start_.cuts, nullptr);
  if (MechanismCall(Mechanism::row_dropping)) {
    drop_idle_rows();
  }
  // A copy takes no more memory than it needs.
  return std::make_shared<const WarmStart>(last_start_);
}

}  // namespace jsrin

// How one group LP hands its basis on to the next.

#include <algorithm>
#include <iterator>
#include <utility>

#include "routing/work_division.hpp"
#include "solvers/exact/group_lp.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// With these at hand, the next LP needs far fewer rounds of pricing. More slow its pivots.
constexpr std::ptrdiff_t kSpareRoutesPerUser = 2;

}  // namespace

void WarmStart::get_solution(FractionalSolution& fractional) const {
  thread_local std::vector<FractionalSolution::Part> parts;
  parts.clear();
  for (int item = 0; item < routes.size(); ++item) {
    parts.push_back({item, weights[item]});
  }
  fractional.assign(routes, parts);
}

std::size_t WarmStart::bytes() const {
  std::size_t total = sizeof(WarmStart) + routes.bytes() + spare_routes.bytes() +
                      sizeof(LoadRow) * loads.size() +
                      sizeof(int) * (slacks.size() + weights.size());
  for (const auto& cut : cuts) {
    total += sizeof(Cuts::value_type) + cut->bytes() / cut.use_count();
  }
  return total;
}

/// Moves work that no longer fits its node to others on the route. False if the route is lost.
bool GroupLp::refit(const Problem::User& user, Route& route) const {
  if (user.has_chain()) {
    return all_uses(*problem_, user, route, [&](int capacity, double amount) {
      return within(amount, restrictions_->room(user.slice, capacity));
    });
  }
  bool fits = true;
  for (const Hop& hop : route) {
    if (hop.link != kNone && !restrictions_->carries(hop.link, user)) {
      return false;
    }
    fits = fits && hop.work <= restrictions_->room(user.slice, hop.node);
  }
  if (fits) {
    return true;
  }
  MechanismCall call(Mechanism::column_refitting);
  if (!call) {
    return false;
  }
  // Work that stays is free, and other work goes first to the nodes that compute already.
  thread_local std::vector<Offer> offers;
  offers.clear();
  double delay_left = user.max_delay;
  for (int position = 0; position < std::ssize(route); ++position) {
    Hop& hop = route[position];
    const double room = restrictions_->room(user.slice, hop.node);
    const double staying = std::min(std::exchange(hop.work, 0), room);
    const double delay = problem_->nodes[hop.node].delay;
    offers.push_back({0, staying, delay, position});
    offers.push_back({staying > 0 ? 1.0 : 2.0, room - staying, delay, position});
    delay_left -= hop.link == kNone ? 0 : link_delay(*problem_, user, hop.link);
  }
  sort_offers(offers);
  const double cost = cheapest_fill(offers, user, delay_left);
  for (const Offer& offer : offers) {
    route[offer.position].work += offer.taken;
  }
  return call.gains(cost < kInfinity);
}

bool GroupLp::take_over(int member, std::span<const Hop> route) {
  route_.assign(route.begin(), route.end());
  return restrictions_->users[member].allows(route) && refit(user_of(member), route_);
}

void GroupLp::restore(const WarmStart& start) {
  for (const LoadRow& load : start.loads) {
    add_row(load);
  }
  std::ranges::copy_if(start.cuts, std::back_inserter(cuts_), [&](const auto& cut) {
    return cut->kind == Cut::Kind::valid && cut->top_share >= restrictions_->top_share;
  });
  cuts_.resize(std::min(cut_count(), kMostCuts));
  basis_ = start.slacks;
  for (int decision = 0; decision < std::ssize(restrictions_->rows); ++decision) {
    if (std::ranges::find(start.cuts, cuts_[decision]) == start.cuts.end()) {
      basis_.push_back(first_cut_row() + decision);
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

void GroupLp::keep_spare_routes() {
  MechanismCall call(Mechanism::spare_columns);
  if (!call) {
    return;
  }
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
  const auto kept = std::min(std::ssize(levels_), kSpareRoutesPerUser * members_);
  std::ranges::nth_element(levels_, levels_.begin() + kept, {}, &ColumnOptimum::Level::value);
  call.gains(kept > 0);
  for (const auto& [item, reduced] : std::span(levels_).first(kept)) {
    last_start_.spare_routes.add(pool_.member(item), pool_.route(item));
  }
}

std::shared_ptr<const WarmStart> GroupLp::warm_start() {
  last_start_.spare_routes.clear();
  keep_spare_routes();
  last_start_.loads = load_rows_;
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
  // A copy takes no more memory than it needs.
  return std::make_shared<const WarmStart>(last_start_);
}

}  // namespace jsrin

#include "solvers/exact/group_pricer.hpp"

#include <algorithm>
#include <functional>

namespace jsrin {
namespace {

/// Stands for minus infinity, with which lines cannot be intersected.
constexpr double kNoPlan = -1e200;

/// What the duals bring in if all room is used.
double income_per_share(const Restrictions& restrictions, const Duals& duals) {
  double income = 0;
  for (const auto& [row, price] : duals.loads) {
    income += restrictions.room(row) > 0 ? price * restrictions.size_of(row) : 0;
  }
  return income;
}

}  // namespace

/// What the network costs one user of a group, with the duals and within the restrictions.
struct GroupPricer::UserMarket {
  const GroupPricer& pricer;
  const UserRestrictions& own;
  const Problem::User& user;
  const Duals& duals;
  int member;
  /// A search needs prices that are not negative. So the user gets all its bonuses in advance, and
  /// a route pays back those that it misses.
  double advance = 0;

  [[nodiscard]] double price_of(CutIndex::Set cuts) const {
    double price = 0;
    CutIndex::for_each(cuts & duals.priced_cuts, [&](int cut) { price += duals.cut_duals[cut]; });
    return price;
  }

  [[nodiscard]] Quote quote(int node) const { return {pricer.price_[node], pricer.room_[node]}; }
  [[nodiscard]] Surcharge surcharge(int node) const { return pricer.surcharges_[node]; }
  [[nodiscard]] std::span<const Problem::Arc> arcs_from(int node) const {
    return pricer.problem_->arcs_from(node);
  }
  /// Per unit of rate. A demand dual may make it negative.
  [[nodiscard]] double net_price(int link) const {
    const double per_user = price_of(duals.cuts->crossed(member, link)) - pricer.demand_dual_[link];
    return pricer.link_price_[link] + (per_user == 0 ? 0 : per_user / user.rate);
  }
  [[nodiscard]] double arc_price(Problem::Arc arc) const {
    return within(user.rate, pricer.most_rate_[arc.link]) ? std::max(0.0, net_price(arc.link))
                                                          : kInfinity;
  }
  [[nodiscard]] double end_price(std::span<const Hop> walk) const {
    double price = price_of(duals.cuts->enclosing(member, walk));
    for (const auto& [link, amount] : pricer.bonuses_) {
      price += std::ranges::find(walk, link, &Hop::link) == walk.end() ? amount : 0;
    }
    return price;
  }
  [[nodiscard]] double onward_price(int node) const { return pricer.onward_[node]; }
  [[nodiscard]] WalkUse use_of(std::span<const Hop> walk) const { return own.use_of(walk); }
};

GroupPricer::GroupPricer(const Problem& problem, Watch watch)
    : problem_(&problem),
      finder_(problem, std::move(watch)),
      room_(problem.capacities.size()),
      most_rate_(problem.links.size()),
      surcharges_(problem.nodes.size()),
      price_(problem.capacities.size()),
      link_price_(problem.links.size()),
      demand_dual_(problem.links.size()) {}

void GroupPricer::set_prices(const Restrictions& restrictions, const Duals& duals, int slice) {
  const Problem& problem = *problem_;
  for (int capacity = 0; capacity < problem.capacity_count(); ++capacity) {
    room_[capacity] = restrictions.room(slice, capacity);
    price_[capacity] = room_[capacity] > 0 ? restrictions.row(capacity).unit_cost : kInfinity;
  }
  std::ranges::fill(surcharges_, Surcharge());
  for (const auto& [row, price] : duals.loads) {
    if (has_slice(row.slices, slice)) {
      price_[row.capacity] += price;
    } else if (row.counts_others) {
      Surcharge& surcharge = surcharges_[row.capacity];
      surcharge = {reserve_of(problem, slice, row.capacity), surcharge.price + price};
    }
  }
  for (int link = 0; link < problem.link_count(); ++link) {
    link_price_[link] = problem.link_price(link, [&](int capacity) { return price_[capacity]; });
    most_rate_[link] = problem.most_rate(link, [&](int capacity) { return room_[capacity]; });
  }
  onward_prices_.compute(problem, std::span(price_).first(problem.nodes.size()),
                         least_link_prices(slice), problem.slices[slice].least_rate_per_work,
                         onward_);
}

/// A decision may demand users on a link. Its dual, a demand dual, is paid to each user who
/// crosses.
void GroupPricer::set_demand_duals(const Duals& duals) {
  for (const int link : demanded_) {
    demand_dual_[link] = 0;
  }
  demanded_.clear();
  CutIndex::for_each(duals.cuts->demands() & duals.priced_cuts, [&](int position) {
    const int link = (*duals.cuts)[position].link;
    if (demand_dual_[link] == 0) {
      demanded_.push_back(link);
    }
    demand_dual_[link] += duals.cut_duals[position];
  });
}

const std::vector<double>& GroupPricer::least_link_prices(int slice) {
  if (demanded_.empty()) {
    return link_price_;
  }
  double least_rate = kInfinity;
  for (const int user : problem_->slices[slice].users) {
    least_rate = std::min(least_rate, problem_->users[user].rate);
  }
  least_link_price_ = link_price_;
  for (const int link : demanded_) {
    least_link_price_[link] = std::max(0.0, link_price_[link] - demand_dual_[link] / least_rate);
  }
  return least_link_price_;
}

GroupPricer::UserMarket GroupPricer::market_for(const Restrictions& restrictions,
                                                const Duals& duals, int member) {
  const Problem::User& user = restrictions.user_of(member);
  UserMarket market{*this, restrictions.users[member], user, duals, member};
  bonuses_.clear();
  for (const int link : demanded_) {
    if (const double amount = -user.rate * market.net_price(link);
        amount > 0 && within(user.rate, most_rate_[link])) {
      bonuses_.push_back({link, amount});
      market.advance += amount;
    }
  }
  return market;
}

Line GroupPricer::price(const Restrictions& restrictions, const Duals& duals,
                        const Ceilings& ceilings, double share, int walk_limit, RoutePool& found) {
  const double income = income_per_share(restrictions, duals);
  set_demand_duals(duals);
  const std::vector<int>& users = problem_->groups()[restrictions.group].users;
  double value = income * share;
  CutIndex::for_each(duals.priced_cuts, [&](int position) {
    value += duals.cut_duals[position] * (*duals.cuts)[position].most;
  });
  int admitted = 0;
  optional_gains_.clear();
  for (int member = 0; member < std::ssize(users); ++member) {
    if (const int slice = restrictions.user_of(member).slice;
        member == 0 || slice != restrictions.user_of(member - 1).slice) {
      set_prices(restrictions, duals, slice);
    }
    const UserMarket market = market_for(restrictions, duals, member);
    const Problem::User& user = market.user;
    const double ceiling = ceilings.limits[member] + market.advance;
    const RouteFinder::Result result = finder_.find(user, market, ceiling, {walk_limit});
    if (result.cost < ceiling - ceilings.tolerance) {
      found.add(member, finder_.route());
    }
    const double gain = user.worth + market.advance - result.floor;
    if (market.own.must_be_admitted()) {
      value += gain;
      ++admitted;
    } else {
      optional_gains_.push_back(gain);
    }
  }
  std::sort(optional_gains_.begin(), optional_gains_.end(), std::greater{});
  for (const double gain : optional_gains_) {
    if (admitted >= restrictions.most_admitted ||
        (gain <= 0 && admitted >= restrictions.fewest_admitted)) {
      break;
    }
    value += gain;
    ++admitted;
  }
  if (admitted > restrictions.most_admitted) {
    return {share, kNoPlan, 0};
  }
  return {share, value, income};
}

}  // namespace jsrin

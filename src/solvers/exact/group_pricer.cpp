#include "solvers/exact/group_pricer.hpp"

#include <algorithm>
#include <functional>

#include "indexed/chain_types.hpp"

namespace jsrin {
namespace {

/// Stands for minus infinity, with which lines cannot be intersected.
constexpr double kNoPlan = -1e200;

/// What the duals bring in if all room is used, by the share.
Line income_of(const Restrictions& restrictions, const Duals& duals) {
  Line income{0, 0, 0};
  for (const auto& [row, price] : duals.loads) {
    (restrictions.is_shared_out(row) ? income.slope : income.value) +=
        restrictions.room(row) > 0 ? price * restrictions.size_of(row) : 0;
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

  [[nodiscard]] Quote quote(int node) const { return {pricer.price_[node], pricer.room_[node]}; }
  [[nodiscard]] Surcharge surcharge(int node) const { return pricer.surcharges_[node]; }
  [[nodiscard]] std::span<const Problem::Arc> arcs_from(int node) const {
    return pricer.problem_->arcs_from(node);
  }
  /// Per unit of rate. A demand dual may make it negative.
  [[nodiscard]] double net_price(int link) const {
    const double per_user =
        duals.price_of(duals.cuts->crossed(member, link)) - pricer.demand_dual_[link];
    return pricer.link_price_[link] + (per_user == 0 ? 0 : per_user / user.rate);
  }
  [[nodiscard]] double arc_price(Problem::Arc arc) const {
    return within(user.rate, pricer.most_rate_[arc.link]) ? std::max(0.0, net_price(arc.link))
                                                          : kInfinity;
  }
  [[nodiscard]] double end_price(std::span<const Hop> walk) const {
    double price = duals.price_of(duals.cuts->enclosing(member, walk));
    for (const auto& [link, amount] : pricer.bonuses_) {
      price += std::ranges::find(walk, link, &Hop::link) == walk.end() ? amount : 0;
    }
    return price;
  }
  [[nodiscard]] double onward_price(int node) const { return pricer.onward_[node]; }
  [[nodiscard]] WalkUse use_of(std::span<const Hop> walk) const { return own.use_of(walk); }
};

/// The same for a user with a chain. It leaves out the surcharges on what a user alone has above
/// its slice's minimum, apart from each visit's own.
struct GroupPricer::ChainUserMarket {
  const GroupPricer& pricer;
  const Problem& problem;
  const UserRestrictions& own;
  const Problem::User& user;
  const Duals& duals;
  int member;

  const Chain& chain = problem.chain_of(user);
  const CostsToGo& onward = pricer.chain_costs_[problem.type_of(user)];

  [[nodiscard]] double room(int capacity) const { return pricer.room_[capacity]; }
  [[nodiscard]] double stage_price(int node, int stage) const {
    return stage_cost(problem, chain, node, stage,
                      [&](int capacity) { return pricer.price_[capacity]; }) +
           duals.price_of(duals.cuts->holding(member, node, stage));
  }
  [[nodiscard]] double waking_price(int node, double /*earlier_work*/, double work) const {
    const Surcharge surcharge = pricer.surcharges_[node];
    return work > surcharge.free_work ? surcharge.price * (work - surcharge.free_work) : 0;
  }
  [[nodiscard]] double crossing_price(Problem::Arc arc, int leg) const {
    return chain.rate(leg) * pricer.link_price_[arc.link] +
           duals.price_of(duals.cuts->crossed(member, arc.link, leg));
  }
  [[nodiscard]] double onward_price(int node, int leg) const {
    return user.work * onward.from(node, leg);
  }
  [[nodiscard]] bool bars(int node, int leg, int link) const { return own.bars({node, leg, link}); }
  [[nodiscard]] bool allows(std::span<const Hop> route) const { return own.allows(route); }
};

GroupPricer::GroupPricer(const Problem& problem, Watch watch)
    : problem_(&problem),
      finder_(problem, watch),
      chain_finder_(problem, std::move(watch)),
      room_(problem.capacities.size()),
      most_rate_(problem.links.size()),
      surcharges_(problem.nodes.size()),
      price_(problem.capacities.size()),
      link_price_(problem.links.size()),
      demand_dual_(problem.links.size()),
      chain_costs_(problem.chain_types().size()) {}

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
  for (int link = 0; link < std::ssize(problem.links); ++link) {
    link_price_[link] = problem.link_price(link, [&](int capacity) { return price_[capacity]; });
    most_rate_[link] = problem.most_rate(link, [&](int capacity) { return room_[capacity]; });
  }
  onward_prices_.compute(problem, std::span(price_).first(problem.nodes.size()),
                         least_link_prices(slice), problem.slices[slice].least_rate_per_work,
                         onward_);
  for (const int type : problem.slices[slice].chain_types) {
    find_type_costs(
        problem, problem.chain_types()[type], [&](int capacity) { return price_[capacity]; },
        [&](int capacity) { return room_[capacity]; }, chain_costs_[type]);
  }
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

double GroupPricer::price_divided(const Restrictions& restrictions, const Duals& duals,
                                  const Ceilings& ceilings, int member, int walk_limit,
                                  RoutePool& found) {
  const UserMarket market = market_for(restrictions, duals, member);
  const double ceiling = ceilings.limits[member] + market.advance;
  const Cheapest cheapest = finder_.find(market.user, market, ceiling, {walk_limit});
  if (cheapest.cost < ceiling - ceilings.tolerance) {
    found.add(member, finder_.route());
  }
  return cheapest.floor - market.advance;
}

double GroupPricer::price_chain(const Restrictions& restrictions, const Duals& duals,
                                const Ceilings& ceilings, int member, int walk_limit,
                                RoutePool& found) {
  const ChainUserMarket market{
      *this, *problem_, restrictions.users[member], restrictions.user_of(member), duals, member};
  const double ceiling = ceilings.limits[member];
  if (market.own.is_rejected()) {
    return ceiling;
  }
  const Cheapest cheapest =
      chain_finder_.find(market.user, market, ceiling, {.labels = walk_limit, .must_fit = false});
  if (cheapest.cost < ceiling - ceilings.tolerance) {
    found.add(member, chain_finder_.route());
  }
  return cheapest.floor;
}

Line GroupPricer::price(const Restrictions& restrictions, const Duals& duals,
                        const Ceilings& ceilings, double share, int walk_limit, RoutePool& found) {
  const Line income = income_of(restrictions, duals);
  set_demand_duals(duals);
  const std::vector<int>& users = problem_->groups()[restrictions.group].users;
  double value = income.at(share);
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
    const Problem::User& user = restrictions.user_of(member);
    const double gain =
        user.worth -
        (user.has_chain()
             ? price_chain(restrictions, duals, ceilings, member, walk_limit, found)
             : price_divided(restrictions, duals, ceilings, member, walk_limit, found));
    if (restrictions.users[member].must_be_admitted()) {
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
  return {share, value, income.slope};
}

}  // namespace jsrin

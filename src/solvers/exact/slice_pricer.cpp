#include "solvers/exact/slice_pricer.hpp"

#include <algorithm>
#include <bit>
#include <functional>

namespace jsrin {
namespace {

/// Stands for minus infinity, with which lines cannot be intersected.
constexpr double kNoPlan = -1e200;

}  // namespace

struct SlicePricer::UserMarket {
  const SlicePricer& pricer;
  const Restrictions& restrictions;
  const UserRestrictions& own;
  double rate;
  const Charges& charges;
  std::uint64_t own_cuts;

  [[nodiscard]] double price_of(std::uint64_t cuts) const {
    double price = 0;
    for (; cuts != 0; cuts &= cuts - 1) {
      price += charges.cuts[std::countr_zero(cuts)].price;
    }
    return price;
  }

  [[nodiscard]] Quote quote(int node) const {
    return {pricer.node_price_[node], restrictions.room(node)};
  }
  [[nodiscard]] std::span<const Problem::Arc> arcs_from(int node) const {
    return pricer.problem_->arcs_from(node);
  }
  [[nodiscard]] double arc_price(Problem::Arc arc) const {
    if (!restrictions.carries(*pricer.problem_, arc.link, rate)) {
      return kInfinity;
    }
    const std::uint64_t cuts = own_cuts & pricer.link_cuts_[arc.link];
    return pricer.link_price_[arc.link] + (cuts == 0 ? 0 : price_of(cuts) / rate);
  }
  [[nodiscard]] double end_price(std::span<const Hop> walk) const {
    std::uint64_t cuts = own_cuts;
    for (const Hop& hop : walk) {
      cuts &= pricer.node_cuts_[hop.node];
    }
    return price_of(cuts);
  }
  [[nodiscard]] double onward_price(int node) const { return pricer.onward_[node]; }
  [[nodiscard]] WalkUse use_of(std::span<const Hop> walk) const { return own.use_of(walk); }
};

SlicePricer::SlicePricer(const Problem& problem, Watch watch)
    : problem_(&problem),
      finder_(problem, std::move(watch)),
      node_price_(problem.nodes.size()),
      link_price_(problem.links.size()) {}

/// Returns what the charges bring in per unit of share if all capacity is used.
double SlicePricer::set_prices(const Restrictions& restrictions, const Charges& charges) {
  const Problem& problem = *problem_;
  for (int node = 0; node < problem.node_count(); ++node) {
    const bool usable = restrictions.room(node) > 0;
    node_price_[node] =
        usable ? problem.nodes[node].energy + restrictions.nodes[node].toll : kInfinity;
  }
  for (int link = 0; link < problem.link_count(); ++link) {
    link_price_[link] = problem.links[link].energy;
  }
  double income = 0;
  for (const Charges::OnResource& charge : charges.resources) {
    if (const int link = charge.resource - problem.node_count(); link >= 0) {
      link_price_[link] += charge.price;
      income += charge.price * slice_room(problem.links[link].capacity, 1);
    } else if (node_price_[charge.resource] < kInfinity) {
      node_price_[charge.resource] += charge.price;
      income += charge.price * slice_room(problem.nodes[charge.resource].capacity, 1);
    }
  }
  onward_prices_.compute(problem, node_price_, link_price_,
                         problem.slices[restrictions.slice].least_rate_per_work, onward_);
  return income;
}

/// Returns what the cuts' charges bring in if each is met exactly.
double SlicePricer::mark_cuts(const Charges& charges, std::size_t members) {
  node_cuts_.assign(problem_->nodes.size(), 0);
  link_cuts_.assign(problem_->links.size(), 0);
  member_cuts_.assign(members, 0);
  double income = 0;
  std::uint64_t bit = 1;
  for (const auto& [cut, price] : charges.cuts) {
    for (const int node : cut->nodes) {
      node_cuts_[node] |= bit;
    }
    for (std::size_t member = 0; member < members; ++member) {
      member_cuts_[member] |= cut->members[member] != 0 ? bit : 0;
    }
    if (cut->link != kNone) {
      link_cuts_[cut->link] |= bit;
    }
    income += price * cut->most;
    bit <<= 1U;
  }
  return income;
}

Line SlicePricer::price(const Restrictions& restrictions, const Charges& charges,
                        const Ceilings& ceilings, double share, int walk_limit, RoutePool& found) {
  const double income = set_prices(restrictions, charges);
  const std::vector<int>& users = problem_->slices[restrictions.slice].users;
  double value = income * share + mark_cuts(charges, users.size());
  int admitted = 0;
  optional_gains_.clear();
  for (int member = 0; member < std::ssize(users); ++member) {
    const Problem::User& user = problem_->users[users[member]];
    const UserMarket market{*this,     restrictions, restrictions.users[member],
                            user.rate, charges,      member_cuts_[member]};
    const double ceiling = ceilings.limits[member];
    const RouteFinder::Result result = finder_.find(user, market, ceiling, {walk_limit});
    if (result.cost < ceiling - ceilings.tolerance) {
      found.add(member, finder_.route());
    }
    if (market.own.must_be_admitted()) {
      value += user.worth - result.floor;
      ++admitted;
    } else {
      optional_gains_.push_back(user.worth - result.floor);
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

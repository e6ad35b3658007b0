#include "solvers/exact/slice_pricer.hpp"

#include <algorithm>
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
  int member;
  std::vector<Surcharge>& scratch;

  [[nodiscard]] double price_of(CutIndex::Set cuts) const {
    double price = 0;
    CutIndex::for_each(cuts, [&](int cut) { price += charges.cuts[cut].price; });
    return price;
  }

  [[nodiscard]] Quote quote(int node) const {
    return {pricer.node_price_[node], restrictions.room(node)};
  }
  [[nodiscard]] std::span<const Surcharge> surcharges(int node) const {
    const CutIndex::Set cuts = pricer.charged_cuts_.visited(member, node);
    return cuts == 0 ? std::span<const Surcharge>() : list_surcharges(cuts);
  }
  [[nodiscard]] std::span<const Surcharge> list_surcharges(CutIndex::Set cuts) const {
    scratch.clear();
    CutIndex::for_each(cuts, [&](int position) {
      const auto& [cut, price] = charges.cuts[position];
      const double from = cut->free_work[member];
      scratch.insert(std::ranges::upper_bound(scratch, from, {}, &Surcharge::from),
                     {from, price / cut->ramp});
    });
    return scratch;
  }
  [[nodiscard]] std::span<const Problem::Arc> arcs_from(int node) const {
    return pricer.problem_->arcs_from(node);
  }
  [[nodiscard]] double arc_price(Problem::Arc arc) const {
    if (!restrictions.carries(*pricer.problem_, arc.link, rate)) {
      return kInfinity;
    }
    const CutIndex::Set cuts = pricer.charged_cuts_.crossed(member, arc.link);
    return pricer.link_price_[arc.link] + (cuts == 0 ? 0 : price_of(cuts) / rate);
  }
  [[nodiscard]] double end_price(std::span<const Hop> walk) const {
    return price_of(pricer.charged_cuts_.enclosing(member, walk));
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

Line SlicePricer::price(const Restrictions& restrictions, const Charges& charges,
                        const Ceilings& ceilings, double share, int walk_limit, RoutePool& found) {
  double income = set_prices(restrictions, charges);
  const std::vector<int>& users = problem_->slices[restrictions.slice].users;
  double value = income * share;
  charged_cuts_.clear(*problem_, users.size());
  for (const auto& [cut, price] : charges.cuts) {
    charged_cuts_.add(*cut);
    value += price * cut->limit_at(share);
    income += price * cut->slope;
  }
  int admitted = 0;
  optional_gains_.clear();
  for (int member = 0; member < std::ssize(users); ++member) {
    const Problem::User& user = problem_->users[users[member]];
    const UserMarket market{*this,  restrictions, restrictions.users[member], user.rate, charges,
                            member, surcharges_};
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

#include "solvers/exact/slice_pricer.hpp"

#include <algorithm>
#include <functional>

#include "solvers/exact/user_market.hpp"

namespace jsrin {
namespace {

/// Stands for minus infinity, with which lines cannot be intersected.
constexpr double kNoPlan = -1e200;

}  // namespace

SlicePricer::SlicePricer(const Problem& problem, Watch watch)
    : problem_(&problem),
      finder_(problem, std::move(watch)),
      price_(problem.capacities.size()),
      link_price_(problem.links.size()),
      reward_(problem.links.size()) {}

/// Returns what the charges bring in per unit of share if all capacity is used.
double SlicePricer::set_prices(const Restrictions& restrictions, const Charges& charges) {
  const Problem& problem = *problem_;
  for (int capacity = 0; capacity < problem.capacity_count(); ++capacity) {
    price_[capacity] =
        restrictions.room(capacity) > 0 ? restrictions.row(capacity).unit_cost : kInfinity;
  }
  double income = 0;
  for (const Charges::OnCapacity& charge : charges.capacities) {
    if (price_[charge.capacity] < kInfinity) {
      price_[charge.capacity] += charge.price;
      income += charge.price * problem.capacities[charge.capacity].room(1);
    }
  }
  for (int link = 0; link < problem.link_count(); ++link) {
    link_price_[link] = problem.link_price(link, [&](int capacity) { return price_[capacity]; });
  }
  set_rewards(charges);
  onward_prices_.compute(problem, std::span(price_).first(problem.nodes.size()),
                         least_link_prices(restrictions.slice),
                         problem.slices[restrictions.slice].least_rate_per_work, onward_);
  return income;
}

/// The price of an answer that demands users on a link is a reward for crossing it.
void SlicePricer::set_rewards(const Charges& charges) {
  for (const int link : rewarded_) {
    reward_[link] = 0;
  }
  rewarded_.clear();
  CutIndex::for_each(charges.cuts->demands() & charges.charged_cuts, [&](int position) {
    const int link = (*charges.cuts)[position].link;
    if (reward_[link] == 0) {
      rewarded_.push_back(link);
    }
    reward_[link] += charges.cut_prices[position];
  });
}

const std::vector<double>& SlicePricer::least_link_prices(int slice) {
  if (rewarded_.empty()) {
    return link_price_;
  }
  double least_rate = kInfinity;
  for (const int user : problem_->slices[slice].users) {
    least_rate = std::min(least_rate, problem_->users[user].rate);
  }
  least_link_price_ = link_price_;
  for (const int link : rewarded_) {
    least_link_price_[link] = std::max(0.0, link_price_[link] - reward_[link] / least_rate);
  }
  return least_link_price_;
}

SlicePricer::UserMarket SlicePricer::market_for(const Restrictions& restrictions,
                                                const Charges& charges, int member) {
  const Problem::User& user = restrictions.user_of(member);
  UserMarket market{*this,  restrictions, restrictions.users[member], user, charges,
                    member, surcharges_};
  bonuses_.clear();
  for (const int link : rewarded_) {
    if (const double amount = -user.rate * market.net_price(link);
        amount > 0 && restrictions.carries(link, user.rate)) {
      bonuses_.push_back({link, amount});
      market.advance += amount;
    }
  }
  return market;
}

Line SlicePricer::price(const Restrictions& restrictions, const Charges& charges,
                        const Ceilings& ceilings, double share, int walk_limit, RoutePool& found) {
  double income = set_prices(restrictions, charges);
  const std::vector<int>& users = problem_->slices[restrictions.slice].users;
  double value = income * share;
  CutIndex::for_each(charges.charged_cuts, [&](int position) {
    const Cut& cut = (*charges.cuts)[position];
    value += charges.cut_prices[position] * cut.limit_at(share);
    income += charges.cut_prices[position] * cut.slope;
  });
  int admitted = 0;
  optional_gains_.clear();
  floors_.clear();
  for (int member = 0; member < std::ssize(users); ++member) {
    const UserMarket market = market_for(restrictions, charges, member);
    const Problem::User& user = market.user;
    const double ceiling = ceilings.limits[member] + market.advance;
    const RouteFinder::Result result = restrictions.viable_list(member).exists()
                                           ? cheapest_listed(market, ceiling)
                                           : finder_.find(user, market, ceiling, {walk_limit});
    floors_.push_back(result.floor);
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

#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "solvers/exact/slice_pricer.hpp"

namespace jsrin {

/// What the network costs one user of a slice, with the charges and within the restrictions.
struct SlicePricer::UserMarket {
  const SlicePricer& pricer;
  const Restrictions& restrictions;
  const UserRestrictions& own;
  const Problem::User& user;
  const Charges& charges;
  int member;
  std::vector<Surcharge>& scratch;
  /// A search needs prices that are not negative. So the user gets all its bonuses in advance, and
  /// a route pays back those that it misses.
  double advance = 0;

  [[nodiscard]] double price_of(CutIndex::Set cuts) const {
    double price = 0;
    CutIndex::for_each(cuts & charges.charged_cuts,
                       [&](int cut) { price += charges.cut_prices[cut]; });
    return price;
  }

  [[nodiscard]] Quote quote(int node) const {
    return {pricer.price_[node], restrictions.room(node)};
  }
  [[nodiscard]] std::span<const Surcharge> surcharges(int node) const {
    const CutIndex::Set cuts = charges.cuts->visited(member, node) & charges.charged_cuts;
    return cuts == 0 ? std::span<const Surcharge>() : list_surcharges(cuts);
  }
  [[nodiscard]] std::span<const Surcharge> list_surcharges(CutIndex::Set cuts) const {
    scratch.clear();
    CutIndex::for_each(cuts, [&](int position) {
      const Cut& cut = (*charges.cuts)[position];
      const double from = cut.free_work[member];
      scratch.insert(std::ranges::upper_bound(scratch, from, {}, &Surcharge::from),
                     {from, charges.cut_prices[position] / cut.ramp});
    });
    return scratch;
  }
  [[nodiscard]] std::span<const Problem::Arc> arcs_from(int node) const {
    return pricer.problem_->arcs_from(node);
  }
  /// Per unit of rate. A reward may make it negative.
  [[nodiscard]] double net_price(int link) const {
    const double per_user = price_of(charges.cuts->crossed(member, link)) - pricer.reward_[link];
    return pricer.link_price_[link] + (per_user == 0 ? 0 : per_user / user.rate);
  }
  [[nodiscard]] double arc_price(Problem::Arc arc) const {
    return restrictions.carries(arc.link, user.rate) ? std::max(0.0, net_price(arc.link))
                                                     : kInfinity;
  }
  [[nodiscard]] double end_price(std::span<const Hop> walk) const {
    double price = price_of(charges.cuts->enclosing(member, walk));
    for (const auto& [link, amount] : pricer.bonuses_) {
      price += std::ranges::find(walk, link, &Hop::link) == walk.end() ? amount : 0;
    }
    return price;
  }
  [[nodiscard]] double onward_price(int node) const { return pricer.onward_[node]; }
  [[nodiscard]] WalkUse use_of(std::span<const Hop> walk) const { return own.use_of(walk); }
};

}  // namespace jsrin

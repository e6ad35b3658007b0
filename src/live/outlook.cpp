#include "live/outlook.hpp"

#include <algorithm>
#include <functional>

namespace jsrin {
namespace {

/// A new table takes about as long for so many nodes and links as a search does for one walk.
constexpr std::uint64_t kPlacesPerWalk = 3;

}  // namespace

void Outlook::follow(const Charges& charges, const Problem::User& user) {
  const Problem& problem = charges.problem;
  const bool holds_for_user = user.work <= most_work_ && user.rate >= least_rate_ &&
                              user.rate / user.work >= least_rate_per_work_;
  most_work_ = std::max(most_work_, user.work);
  least_rate_ = std::min(least_rate_, user.rate);
  least_rate_per_work_ = std::min(least_rate_per_work_, user.rate / user.work);
  const bool is_due =
      is_too_low_ && walks_ * kPlacesPerWalk > problem.nodes.size() + link_prices_.size();
  if (holds_for_user && !is_due &&
      charges.bookings.for_each_change_after(changes_seen_,
                                             [&](int capacity) { take_in(charges, capacity); })) {
    pass_on(problem);
  } else {
    compute(charges);
  }
  changes_seen_ = charges.bookings.changes();
}

double Outlook::node_price(const Charges& charges, int node) const {
  const double room = rooms_[node];
  return room > 0 ? charges.per_unit(node) + charges.for_waking(node, kSpeck * room) / room
                  : kInfinity;
}

/// Of the link's rows only its own bandwidth may close it, since take_in() follows no other.
double Outlook::link_price(const Charges& charges, int link) const {
  const double room = charges.room.left(charges.problem.bandwidth_of(link));
  return within(least_rate_, room * (1 + kCheckMargin)) ? charges.on_link(link) : kInfinity;
}

void Outlook::compute(const Charges& charges) {
  const Problem& problem = charges.problem;
  rooms_.resize(problem.nodes.size());
  node_prices_.resize(problem.nodes.size());
  link_prices_.resize(problem.link_count());
  all_room_ = 0;
  for (int node = 0; node < problem.node_count(); ++node) {
    all_room_ += rooms_[node] = std::min(charges.room.left(node), most_work_);
    node_prices_[node] = node_price(charges, node);
  }
  for (int link = 0; link < problem.link_count(); ++link) {
    link_prices_[link] = link_price(charges, link);
  }
  onward_prices_.compute(problem, node_prices_, link_prices_, least_rate_per_work_, onward_);
  walks_ = 0;
  is_too_low_ = false;
}

void Outlook::take_in(const Charges& charges, int capacity) {
  const Problem& problem = charges.problem;
  if (problem.is_computing(capacity)) {
    const double room = std::min(charges.room.left(capacity), most_work_);
    all_room_ += room - std::exchange(rooms_[capacity], room);
    const double price = node_price(charges, capacity);
    is_too_low_ = price > std::exchange(node_prices_[capacity], price) || is_too_low_;
    lower(capacity, price);
  } else if (problem.is_bandwidth(capacity)) {
    const int link = capacity - problem.first_bandwidth;
    const double price = link_price(charges, link);
    const double before = std::exchange(link_prices_[link], price);
    is_too_low_ = is_too_low_ || price > before;
    if (price < before) {
      const Instance& instance = problem.instance;
      const auto end = static_cast<int>(
          instance.find_node(instance.data().links[problem.given_link(link)].from).value());
      for (const int node : {end, problem.other_end(link, end)}) {
        lowered_.emplace_back(onward_[node], node);
        std::ranges::push_heap(lowered_, std::greater{});
      }
    }
  }
}

void Outlook::lower(int node, double price) {
  if (price < onward_[node]) {
    onward_[node] = price;
    lowered_.emplace_back(price, node);
    std::ranges::push_heap(lowered_, std::greater{});
  }
}

void Outlook::pass_on(const Problem& problem) {
  while (!lowered_.empty()) {
    std::ranges::pop_heap(lowered_, std::greater{});
    const auto [price, node] = lowered_.back();
    lowered_.pop_back();
    if (price > onward_[node]) {
      continue;
    }
    for (const Problem::Arc& arc : problem.incoming[node]) {
      lower(arc.head, price + least_rate_per_work_ * link_prices_[arc.link]);
    }
  }
}

}  // namespace jsrin

#include "ledger/room.hpp"

namespace jsrin {

double Room::least_share() const {
  double share = 0;
  for (int capacity = 0; capacity < problem_->capacity_count(); ++capacity) {
    if (load_[capacity] > 0 && !problem_->capacities[capacity].is_pooled()) {
      share = std::max(share, load_[capacity] / problem_->capacities[capacity].size);
    }
  }
  return share;
}

void Room::lift_link_limits() {
  for (int link = 0; link < problem_->link_count(); ++link) {
    problem_->for_each_link_use(link, 1,
                                [&](int capacity, double /*amount*/) { lift_limit(capacity); });
  }
}

}  // namespace jsrin

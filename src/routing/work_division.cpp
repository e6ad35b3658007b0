#include "routing/work_division.hpp"

namespace jsrin {

// The parametric simplex method on one constraint: each step takes the exchange with the least cost
// per unit of delay saved, so the fill is always the cheapest one for the delay that it has.
double speed_up_fill(std::span<Offer> offers, double excess, double tolerance) {
  double extra = 0;
  while (excess > 0) {
    Offer* slow = nullptr;
    Offer* fast = nullptr;
    double least_ratio = kInfinity;
    for (Offer& from : offers) {
      for (Offer& to : offers) {
        if (from.taken > 0 && to.taken < to.room && to.delay < from.delay) {
          const double ratio = (to.price - from.price) / (from.delay - to.delay);
          if (ratio < least_ratio) {
            least_ratio = ratio;
            slow = &from;
            fast = &to;
          }
        }
      }
    }
    if (slow == nullptr) {
      return excess <= tolerance ? extra : kInfinity;
    }
    const double saving = slow->delay - fast->delay;
    const double free_room = fast->room - fast->taken;
    const double needed = excess / saving;
    const double moved = std::min({slow->taken, free_room, needed});
    slow->taken -= moved;
    fast->taken = moved == free_room ? fast->room : fast->taken + moved;
    extra += moved * (fast->price - slow->price);
    excess = moved == needed ? 0 : excess - moved * saving;
  }
  return extra;
}

}  // namespace jsrin

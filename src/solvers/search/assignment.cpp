#include "solvers/search/assignment.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "model/tolerances.hpp"

namespace jsrin {
namespace {

/// Temperatures, as parts of what a typical item costs.
constexpr double kFirstHeat = 0.1;
constexpr double kLastHeat = 0.005;
/// A bin's penalty is its price and this part of the price scale at first. It stays within the next
/// two factors of that, so that it can always come back.
constexpr double kFirstPenalty = 0.1;
constexpr double kLeastPenaltyFactor = 0.1;
constexpr double kMostPenaltyFactor = 1e3;
/// After a sweep a penalty rises if its bin overflows, and else falls slowly. If no bin overflowed
/// at some moment, all fall, so that the search keeps to the edge of what is valid.
constexpr double kPenaltyRise = 1.05;
constexpr double kPenaltyFall = 0.998;
constexpr double kPenaltyRelief = 0.97;
/// A sweep has this many moves for each item, unless the penalties would then adapt too seldom.
constexpr std::int64_t kMovesPerItem = 10;
constexpr int kFewestSweeps = 300;
/// The chance that the second item of a move goes where the first came from, if it can.
constexpr double kChanceOfReturn = 0.5;
/// With up to this many bins overflowing at the end, the search goes on for up to as long again.
constexpr int kFewOverfull = 8;
/// Noting the best choices takes a step for each item, so it waits for a gain for so many items.
constexpr std::ptrdiff_t kItemsPerNotedGain = 500;
/// Of a watch.
constexpr int kStepsPerMove = 8;

/// std::max becomes a branch, and a tight bin's excess has either sign by chance.
double positive_part(double value) {
  return (value + std::abs(value)) / 2;
}

class Packer {
 public:
  Packer(Assignments& assignments, double price_scale, Random& random)
      : items_(assignments.items),
        options_(assignments.options),
        random_(random),
        first_penalty_(kFirstPenalty * price_scale),
        places_(items_.size()) {
    for (std::size_t bin = 0; bin < assignments.rooms.size(); ++bin) {
      bins_.push_back({-assignments.rooms[bin] * (1 + kRounding / 2),
                       assignments.prices[bin] + first_penalty_, assignments.prices[bin]});
    }
    for (int item = 0; item < std::ssize(items_); ++item) {
      const Assignments::Item& given = items_[item];
      bins_[options_[given.chosen].bin].excess += options_[given.chosen].size;
      if (given.end_option - given.first_option > 1) {
        movable_.push_back(item);
        enter(item);
      }
    }
    overfull_ = static_cast<int>(
        std::ranges::count_if(bins_, [](const Bin& bin) { return bin.excess > 0; }));
    for (double& threshold : thresholds_) {
      threshold = -std::log(1 - random.uniform());
    }
  }

  void run(double price_scale, std::int64_t moves, Watch& watch) {
    if (movable_.empty()) {
      return;
    }
    double size = 0;
    for (const int item : movable_) {
      const double own = options_[items_[item].chosen].size;
      size += own * own;
    }
    size = std::sqrt(size / static_cast<double>(movable_.size()));
    const std::int64_t per_sweep =
        1 + std::min<std::int64_t>(kMovesPerItem * std::ssize(movable_), moves / kFewestSweeps);
    const std::int64_t sweeps = moves / per_sweep;
    note_if_best();
    for (std::int64_t sweep = 0; !watch.stops_after(kStepsPerMove * per_sweep); ++sweep) {
      if (sweep >= sweeps && (!best_.empty() || overfull_ > kFewOverfull || sweep >= 2 * sweeps)) {
        break;
      }
      const double progress =
          std::min(1.0, static_cast<double>(sweep) / static_cast<double>(sweeps));
      const double temperature =
          price_scale * size * kFirstHeat * std::pow(kLastHeat / kFirstHeat, progress);
      was_valid_ = overfull_ == 0;
      for (std::int64_t move = 0; move < per_sweep; ++move) {
        try_move(temperature);
      }
      adapt_penalties();
    }
    for (std::size_t item = 0; item < best_.size(); ++item) {
      items_[item].chosen = best_[item];
    }
  }

 private:
  struct Bin {
    double excess;   ///< its load less its room
    double penalty;  ///< per unit of excess above 0
    double price;
    std::vector<int> movable;

    [[nodiscard]] double penalty_for(double load) const {
      return penalty * (positive_part(excess + load) - positive_part(excess));
    }
  };

  void enter(int item) {
    std::vector<int>& list = bins_[options_[items_[item].chosen].bin].movable;
    places_[item] = static_cast<int>(list.size());
    list.push_back(item);
  }

  void load(Bin& bin, double size) {
    overfull_ -= bin.excess > 0 ? 1 : 0;
    bin.excess += size;
    overfull_ += bin.excess > 0 ? 1 : 0;
  }

  void choose(int item, int option) {
    Assignments::Item& moved = items_[item];
    Bin& from = bins_[options_[moved.chosen].bin];
    places_[from.movable.back()] = places_[item];
    from.movable[places_[item]] = from.movable.back();
    from.movable.pop_back();
    load(from, -options_[moved.chosen].size);
    load(bins_[options_[option].bin], options_[option].size);
    cost_ += options_[option].cost - options_[moved.chosen].cost;
    moved.chosen = option;
    enter(item);
  }

  /// Another than its own; the earlier ones more often.
  [[nodiscard]] int other_option(const Assignments::Item& item) {
    const double draw = random_.uniform();
    const int option = item.first_option +
                       static_cast<int>(draw * draw * (item.end_option - item.first_option - 1));
    return option < item.chosen ? option : option + 1;
  }

  /// An option for an item that makes room for one from the bin `vacated`.
  [[nodiscard]] int way_out_for(const Assignments::Item& item, int vacated) {
    if (random_.chance(kChanceOfReturn)) {
      for (int option = item.first_option; option < item.end_option; ++option) {
        if (options_[option].bin == vacated) {
          return option;
        }
      }
    }
    return other_option(item);
  }

  /// Shifts an item, or else also shifts one out of the bin that it goes to.
  void try_move(double temperature) {
    const double allowed = temperature * random_.pick(thresholds_);
    const int item = random_.pick(movable_);
    const Assignments::Item& first = items_[item];
    const int option = other_option(first);
    const Bin& from = bins_[options_[first.chosen].bin];
    const Bin& to = bins_[options_[option].bin];
    const double shift = options_[option].cost - options_[first.chosen].cost;
    const double leaving = options_[first.chosen].size;
    const double coming = options_[option].size;
    if (shift + from.penalty_for(-leaving) + to.penalty_for(coming) < allowed) {
      choose(item, option);
      note_if_best();
      return;
    }
    if (to.movable.empty()) {
      return;
    }
    const int other = random_.pick(to.movable);
    const Assignments::Item& second = items_[other];
    const int way_out = way_out_for(second, options_[first.chosen].bin);
    const Bin& last = bins_[options_[way_out].bin];
    const double outer =
        &last == &from ? from.penalty_for(options_[way_out].size - leaving)
                       : from.penalty_for(-leaving) + last.penalty_for(options_[way_out].size);
    if (shift + options_[way_out].cost - options_[second.chosen].cost +
            to.penalty_for(coming - options_[second.chosen].size) + outer <
        allowed) {
      choose(item, option);
      choose(other, way_out);
      note_if_best();
    }
  }

  void note_if_best() {
    was_valid_ = was_valid_ || overfull_ == 0;
    if (overfull_ == 0 &&
        (best_.empty() ||
         (cost_ < best_cost_ && ++gains_since_note_ * kItemsPerNotedGain >= std::ssize(items_)))) {
      gains_since_note_ = 0;
      best_cost_ = cost_;
      best_.resize(items_.size());
      std::ranges::transform(items_, best_.begin(), &Assignments::Item::chosen);
    }
  }

  void adapt_penalties() {
    for (Bin& bin : bins_) {
      const double factor =
          was_valid_ ? kPenaltyRelief : (bin.excess > 0 ? kPenaltyRise : kPenaltyFall);
      bin.penalty =
          std::clamp(bin.penalty * factor, bin.price + kLeastPenaltyFactor * first_penalty_,
                     kMostPenaltyFactor * (bin.price + first_penalty_));
    }
  }

  std::vector<Assignments::Item>& items_;
  const std::vector<Assignments::Option>& options_;
  Random& random_;
  double first_penalty_;
  std::vector<Bin> bins_;
  std::vector<int> movable_;
  std::vector<int> places_;                ///< [item]: in its bin's list
  std::array<double, 1024> thresholds_{};  ///< exponentially distributed
  int overfull_ = 0;
  bool was_valid_ = false;
  double cost_ = 0;
  double best_cost_ = 0;
  std::int64_t gains_since_note_ = 0;
  std::vector<int> best_;
};

}  // namespace

void pack(Assignments& assignments, double price_scale, std::int64_t moves, Random& random,
          Watch watch) {
  Packer(assignments, price_scale, random).run(price_scale, moves, watch);
}

}  // namespace jsrin

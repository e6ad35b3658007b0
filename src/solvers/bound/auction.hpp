#pragma once

#include <span>
#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

// Who gets a capacity that slices compete for, by a pool or by its servers, if it goes to those who
// pay most. The loads that are allowed form a polymatroid, so taking the highest bids first is
// best.

struct SliceBid {
  int slice;
  double price;   ///< per unit of load
  double amount;  ///< may be kInfinity
};

/// The most that bids for any amount bring in from a capacity with a pool, per unit of its size.
/// It reorders them.
struct PoolSale {
  double income = 0;
  double pool_price = 0;  ///< of the bid that empties the pool; 0 if none does
};
PoolSale sell_pool(const Pool& pool, std::span<SliceBid> bids);

/// It holds scratch space, so each thread needs its own.
class Auction {
 public:
  /// A node, in units of load.
  struct Lot {
    const Pool* pool;                ///< null if each slice has its share
    std::span<const double> shares;  ///< [slice]
    double size;
    double sure_room =
        kInfinity;  ///< for all slices together, on the servers that are awake anyway
    double most_room = kInfinity;  ///< likewise with all that may wake
    double server_price = 0;       ///< per unit of the room between those
  };

  /// It reorders the bids.
  void hold(const Lot& lot, std::span<SliceBid> bids);

  /// The duals at which those who have won would buy just what they got.
  [[nodiscard]] double total_dual() const { return total_dual_; }
  [[nodiscard]] double dual_of(int slice) const {
    return std::max(total_dual_, buyers_[slice].dual);
  }

 private:
  struct Buyer {
    double sure_left;
    double most_left;
    double dual = 0;  ///< above 0 once it can get no more
  };

  void close_pool(double price);

  std::vector<Buyer> buyers_;  ///< [slice]
  double total_dual_ = 0;
};

}  // namespace jsrin

#include "solvers/bound/auction.hpp"

#include <algorithm>
#include <functional>

namespace jsrin {

PoolSale sell_pool(const Pool& pool, std::span<SliceBid> bids) {
  std::ranges::sort(bids, std::greater{}, &SliceBid::price);
  PoolSale sale;
  double left = pool.part;
  for (const SliceBid& bid : bids) {
    const auto [least, most] = pool.ranges[bid.slice];
    const double drawn = pool.caps(bid.slice) ? std::min(left, most - least) : left;
    sale.income += bid.price * (least + drawn);
    sale.pool_price = left > 0 && drawn == left ? bid.price : sale.pool_price;
    left -= drawn;
  }
  return sale;
}

/// Those who are past their minimum would pay this for more.
void Auction::close_pool(double price) {
  for (Buyer& buyer : buyers_) {
    buyer.dual = buyer.dual == 0 && buyer.sure_left == 0 ? price : buyer.dual;
  }
}

void Auction::hold(const Lot& lot, std::span<SliceBid> bids) {
  buyers_.clear();
  for (int slice = 0; slice < std::ssize(lot.shares); ++slice) {
    const ShareRange range = lot.pool != nullptr ? lot.pool->ranges[slice]
                                                 : ShareRange{lot.shares[slice], lot.shares[slice]};
    buyers_.push_back({range.least * lot.size, range.most * lot.size});
  }
  double pool_left = lot.pool != nullptr ? lot.pool->part * lot.size : 0;
  double sold = 0;
  std::ranges::sort(bids, std::greater{}, &SliceBid::price);
  for (const SliceBid& bid : bids) {
    Buyer& buyer = buyers_[bid.slice];
    const bool pays_for_server = bid.price > lot.server_price;
    if (bid.price <= 0 || (!pays_for_server && sold > lot.sure_room)) {
      break;
    }
    if (buyer.dual > 0) {
      continue;
    }
    const double own_room = std::min(buyer.most_left, buyer.sure_left + pool_left);
    const double total_room = (pays_for_server ? lot.most_room : lot.sure_room) - sold;
    if (total_room < std::min(own_room, bid.amount)) {
      total_dual_ = bid.price;
      return;
    }
    const double amount = std::min(bid.amount, own_room);
    const bool empties_pool = pool_left > 0 && amount >= buyer.sure_left + pool_left;
    pool_left = empties_pool ? 0 : pool_left - std::max(0.0, amount - buyer.sure_left);
    buyer.sure_left = std::max(0.0, buyer.sure_left - amount);
    buyer.most_left -= amount;
    buyer.dual = amount < bid.amount ? bid.price : 0;
    sold += amount;
    if (empties_pool) {
      close_pool(bid.price);
    }
  }
  total_dual_ = sold > lot.sure_room ? std::max(0.0, lot.server_price) : 0;
}

}  // namespace jsrin

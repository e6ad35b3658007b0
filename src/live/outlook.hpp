#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "indexed/onward_prices.hpp"
#include "live/charges.hpp"

namespace jsrin {

/// OnwardPrices for the users of one slice who divide their work, while loads rise and fall. They
/// are never too high: what has become cheaper is passed on at once, and what has become dearer
/// only when searches have spent about as long as a new table takes.
class Outlook {
 public:
  /// Brings it up to date, and makes it hold for this user too.
  void follow(const Charges& charges, const Problem::User& user);
  void count_walks(std::uint64_t walks) { walks_ += walks; }

  [[nodiscard]] double onward_price(int node) const { return onward_[node]; }
  /// False only if all nodes together lack the room.
  [[nodiscard]] bool may_hold(double work) const { return work <= all_room_ * (1 + kCheckMargin); }

 private:
  [[nodiscard]] double node_price(const Charges& charges, int node) const;
  [[nodiscard]] double link_price(const Charges& charges, int link) const;
  void compute(const Charges& charges);
  void take_in(const Charges& charges, int capacity);
  void lower(int node, double price);
  void pass_on(const Problem& problem);

  /// Of the users so far.
  double most_work_ = 0;
  double least_rate_ = kInfinity;
  double least_rate_per_work_ = kInfinity;

  std::vector<double> node_prices_;
  std::vector<double> link_prices_;
  std::vector<double> onward_;
  std::vector<double> rooms_;  ///< [node]: up to `most_work_`, so that none drowns the others
  double all_room_ = 0;
  std::uint64_t changes_seen_ = 0;
  std::uint64_t walks_ = 0;  ///< since the table was made
  bool is_too_low_ = false;
  OnwardPrices onward_prices_;
  std::vector<std::pair<double, int>> lowered_;  ///< a heap of prices with their nodes
};

}  // namespace jsrin

#pragma once

#include <span>
#include <vector>

namespace jsrin {

/// Users of whom only so many fit into some room together: an extended cover of a knapsack.
class Cover {
 public:
  /// A user's size, and how much of it a fractional solution puts into the room.
  struct Item {
    int member;
    double size;
    double part;
    double rank;  ///< for choose()
  };

  /// Chooses items that cannot all fit, and as many more as leave that so. Returns by how much the
  /// fractional solution has too many of them; 0 if all fit. It reorders the items.
  double choose(std::span<Item> items, double room);
  /// Lets a user of this size join if no more of them then fit into the room.
  [[nodiscard]] bool try_to_add(double size, double room);

  /// The rest is for a cover that has been found. Only chosen() leaves out those who joined later.
  [[nodiscard]] std::span<const int> chosen() const { return chosen_; }
  /// How many fit.
  [[nodiscard]] int most() const { return static_cast<int>(smallest_.size()) - 1; }
  /// The least room for one more.
  [[nodiscard]] double room_for_more() const;

 private:
  std::vector<int> chosen_;
  std::vector<double> smallest_;  ///< of the sizes: one more than fit together
};

}  // namespace jsrin

#include "solvers/exact/cover.hpp"

#include <algorithm>
#include <numeric>

#include "model/tolerances.hpp"

namespace jsrin {
namespace {

/// Among users who are wholly there, it ranks the largest first.
constexpr double kMoreThanWhole = 1.001;

}  // namespace

double Cover::room_for_more() const {
  return std::accumulate(smallest_.begin(), smallest_.end(), 0.0);
}

bool Cover::try_to_add(double size, double room) {
  const auto largest = std::ranges::max_element(smallest_);
  if (size < *largest) {
    if (room_for_more() - *largest + size <= room) {
      return false;
    }
    *largest = size;
  }
  return true;
}

double Cover::choose(std::span<Item> items, double room) {
  double total = 0;
  double load = 0;
  double largest_part_user = 0;
  for (const Item& item : items) {
    total += item.size;
    load += item.part * item.size;
    largest_part_user = std::max(largest_part_user, item.part < 1 - kFaintWeight ? item.size : 0);
  }
  // A fractional solution that leaves room for any user whom it has in part is a convex combination
  // of packings.
  if (total <= room || largest_part_user == 0 || load + largest_part_user <= room) {
    return 0;
  }
  for (Item& item : items) {
    item.rank = (kMoreThanWhole - item.part) / item.size;
  }
  std::ranges::sort(items, {}, &Item::rank);
  chosen_.clear();
  smallest_.clear();
  double size = 0;
  double count = 0;
  for (const Item& item : items) {
    if (size <= room) {
      size += item.size;
      smallest_.push_back(item.size);
    } else if (!try_to_add(item.size, room)) {
      continue;
    }
    chosen_.push_back(item.member);
    count += item.part;
  }
  // While the rest still do not fit without the largest, one fewer is the limit.
  std::ranges::sort(smallest_);
  while (!smallest_.empty() &&
         std::accumulate(smallest_.begin(), smallest_.end() - 1, 0.0) > room) {
    smallest_.pop_back();
  }
  return size > room ? count - most() : 0;
}

}  // namespace jsrin

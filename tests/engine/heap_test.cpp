#include "support/heap.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "support/random.hpp"

namespace jsrin {
namespace {

TEST(Heap, GivesTheGreatestFirst) {
  Random random(1);
  for (int size = 0; size < 40; ++size) {
    std::vector<int> heap(size);
    std::ranges::generate(heap, [&] { return random.below(10); });
    std::vector<int> sorted = heap;
    arrange_as_heap(heap);
    while (!sorted.empty()) {
      if (random.chance(0.3)) {
        add_to_heap(heap, sorted.emplace_back(random.below(10)));
      }
      std::ranges::sort(sorted);
      ASSERT_EQ(take_from_heap(heap), sorted.back());
      sorted.pop_back();
    }
    EXPECT_TRUE(heap.empty());
  }
}

// Which of several routes of one cost a seed gives depends on this order.
TEST(Heap, GivesEqualItemsInOneOrderOnEveryPlatform) {
  const auto all_equal = [](char /*one*/, char /*other*/) { return false; };
  std::vector<char> heap{'a', 'b', 'c', 'd', 'e'};
  arrange_as_heap(heap, all_equal);
  add_to_heap(heap, 'f', all_equal);
  add_to_heap(heap, 'g', all_equal);
  std::string order;
  while (!heap.empty()) {
    order += take_from_heap(heap, all_equal);
  }
  EXPECT_EQ(order, "cafgbed");
}

}  // namespace
}  // namespace jsrin

#pragma once

#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

// A binary heap in a vector, with the greatest item in front. The standard libraries differ in
// which of several equal items their heaps give first, and so would the plans; these functions do
// not.

namespace jsrin {
namespace heap_detail {

/// Puts `item` in the hole, or as far above it as it belongs, but not above `top`.
template <class Item, class Less>
void raise(std::vector<Item>& heap, std::size_t hole, std::size_t top, Item item, Less less) {
  for (; hole > top && less(heap[(hole - 1) / 2], item); hole = (hole - 1) / 2) {
    heap[hole] = std::move(heap[(hole - 1) / 2]);
  }
  heap[hole] = std::move(item);
}

/// Fills a hole at `top`. Most items belong near the leaves, so the hole goes all the way down
/// first, by the second of two equal children.
template <class Item, class Less>
void sink(std::vector<Item>& heap, std::size_t top, Item item, Less less) {
  const std::size_t size = heap.size();
  std::size_t hole = top;
  for (std::size_t child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
    if (child + 1 < size && !less(heap[child + 1], heap[child])) {
      ++child;
    }
    heap[hole] = std::move(heap[child]);
    hole = child;
  }
  raise(heap, hole, top, std::move(item), less);
}

}  // namespace heap_detail

template <class Item, class Less = std::less<>>
void arrange_as_heap(std::vector<Item>& items, Less less = {}) {
  for (std::size_t top = items.size() / 2; top-- > 0;) {
    heap_detail::sink(items, top, std::move(items[top]), less);
  }
}

template <class Item, class Less = std::less<>>
void add_to_heap(std::vector<Item>& heap, Item item, Less less = {}) {
  heap.emplace_back();
  heap_detail::raise(heap, heap.size() - 1, 0, std::move(item), less);
}

/// Removes the front of a heap that is not empty.
template <class Item, class Less = std::less<>>
Item take_from_heap(std::vector<Item>& heap, Less less = {}) {
  std::swap(heap.front(), heap.back());
  Item greatest = std::move(heap.back());
  heap.pop_back();
  if (!heap.empty()) {
    heap_detail::sink(heap, 0, std::move(heap.front()), less);
  }
  return greatest;
}

}  // namespace jsrin

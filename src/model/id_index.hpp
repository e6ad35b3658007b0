#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "model/limits.hpp"

namespace jsrin {

/// Finds items by `id` in a list that outlives it. One flat table: a node-based map needs an
/// allocation for each of a million users.
template <class Item>
class IdIndex {
 public:
  explicit IdIndex(const std::vector<Item>& items)
      : items_(&items), slots_(std::bit_ceil(2 * items.size() + 1), kEmpty) {}

  /// Returns the position of an earlier item with the same id, if there is one. Items are inserted
  /// fastest in their order.
  std::optional<std::size_t> insert(std::size_t position) {
    if (position + kFetchAhead < items_->size()) {
      __builtin_prefetch(&slots_[hash_of((*items_)[position + kFetchAhead].id) & slot_mask()]);
    }
    const std::string_view id = (*items_)[position].id;
    const std::size_t hash = hash_of(id);
    std::uint32_t& slot = slots_[slot_of(id, hash)];
    if (slot != kEmpty) {
      return slot & kPositionMask;
    }
    slot = tag_of(hash) | static_cast<std::uint32_t>(position);
    return std::nullopt;
  }

  [[nodiscard]] std::optional<std::size_t> find(std::string_view id) const {
    const std::uint32_t slot = slots_[slot_of(id, hash_of(id))];
    return slot == kEmpty ? std::nullopt : std::optional<std::size_t>(slot & kPositionMask);
  }

 private:
  /// A slot holds an item's position below a tag from its hash, so that a collision seldom reads
  /// an item from memory.
  static constexpr std::uint32_t kPositionMask = 0x00FF'FFFF;
  static constexpr std::uint32_t kEmpty = UINT32_MAX;
  static constexpr std::size_t kFetchAhead = 8;
  static_assert(limits::kUsers < kPositionMask);

  static std::size_t hash_of(std::string_view id) { return std::hash<std::string_view>{}(id); }
  static std::uint32_t tag_of(std::size_t hash) {
    return static_cast<std::uint32_t>(hash) & ~kPositionMask;
  }
  [[nodiscard]] std::size_t slot_mask() const { return slots_.size() - 1; }

  [[nodiscard]] bool holds(std::uint32_t slot, std::string_view id, std::size_t hash) const {
    return (slot & ~kPositionMask) == tag_of(hash) && (*items_)[slot & kPositionMask].id == id;
  }

  [[nodiscard]] std::size_t slot_of(std::string_view id, std::size_t hash) const {
    std::size_t slot = hash & slot_mask();
    while (slots_[slot] != kEmpty && !holds(slots_[slot], id, hash)) {
      slot = (slot + 1) & slot_mask();
    }
    return slot;
  }

  const std::vector<Item>* items_;
  std::vector<std::uint32_t> slots_;
};

}  // namespace jsrin

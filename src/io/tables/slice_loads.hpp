#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "jsrin/check.hpp"
#include "model/quotas.hpp"

namespace jsrin {

/// One slice on a node, a link or a resource, or on one direction of a duplex link.
struct SliceLoad {
  std::size_t place;  ///< the position of the node, link or resource
  bool is_return;     ///< from the link's `to` to its `from`
  double load;
  double guaranteed;  ///< what no other slice may take
  double limit;       ///< what its share, or its maximum there, allows
};

/// One capacity that the slices divide: a node, a link or a resource, or one direction of a duplex
/// link.
struct DividedCapacity {
  std::size_t place;
  bool is_return;
  double size;
  std::span<const double> loads;       ///< [slice]
  std::span<const ShareRange> ranges;  ///< [slice]: under global sharing, both are the plan's share

  /// The largest part that a slice uses of its room: what it could hold while the others keep
  /// their loads and minimums.
  [[nodiscard]] double fullest_use() const;
};

enum class PlaceKind { node, link, resource };

/// Above this part of its room, a load counts as full.
inline constexpr double kFullUse = 0.98;

/// A plan's loads beside their limits, as tables and the report list them.
class SliceLoads {
 public:
  /// Keeps a reference to the instance, and to the checker's verdict on the plan.
  SliceLoads(const Instance& instance, const Plan& plan, const Verdict& verdict);

  /// In the order of the instance. A duplex link's return follows its other direction.
  [[nodiscard]] std::vector<SliceLoad> on_nodes(std::size_t slice) const;
  [[nodiscard]] std::vector<SliceLoad> on_links(std::size_t slice) const;
  /// The limits of an unlimited resource are 0.
  [[nodiscard]] std::vector<SliceLoad> on_resources(std::size_t slice) const;

  /// Visits those that have a limited capacity above 0, in the same order.
  void for_each_capacity(PlaceKind kind,
                         const std::function<void(const DividedCapacity&)>& visit) const;
  /// The places at which some slice has no room left to speak of, in order.
  [[nodiscard]] std::vector<std::size_t> full_places(PlaceKind kind) const;

  /// The slice's share under global sharing; 0 if the plan gives it none.
  [[nodiscard]] double share(std::size_t slice) const { return usual_[slice].most; }

 private:
  using Ranges = std::vector<ShareRange>;  ///< [slice]

  const InstanceData* data_;
  const Verdict* verdict_;
  Ranges usual_;
  /// [node], [link] and [resource]; empty for a place without quotas.
  std::vector<Ranges> at_nodes_;
  std::vector<Ranges> at_links_;
  std::vector<Ranges> at_resources_;
};

}  // namespace jsrin

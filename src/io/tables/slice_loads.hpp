#pragma once

#include <cstddef>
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

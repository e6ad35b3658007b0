#include "model/quotas.hpp"

namespace jsrin {

std::vector<ShareRange> share_ranges(const Instance& instance, std::span<const Quota> quotas) {
  std::vector<ShareRange> ranges;
  ranges.reserve(instance.data().slices.size());
  for (const Slice& slice : instance.data().slices) {
    ranges.push_back({slice.min_share, slice.max_share});
  }
  for (const Quota& quota : quotas) {
    ShareRange& range = ranges[instance.find_slice(quota.slice).value()];
    range = {quota.min_share.value_or(range.least), quota.max_share.value_or(range.most)};
  }
  return ranges;
}

}  // namespace jsrin

#include "indexed/capacity.hpp"

#include <utility>

namespace jsrin {

Pool::Pool(std::vector<ShareRange> given) : ranges(std::move(given)) {
  double minimums = 0;
  for (const ShareRange& range : ranges) {
    minimums += range.least;
  }
  // What rounding leaves of minimums that sum to 1 is no pool.
  part = minimums < 1 - kSumNoise ? 1 - minimums : 0;
  for (ShareRange& range : ranges) {
    range.least /= std::max(1.0, minimums);
    range.most = std::min(range.most, range.least + part);
  }
}

}  // namespace jsrin

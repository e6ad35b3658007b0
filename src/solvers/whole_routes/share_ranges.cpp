#include "solvers/whole_routes/share_ranges.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "solvers/search/usual_effort.hpp"

namespace jsrin {
namespace {

/// As a part of an even share. The bound loses about as large a part of the energy.
constexpr double kNarrowestSpan = 0.002;
/// Of the usual effort, at most.
constexpr double kSplittingPart = 0.3;
constexpr double kSharePricePrecision = 1e-4;
constexpr double kHighestSharePrice = 1e30;

/// A slice's gain never falls as its share grows, so that at the top bounds the whole span.
struct ShareSpan {
  double low;
  double high;
  double gain;

  /// If each unit of share has this price.
  [[nodiscard]] double most_at(double price) const { return gain - price * low; }
};

/// They cover all shares that one slice may have.
using ShareSpans = std::vector<ShareSpan>;

ShareSpan& best_span(ShareSpans& spans, double price) {
  return *std::ranges::max_element(spans, {},
                                   [&](const ShareSpan& span) { return span.most_at(price); });
}

/// The least at which the slices ask for no more than the total. Any price gives a true bound.
double clearing_price(std::vector<ShareSpans>& slices, double total) {
  const auto is_enough = [&](double price) {
    double asked = 0;
    for (ShareSpans& spans : slices) {
      asked += best_span(spans, price).low;
    }
    return asked <= total;
  };
  double low = 0;
  double high = 1;
  while (high < kHighestSharePrice && !is_enough(high)) {
    low = high;
    high *= 2;
  }
  while (high - low > kSharePricePrecision * std::max(high, 1.0)) {
    const double middle = (low + high) / 2;
    (is_enough(middle) ? high : low) = middle;
  }
  return high;
}

}  // namespace

double most_gain_at_any_shares(const RouteDuals& duals, Pricers& pricers, const Budget& budget) {
  const Problem& problem = pricers.problem();
  std::vector<SliceChoice> choices;
  double least_total = 0;
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    choices.push_back({slice, duals.shares[slice].most});
    least_total += duals.shares[slice].least;
  }
  const double total = std::max(1.0, least_total) * kTotalShare;
  pricers.choose(duals, choices);
  std::vector<ShareSpans> slices;
  slices.reserve(choices.size());
  for (const SliceChoice& choice : choices) {
    slices.push_back({{duals.shares[choice.slice].least, choice.share, choice.gain}});
  }
  const double last_effort = pricers.effort() + kSplittingPart * usual_effort(problem);
  while (true) {
    const double price = clearing_price(slices, total);
    double most = price * total;
    choices.clear();
    for (int slice = 0; slice < problem.slice_count(); ++slice) {
      const ShareSpan& span = best_span(slices[slice], price);
      most += span.most_at(price);
      if ((span.high - span.low) * problem.slice_count() > kNarrowestSpan) {
        choices.push_back({slice, span.low > 0 ? std::sqrt(span.low * span.high) : span.high / 2});
      }
    }
    if (choices.empty() || pricers.effort() > last_effort || budget.spent()) {
      return most;
    }
    pricers.choose(duals, choices);
    for (const SliceChoice& choice : choices) {
      ShareSpan& span = best_span(slices[choice.slice], price);
      const ShareSpan lower{span.low, choice.share, std::min(span.gain, choice.gain)};
      span.low = choice.share;
      slices[choice.slice].push_back(lower);
    }
  }
}

}  // namespace jsrin

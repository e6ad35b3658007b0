#include "solvers/whole_routes/share_walk.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace jsrin {
namespace {

/// A rival is larger or smaller by a part between these.
constexpr double kNearestRival = 0.01;
constexpr double kFarthestRival = 1;
/// Or it is one of the last few shares, since a slice often has several that are about as good.
constexpr std::size_t kFormerSharesKept = 4;
constexpr double kChanceOfFormerShare = 0.3;

}  // namespace

ShareWalk::ShareWalk(std::vector<double> shares)
    : shares_(std::move(shares)), former_shares_(shares_.size()) {}

double ShareWalk::draw_rival(int slice, Random& random) const {
  if (!former_shares_[slice].empty() && random.chance(kChanceOfFormerShare)) {
    return random.pick(former_shares_[slice]);
  }
  const double factor =
      1 + kNearestRival * std::pow(kFarthestRival / kNearestRival, random.uniform());
  // No factor would lead away from 0.
  const double share =
      shares_[slice] > 0 ? shares_[slice] : 1 / static_cast<double>(shares_.size());
  return random.chance(0.5) ? share * factor : share / factor;
}

void ShareWalk::move_to(int slice, double share) {
  if (share != shares_[slice]) {
    std::vector<double>& former = former_shares_[slice];
    std::erase(former, share);
    former.insert(former.begin(), std::exchange(shares_[slice], share));
    former.resize(std::min(former.size(), kFormerSharesKept));
  }
}

// Each slice has the smaller of its two shares. What is left goes to those that gain most by it.
std::vector<SliceChoice> ShareWalk::step(const RouteDuals& duals, Pricers& pricers,
                                         Random& random) {
  const Problem& problem = pricers.problem();
  const int slices = problem.slice_count();
  std::vector<SliceChoice> choices(problem.slices.size() * (problem.shares_can_move() ? 2 : 1));
  const std::span<SliceChoice> larger = std::span(choices).subspan(slices);
  double left = total_;
  for (int slice = 0; slice < slices; ++slice) {
    const auto [least, most] = duals.shares[slice];
    shares_[slice] = std::clamp(shares_[slice], least, most);
    choices[slice] = {slice, shares_[slice]};
    if (!larger.empty()) {
      const double rival = std::clamp(draw_rival(slice, random), least, most);
      choices[slice].share = std::min(shares_[slice], rival);
      larger[slice] = {slice, std::max(shares_[slice], rival)};
    }
    left -= choices[slice].share;
  }
  pricers.choose(duals, choices);
  std::vector<std::pair<double, int>> slopes;
  for (const SliceChoice& more : larger) {
    if (const SliceChoice& less = choices[more.slice]; more.share > less.share) {
      slopes.emplace_back((more.gain - less.gain) / (more.share - less.share), more.slice);
    }
  }
  std::ranges::sort(slopes, std::greater());
  for (const auto& [slope, slice] : slopes) {
    const double extra = larger[slice].share - choices[slice].share;
    const double part = std::clamp(left / extra, 0.0, 1.0);
    move_to(slice, std::lerp(choices[slice].share, larger[slice].share, part));
    left -= extra;
    if (random.chance(part)) {
      choices[slice] = std::move(larger[slice]);
    }
  }
  choices.resize(slices);
  return choices;
}

}  // namespace jsrin

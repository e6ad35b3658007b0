#include "solvers/search/beacon.hpp"

#include <algorithm>
#include <functional>

namespace jsrin {
namespace {

/// A hub shows only so many of its neighbours for each node that is wanted.
constexpr std::size_t kArcsPerNodeWanted = 8;

}  // namespace

void Beacon::light(int node, int count, const Shortlists& shortlists, const Region& region) {
  ++lighting_;
  node_ = node;
  found_.clear();
  marks_[node] = {lighting_, 0};
  queue_.assign(1, {0, node});
  while (!queue_.empty() && std::ssize(found_) < count) {
    std::ranges::pop_heap(queue_, std::greater{});
    const auto [energy, near] = queue_.back();
    queue_.pop_back();
    if (energy > marks_[near].energy) {
      continue;
    }
    found_.push_back(near);
    const std::span<const Problem::Arc> arcs = shortlists.links_into(near);
    for (const Problem::Arc& arc : arcs.first(std::min(arcs.size(), kArcsPerNodeWanted * count))) {
      ++steps_;
      const double through = energy + problem_->link_unit_cost(arc.link);
      if (region.holds(arc.head) && through < energy_from(arc.head)) {
        marks_[arc.head] = {lighting_, through};
        queue_.emplace_back(through, arc.head);
        std::ranges::push_heap(queue_, std::greater{});
      }
    }
  }
}

}  // namespace jsrin

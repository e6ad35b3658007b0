#include "ledger/room.hpp"

namespace jsrin {

Room::Room(const Problem& problem, double share)
    : problem_(&problem),
      share_(share),
      node_load_(problem.nodes.size()),
      link_load_(problem.links.size()) {}

double Room::least_share() const {
  double share = 0;
  const auto make_room = [&](const auto& parts, const std::vector<double>& loads) {
    for (std::size_t part = 0; part < parts.size(); ++part) {
      if (loads[part] > 0) {
        share = std::max(share, loads[part] / slice_room(parts[part].capacity, 1));
      }
    }
  };
  make_room(problem_->nodes, node_load_);
  make_room(problem_->links, link_load_);
  return share;
}

void Room::clear() {
  std::ranges::fill(node_load_, 0);
  std::ranges::fill(link_load_, 0);
}

}  // namespace jsrin

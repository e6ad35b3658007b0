#pragma once

#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "indexed/uses.hpp"
#include "solvers/exact/cut.hpp"

namespace jsrin {

/// Which of up to kMostCuts cuts concern each node, link and user of a group: a bit for each cut,
/// in the order in which they were added.
class CutIndex {
 public:
  using Set = std::uint64_t;

  void clear(const Problem& problem, std::size_t members) {
    on_node_.assign(problem.nodes.size(), 0);
    on_link_.assign(problem.links.size(), 0);
    legs_ = problem.most_legs();
    with_member_.assign(members * legs_, 0);
    cuts_.clear();
    demands_ = 0;
  }

  /// `cut` must stay alive.
  void add(const Cut& cut) {
    assert(cuts_.size() < kMostCuts);
    const Set bit = Set{1} << cuts_.size();
    cuts_.push_back(&cut);
    demands_ |= cut.kind == Cut::Kind::at_least ? bit : 0;
    for (const int node : cut.nodes) {
      on_node_[node] |= bit;
    }
    if (cut.link != kNone) {
      on_link_[cut.link] |= bit;
    }
    for (std::size_t member = 0; member < cut.members.size(); ++member) {
      for_each(cut.members[member], [&](int leg) { with_member_[member * legs_ + leg] |= bit; });
    }
  }

  [[nodiscard]] std::size_t size() const { return cuts_.size(); }
  [[nodiscard]] const Cut& operator[](int position) const { return *cuts_[position]; }

  /// The cuts in which the member counts 1 for crossing the link, or for ending with the route.
  [[nodiscard]] Set crossed(int member, int link, int leg = 0) const {
    return with(member, leg) & on_link_[link] & ~demands_;
  }
  [[nodiscard]] Set enclosing(int member, std::span<const Hop> route) const {
    Set cuts = with(member, 0);
    for (const Hop& hop : route) {
      cuts &= on_node_[hop.node];
    }
    return cuts;
  }
  /// Those in which it counts 1 for running the stage on the node.
  [[nodiscard]] Set holding(int member, int node, int stage) const {
    return with(member, stage) & on_node_[node];
  }
  /// Those in which a user counts -1 for crossing the cut's link.
  [[nodiscard]] Set demands() const { return demands_; }
  /// Calls add(position, count) for each cut in which the route counts, once each.
  template <class Add>
  void count(int member, std::span<const Hop> route, Add add) const {
    Set on_links = 0;
    for (const Hop& hop : route) {
      on_links |= hop.link != kNone ? with(member, 0) & on_link_[hop.link] : 0;
    }
    for_each(enclosing(member, route) | (on_links & ~demands_), [&](int cut) { add(cut, 1.0); });
    for_each(on_links & demands_, [&](int cut) { add(cut, -1.0); });
  }

  /// The same for a chain's route, which may count more than 1.
  template <class Add>
  void count_chain(int member, std::span<const Hop> route, Add add) const {
    std::array<int, kMostCuts> counts{};
    Set counted = 0;
    for_each_step(route, [&](const Hop& hop, int leg) {
      const Set cuts =
          hop.link == kNone ? holding(member, hop.node, leg) : crossed(member, hop.link, leg);
      counted |= cuts;
      for_each(cuts, [&](int cut) { ++counts[cut]; });
    });
    for_each(counted, [&](int cut) { add(cut, static_cast<double>(counts[cut])); });
  }

  /// Calls visit(position) for each cut of the set.
  template <class Visit>
  static void for_each(Set cuts, Visit visit) {
    for (; cuts != 0; cuts &= cuts - 1) {
      visit(std::countr_zero(cuts));
    }
  }

 private:
  [[nodiscard]] Set with(int member, int leg) const { return with_member_[member * legs_ + leg]; }

  std::size_t legs_ = 1;
  std::vector<Set> on_node_;
  std::vector<Set> on_link_;
  std::vector<Set> with_member_;  ///< [member][leg]
  std::vector<const Cut*> cuts_;
  Set demands_ = 0;
};

}  // namespace jsrin

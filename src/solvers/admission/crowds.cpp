#include "solvers/admission/crowds.hpp"

#include <algorithm>
#include <utility>

#include "ledger/ledger.hpp"

namespace jsrin {
namespace {

constexpr std::size_t kMostCentres = 4;
/// Each crowd around one user is at least this many times the one before.
constexpr double kCrowdGrowth = 1.6;
constexpr std::size_t kMostUsersInCrowd = 64;

/// Grows the part of the network that a rejected user is shut up in, as a maximum flow finds its
/// cut: on over links with room, and back along the routes of those who could make room.
class Enclosure {
 public:
  Enclosure(const Ledger& ledger, int centre)
      : problem_(ledger.problem()),
        centre_(problem_.users[centre]),
        room_(ledger.room(centre_.slice)),
        at_home_(problem_.nodes.size()),
        comes_from_(problem_.nodes.size()),
        is_found_(problem_.nodes.size()) {
    for (const int user : problem_.groups()[problem_.group_of(centre_.slice)].users) {
      at_home_[problem_.users[user].node].push_back(user);
      const Route& route = ledger.route(user);
      for (std::size_t hop = 1; hop < route.size(); ++hop) {
        comes_from_[route[hop].node].push_back(route[hop - 1].node);
      }
    }
    add(centre_.node);
  }

  void list_crowds(std::vector<Crowd>& crowds) {
    Crowd crowd;
    std::size_t listed = 0;
    for (std::size_t next = 0; next < nodes_.size(); ++next) {
      const int node = nodes_[next];
      if (crowd.size() + at_home_[node].size() > kMostUsersInCrowd) {
        break;
      }
      crowd.insert(crowd.end(), at_home_[node].begin(), at_home_[node].end());
      spread_from(node);
      if (next + 1 == nodes_.size()) {
        // The part is closed, but those next to it take room that it could use.
        widen();
      } else if (static_cast<double>(crowd.size()) < kCrowdGrowth * static_cast<double>(listed)) {
        continue;
      }
      if (std::exchange(listed, crowd.size()) < crowd.size()) {
        crowds.push_back(crowd);
      }
    }
    if (listed < crowd.size()) {
      crowds.push_back(std::move(crowd));
    }
  }

 private:
  void add(int node) {
    if (std::exchange(is_found_[node], 1) == 0) {
      nodes_.push_back(node);
    }
  }

  void spread_from(int node) {
    for (const int earlier : comes_from_[node]) {
      add(earlier);
    }
    for (const Problem::Arc& arc : problem_.links_from(node)) {
      if (room_.carries(arc.link, centre_.rate)) {
        add(arc.head);
      }
    }
  }

  void widen() {
    for (const int node : std::vector(nodes_)) {
      for (const Problem::Arc& arc : problem_.links_from(node)) {
        add(arc.head);
      }
    }
  }

  const Problem& problem_;
  const Problem::User& centre_;
  const Room& room_;
  std::vector<std::vector<int>> at_home_;     ///< [node]: the group's users
  std::vector<std::vector<int>> comes_from_;  ///< [node]: the nodes before it on their routes
  std::vector<char> is_found_;
  std::vector<int> nodes_;  ///< in the order found
};

}  // namespace

std::vector<Crowd> find_crowds(const Problem& problem, Solution solution) {
  std::vector<int> rejected = rejected_users(solution);
  const Ledger ledger(problem, solution);
  std::vector<Crowd> crowds;
  std::size_t centres = 0;
  for (const int user : rejected) {
    const bool is_known = std::ranges::any_of(
        crowds, [&](const Crowd& crowd) { return std::ranges::count(crowd, user) > 0; });
    if (!is_known && centres++ < kMostCentres) {
      Enclosure(ledger, user).list_crowds(crowds);
    }
  }
  for (Crowd& crowd : crowds) {
    std::ranges::sort(crowd);
  }
  std::ranges::stable_sort(crowds, {}, &Crowd::size);
  return crowds;
}

}  // namespace jsrin

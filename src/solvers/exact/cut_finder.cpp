#include "solvers/exact/cut_finder.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace jsrin {
namespace {

/// In users. A cut that is broken by less slows the LP more than it lowers the bound.
constexpr double kLeastExcess = 0.05;
/// Among users who are wholly there, it ranks the largest first.
constexpr double kMoreThanWhole = 1.001;
/// Some hundredths of a second. Only very long routes or very many users reach it.
constexpr std::uint64_t kMostStepsPerSearch = 10'000'000;

}  // namespace

CutFinder::CutFinder(const Problem& problem)
    : problem_(&problem), bit_of_(problem.nodes.size(), kNone) {}

const Problem::User& CutFinder::user_of(int member) const {
  return problem_->users[problem_->slices[restrictions_->slice].users[member]];
}

void CutFinder::index_nodes() {
  for (const int node : nodes_) {
    bit_of_[node] = kNone;
  }
  nodes_.clear();
  rooms_.clear();
  links_.clear();
  route_nodes_.clear();
  groups_.clear();
  for (int item = 0; item < mixture_->routes.size(); ++item) {
    NodeSet nodes = 0;
    bool complete = true;
    for (const Hop& hop : mixture_->routes.route(item)) {
      if (bit_of_[hop.node] == kNone && nodes_.size() < 64) {
        bit_of_[hop.node] = static_cast<int>(nodes_.size());
        nodes_.push_back(hop.node);
        rooms_.push_back(restrictions_->room(hop.node));
      }
      complete = complete && bit_of_[hop.node] != kNone;
      nodes |= complete ? NodeSet{1} << bit_of_[hop.node] : 0;
      if (hop.link != kNone && std::ranges::find(links_, hop.link) == links_.end()) {
        links_.push_back(hop.link);
      }
    }
    route_nodes_.push_back(complete ? nodes : 0);
    if (complete) {
      auto group = std::ranges::find(groups_, nodes, &Group::nodes);
      group = group != groups_.end() ? group : groups_.insert(group, {nodes, 0});
      group->work += mixture_->weights[item] * user_of(mixture_->routes.member(item)).work;
    }
  }
}

double CutFinder::room_of(NodeSet nodes) const {
  double room = 0;
  for (; nodes != 0; nodes &= nodes - 1) {
    room += rooms_[std::countr_zero(nodes)];
  }
  return room;
}

/// Lists the users that cross the link, or else stay inside the nodes. Returns the room for them.
double CutFinder::gather(int link, NodeSet nodes) {
  items_.clear();
  for (int item = 0; item < mixture_->routes.size(); ++item) {
    const std::span<const Hop> route = mixture_->routes.route(item);
    steps_ += link != kNone ? route.size() / 8 : 0;
    if (link != kNone ? std::ranges::find(route, link, &Hop::link) == route.end()
                      : route_nodes_[item] == 0 || (route_nodes_[item] & ~nodes) != 0) {
      continue;
    }
    const int member = mixture_->routes.member(item);
    if (items_.empty() || items_.back().member != member) {
      items_.push_back({member, link != kNone ? user_of(member).rate : user_of(member).work, 0});
    }
    items_.back().part += mixture_->weights[item];
  }
  steps_ += 3 * route_nodes_.size();
  return (1 + kFitMargin) *
         (link != kNone ? restrictions_->link_room(*problem_, link) : room_of(nodes));
}

/// Lets a user of this size join the chosen ones if no more of them then fit together.
bool CutFinder::try_to_add(double size, double room) {
  const auto largest = std::ranges::max_element(smallest_);
  if (size < *largest) {
    if (std::accumulate(smallest_.begin(), smallest_.end(), size - *largest) <= room) {
      return false;
    }
    *largest = size;
  }
  return true;
}

/// Chooses items that cannot all fit, and as many more as leave that so (an extended cover).
/// Returns by how much the mixture has too many of them.
double CutFinder::choose_cover(double room) {
  double total = 0;
  for (const Item& item : items_) {
    total += item.size;
  }
  if (total <= room) {
    return 0;
  }
  std::ranges::sort(items_, {},
                    [](const Item& item) { return (kMoreThanWhole - item.part) / item.size; });
  chosen_.clear();
  smallest_.clear();
  double size = 0;
  double count = 0;
  for (const Item& item : items_) {
    if (size <= room) {
      size += item.size;
      smallest_.push_back(item.size);
    } else if (!try_to_add(item.size, room)) {
      continue;
    }
    chosen_.push_back(item.member);
    count += item.part;
  }
  // While the rest still do not fit without the largest, one fewer is the limit.
  std::ranges::sort(smallest_);
  while (!smallest_.empty() &&
         std::accumulate(smallest_.begin(), smallest_.end() - 1, 0.0) > room) {
    smallest_.pop_back();
  }
  steps_ += 10 * items_.size();
  return size > room ? count - static_cast<double>(smallest_.size() - 1) : 0;
}

void CutFinder::consider(int link, NodeSet nodes) {
  if (const double excess = choose_cover(gather(link, nodes)); excess > kLeastExcess) {
    candidates_.push_back({excess, link, nodes});
  }
}

/// Joins overlapping routes to the set one by one, each time the one that leaves least room spare.
void CutFinder::grow(NodeSet nodes) {
  while (nodes != 0 && std::ranges::find(seen_, nodes) == seen_.end()) {
    seen_.push_back(nodes);
    consider(kNone, nodes);
    const double room = room_of(nodes);
    NodeSet best = 0;
    double least_spare = kInfinity;
    for (const auto& [route, own_work] : groups_) {
      if ((route & nodes) == 0 || (route & ~nodes) == 0) {
        continue;
      }
      const NodeSet joined = nodes | route;
      double spare = room + room_of(route & ~nodes);
      for (const auto& [inside, work] : groups_) {
        spare -= (inside & ~joined) == 0 ? work : 0;
      }
      steps_ += groups_.size();
      if (spare < least_spare) {
        least_spare = spare;
        best = joined;
      }
    }
    nodes = best;
  }
}

Cut CutFinder::make_cut(const Candidate& candidate) {
  const double room = gather(candidate.link, candidate.nodes);
  choose_cover(room);
  Cut cut{.link = candidate.link, .top_share = restrictions_->top_share};
  cut.members.resize(restrictions_->users.size());
  for (const int member : chosen_) {
    cut.members[member] = 1;
  }
  for (NodeSet rest = candidate.nodes; rest != 0; rest &= rest - 1) {
    cut.nodes.push_back(nodes_[std::countr_zero(rest)]);
  }
  std::ranges::sort(cut.nodes);
  // Users that the mixture leaves out join too, or the next LP would only swap them in.
  for (int member = 0; member < std::ssize(restrictions_->users); ++member) {
    const Problem::User& user = user_of(member);
    const bool concerned = cut.link != kNone || std::ranges::binary_search(cut.nodes, user.node);
    if (concerned && cut.members[member] == 0 &&
        try_to_add(cut.link != kNone ? user.rate : user.work, room)) {
      cut.members[member] = 1;
    }
  }
  cut.most = static_cast<int>(smallest_.size()) - 1;
  return cut;
}

Cuts CutFinder::find(const Restrictions& restrictions, const Mixture& mixture, std::size_t count) {
  restrictions_ = &restrictions;
  mixture_ = &mixture;
  const std::uint64_t most_steps = steps_ + kMostStepsPerSearch;
  index_nodes();
  candidates_.clear();
  seen_.clear();
  for (const int link : links_) {
    if (steps_ > most_steps) {
      break;
    }
    consider(link, 0);
  }
  for (const Group& group : groups_) {
    if (steps_ > most_steps) {
      break;
    }
    grow(group.nodes);
  }
  std::ranges::stable_sort(candidates_, std::greater{}, &Candidate::excess);
  Cuts cuts;
  for (std::size_t index = 0; index < std::min(count, candidates_.size()); ++index) {
    cuts.push_back(std::make_shared<const Cut>(make_cut(candidates_[index])));
  }
  return cuts;
}

}  // namespace jsrin

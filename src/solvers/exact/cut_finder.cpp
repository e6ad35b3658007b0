#include "solvers/exact/cut_finder.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// In users. A cut that is broken by less slows the LP more than it lowers the bound.
constexpr double kLeastExcess = 0.05;
constexpr double kLeastExcessIfThorough = 0.005;
/// A visitor is in the knapsack with the routes that do this part of its size on one node.
constexpr double kNearlyAllWork = 0.999;
/// As a part of a user's size. A ramp or a rise over less room would be badly scaled.
constexpr double kShortestRamp = 1e-3;
/// In users of the largest size. A set of nodes with more room to spare seldom grows into a full
/// one.
constexpr double kMostSpareToGrow = 1.2;
/// Some hundredths of a second. Only very long routes or very many users reach it.
constexpr std::uint64_t kMostStepsPerSearch = 10'000'000;

}  // namespace

CutFinder::CutFinder(const Problem& problem)
    : problem_(&problem), bit_of_(problem.nodes.size(), kNone) {}

const Problem::User& CutFinder::user_of(int member) const {
  return restrictions_->user_of(member);
}

CutFinder::NodeSet CutFinder::set_of(int node) const {
  return bit_of_[node] == kNone ? 0 : NodeSet{1} << bit_of_[node];
}

void CutFinder::index_nodes() {
  for (const int node : nodes_) {
    bit_of_[node] = kNone;
  }
  nodes_.clear();
  rooms_.clear();
  links_.clear();
  footprints_.clear();
  groups_.clear();
  largest_work_ = 0;
  for (int item = 0; item < mixture_->routes.size(); ++item) {
    NodeSet nodes = 0;
    bool complete = true;
    for (const Hop& hop : mixture_->routes.route(item)) {
      if (bit_of_[hop.node] == kNone && nodes_.size() < 64) {
        bit_of_[hop.node] = static_cast<int>(nodes_.size());
        nodes_.push_back(hop.node);
        rooms_.push_back(restrictions_->row(hop.node).room(top_share_));
      }
      complete = complete && bit_of_[hop.node] != kNone;
      nodes |= complete ? NodeSet{1} << bit_of_[hop.node] : 0;
      if (hop.link != kNone && std::ranges::find(links_, hop.link) == links_.end()) {
        links_.push_back(hop.link);
      }
    }
    const Hop busiest = std::ranges::max(mixture_->routes.route(item), {}, &Hop::work);
    const Problem::User& user = user_of(mixture_->routes.member(item));
    footprints_.push_back(
        {complete ? nodes : 0, set_of(busiest.node), busiest.work, set_of(user.node), user.work});
    if (complete) {
      auto group = std::ranges::find(groups_, nodes, &Group::nodes);
      group = group != groups_.end() ? group : groups_.insert(group, {nodes, 0});
      group->work += mixture_->weights[item] * user.work;
      largest_work_ = std::max(largest_work_, user.work);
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

/// Whether the user's whole route cannot stay inside the nodes, and it counts by its work there.
bool CutFinder::is_visitor(NodeSet home, double work, NodeSet nodes, double room) const {
  return request_.thorough && flow_covers_ && ((nodes & home) == 0 || work > room);
}

bool CutFinder::is_visitor(const Problem::User& user, NodeSet nodes) const {
  return is_visitor(set_of(user.node), user.work, nodes, top_room_);
}

void CutFinder::add_item(int item, double size) {
  const int member = mixture_->routes.member(item);
  if (items_.empty() || items_.back().member != member) {
    items_.push_back({member, size, 0, 0});
  }
  items_.back().part += mixture_->weights[item];
}

/// These two list the knapsack's items, and return its room at the top share.
double CutFinder::gather_crossing(int link) {
  for (int item = 0; item < mixture_->routes.size(); ++item) {
    const std::span<const Hop> route = mixture_->routes.route(item);
    steps_ += route.size() / 8;
    if (std::ranges::find(route, link, &Hop::link) != route.end()) {
      add_item(item, user_of(mixture_->routes.member(item)).rate);
    }
  }
  return (1 + kFitMargin) * problem_->link_room(link, top_share_);
}

double CutFinder::gather_inside(NodeSet nodes) {
  const double room = (1 + kFitMargin) * room_of(nodes);
  // Which routes count cannot be predicted, so they are listed without a branch.
  inside_.resize(footprints_.size());
  std::size_t count = 0;
  for (int item = 0; item < std::ssize(footprints_); ++item) {
    inside_[count] = item;
    count += (footprints_[item].busiest & nodes) != 0 ? 1 : 0;
  }
  for (const int item : std::span(inside_).first(count)) {
    const Footprint& footprint = footprints_[item];
    const double size = std::min(footprint.all_work, room);
    if (is_visitor(footprint.home, footprint.all_work, nodes, room)) {
      if (footprint.most_work >= kNearlyAllWork * size) {
        add_item(item, size);
      }
    } else if (footprint.nodes != 0 && (footprint.nodes & ~nodes) == 0) {
      add_item(item, footprint.all_work);
    }
  }
  return room;
}

/// Returns by how much the mixture breaks the cover.
double CutFinder::choose_cover(int link, NodeSet nodes) {
  items_.clear();
  top_room_ = link != kNone ? gather_crossing(link) : gather_inside(nodes);
  slope_ = 0;
  steps_ += 3 * footprints_.size() + 10 * items_.size();
  const double excess = cover_.choose(items_, top_room_);
  const bool may_rise = request_.thorough && rising_covers_ &&
                        request_.share < restrictions_->top_share - kShareNoise;
  return excess > least_excess_ || !may_rise ? excess : choose_rising_cover();
}

/// One that holds at the mixture's share. Its limit rises from the low share to where one more user
/// fits. Each further user needs at least as much more room, so the line stays above them.
double CutFinder::choose_rising_cover() {
  const double capacity = top_room_ / restrictions_->top_share;
  steps_ += 10 * items_.size();
  const double excess = cover_.choose(items_, capacity * request_.share);
  if (excess <= least_excess_ || cover_.room_for_more() > top_room_) {
    return excess;
  }
  const double lacking = cover_.room_for_more() - capacity * restrictions_->low_share;
  if (lacking > cover_.largest_size() || lacking < kShortestRamp * cover_.largest_size()) {
    return 0;
  }
  slope_ = capacity / lacking;
  return excess - slope_ * (request_.share - restrictions_->low_share);
}

/// Of the cover that was last chosen. Rounding must not put it above a plan that just fits.
double CutFinder::threshold() const {
  const double capacity = top_room_ / ((1 + kFitMargin) * top_share_);
  return (1 - kRounding) * cover_.room_for_more() / capacity;
}

/// What the cover that was last chosen promises; 0 if it is of no use.
double CutFinder::depth_of(double excess) const {
  if (goal_ == Goal::threshold) {
    const double from = std::max(request_.share, restrictions_->low_share);
    const double reach = (threshold() - from) / (restrictions_->top_share - from);
    // A near threshold leaves the rest of the range almost as it was.
    return excess * std::sqrt(std::sqrt(std::clamp(reach, 0.0, 1.0)));
  }
  // Among the many cuts of a thorough search, those of few users cut deepest.
  const double users = request_.thorough ? static_cast<double>(cover_.chosen().size()) : 1;
  return excess / std::sqrt(users);
}

void CutFinder::consider(int link, NodeSet nodes) {
  const double excess = choose_cover(link, nodes);
  if (const double depth = excess > least_excess_ ? depth_of(excess) : 0; depth > 0) {
    candidates_.push_back({depth, link, nodes});
  }
}

/// Returns the work of the groups that stay inside the nodes.
double CutFinder::list_outside(NodeSet nodes) {
  // Which groups leave cannot be predicted, so they are listed without a branch.
  outside_.resize(groups_.size());
  additions_.resize(groups_.size());
  std::size_t outside = 0;
  std::size_t additions = 0;
  double enclosed = 0;
  for (const auto& [route, work] : groups_) {
    const NodeSet beyond = route & ~nodes;
    outside_[outside] = {beyond, work};
    outside += beyond != 0 ? 1 : 0;
    additions_[additions] = beyond;
    additions += beyond != 0 && beyond != route ? 1 : 0;
    enclosed += work * static_cast<double>(beyond == 0);
  }
  outside_.resize(outside);
  additions_.resize(additions);
  return enclosed;
}

/// The one that adds least to the spare room; 0 if there is none.
CutFinder::NodeSet CutFinder::tightest_addition() {
  NodeSet best = 0;
  double least_spare = kInfinity;
  NodeSet tried_alone = 0;
  for (const NodeSet addition : additions_) {
    // Most additions are of one node, and many are of the same.
    if (std::has_single_bit(addition) &&
        (std::exchange(tried_alone, tried_alone | addition) & addition) != 0) {
      continue;
    }
    double spare = room_of(addition);
    for (const auto& [beyond, work] : outside_) {
      spare -= work * static_cast<double>((beyond & ~addition) == 0);
    }
    if (spare < least_spare) {
      least_spare = spare;
      best = addition;
    }
  }
  steps_ += additions_.size() * outside_.size();
  return best;
}

/// Joins overlapping routes to the set one by one, each time the one that leaves least room spare.
void CutFinder::grow(NodeSet nodes) {
  while (std::ranges::find(seen_, nodes) == seen_.end()) {
    seen_.push_back(nodes);
    // Visitors fill room that looks spare here, so a thorough search takes every set as full.
    const double enclosed = list_outside(nodes);
    const double spare = request_.thorough ? 0 : (room_of(nodes) - enclosed) / largest_work_;
    if (spare > kMostSpareToGrow) {
      return;
    }
    if (spare < 1 - least_excess_) {
      consider(kNone, nodes);
    }
    nodes |= tightest_addition();
  }
}

/// With each visitor's free work at its size less the ramp, any one more than fit would have more
/// work on the nodes than there is room for. A smaller user counts as if it had the largest size.
void CutFinder::add_visitors(NodeSet nodes, Cut& cut) const {
  const double room = slope_ > 0 ? top_room_ * cut.low_share / cut.top_share : top_room_;
  const double lacking = cover_.room_for_more() - room;
  const double largest = cover_.largest_size();
  // No free work may be negative. Only a limit that does not rise allows a shorter ramp.
  cut.ramp = std::min(lacking, cover_.least_size());
  const bool takes_visitors =
      cut.ramp >= kShortestRamp * largest && (slope_ == 0 || cut.ramp == lacking);
  cut.free_work.assign(cut.members.size(), kInfinity);
  for (int member = 0; member < std::ssize(cut.members); ++member) {
    if (const Problem::User& user = user_of(member); is_visitor(user, nodes)) {
      const bool chosen = std::exchange(cut.members[member], 0) != 0;
      const double size = std::min(user.work, top_room_);
      // What must stay at the end of an earlier route has to fit into the node's first offer.
      const double free_work = std::max((chosen ? size : std::max(size, largest)) - cut.ramp,
                                        kLeastWorkAtEnd * user.work);
      if (takes_visitors && free_work < size) {
        cut.free_work[member] = free_work;
      }
    }
  }
}

Cut CutFinder::make_cut(const Candidate& candidate) {
  choose_cover(candidate.link, candidate.nodes);
  Cut cut{.link = candidate.link,
          .most = cover_.most(),
          .slope = slope_,
          .low_share = slope_ > 0 ? restrictions_->low_share : 0,
          .top_share = restrictions_->top_share};
  cut.members.resize(restrictions_->users.size());
  for (const int member : cover_.chosen()) {
    cut.members[member] = 1;
  }
  for (NodeSet rest = candidate.nodes; rest != 0; rest &= rest - 1) {
    cut.nodes.push_back(nodes_[std::countr_zero(rest)]);
  }
  std::ranges::sort(cut.nodes);
  // Users that the mixture leaves out join too, or the next LP would only swap them in. None may
  // bring nearer the share at which one more fits.
  const double room = slope_ > 0 || goal_ == Goal::threshold ? kInfinity : top_room_;
  for (int member = 0; member < std::ssize(restrictions_->users); ++member) {
    const Problem::User& user = user_of(member);
    const bool concerned = cut.link != kNone || (std::ranges::binary_search(cut.nodes, user.node) &&
                                                 !is_visitor(user, candidate.nodes));
    if (concerned && cut.members[member] == 0 &&
        cover_.try_to_add(cut.link != kNone ? user.rate : user.work, room)) {
      cut.members[member] = 1;
    }
  }
  if (request_.thorough && cut.link == kNone) {
    add_visitors(candidate.nodes, cut);
  }
  return cut;
}

void CutFinder::search(const Restrictions& restrictions, const Mixture& mixture) {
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
  for (std::size_t bit = 0; request_.thorough && bit < nodes_.size(); ++bit) {
    if (const NodeSet node = NodeSet{1} << bit; std::ranges::find(seen_, node) == seen_.end()) {
      consider(kNone, node);
    }
  }
  std::ranges::stable_sort(candidates_, std::greater{}, &Candidate::depth);
}

Cuts CutFinder::find(const Restrictions& restrictions, const Mixture& mixture, Request request) {
  goal_ = Goal::cuts;
  flow_covers_ = request.thorough && MechanismCall(Mechanism::flow_covers);
  rising_covers_ = request.thorough && MechanismCall(Mechanism::rising_covers);
  request_ = request;
  request_.share = std::max(request.share, restrictions.low_share);
  least_excess_ = request.thorough ? kLeastExcessIfThorough : kLeastExcess;
  top_share_ = restrictions.top_share;
  search(restrictions, mixture);
  Cuts cuts;
  for (std::size_t index = 0; index < std::min(request.count, candidates_.size()); ++index) {
    cuts.push_back(std::make_shared<const Cut>(make_cut(candidates_[index])));
  }
  return cuts;
}

std::optional<Cut> CutFinder::find_threshold(const Restrictions& restrictions,
                                             const Mixture& mixture, double share,
                                             double least_excess) {
  goal_ = Goal::threshold;
  request_ = {.share = share};
  least_excess_ = least_excess;
  top_share_ = share;
  search(restrictions, mixture);
  if (candidates_.empty()) {
    return std::nullopt;
  }
  Cut cut = make_cut(candidates_.front());
  cut.kind = Cut::Kind::below_threshold;
  cut.top_share = threshold();
  return cut;
}

}  // namespace jsrin

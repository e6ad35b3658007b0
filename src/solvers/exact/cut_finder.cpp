#include "solvers/exact/cut_finder.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace jsrin {
namespace {

/// In users. A cut that is broken by less slows the LP more than it lowers the bound.
constexpr double kLeastExcess = 0.05;
/// In users of the largest size. A set of nodes with more room to spare seldom grows into a full
/// one.
constexpr double kMostSpareToGrow = 1.2;
/// Some hundredths of a second. Only very long routes or very many users reach it.
constexpr std::uint64_t kMostStepsPerSearch = 10'000'000;

/// A cover's items are numbered by member, and then by leg or stage.
constexpr int kPartsPerMember = 32;

/// Whether it need never cross a link twice on one leg. An earlier route may be worth its loop.
bool crosses_once(const Problem::User& user) {
  return !user.has_chain() || user.earlier == kNone;
}

}  // namespace

CutFinder::CutFinder(const Problem& problem)
    : problem_(&problem), bit_of_(problem.nodes.size(), kNone) {}

const Problem::User& CutFinder::user_of(int member) const {
  return restrictions_->user_of(member);
}

double CutFinder::rate_of(int member, int leg) const {
  const Problem::User& user = user_of(member);
  return user.has_chain() ? problem_->chain_of(user).rate(leg) : user.rate;
}

double CutFinder::work_of(int member, int stage) const {
  const Problem::User& user = user_of(member);
  return user.has_chain() ? problem_->chain_of(user).work(stage) : user.work;
}

CutFinder::NodeSet CutFinder::bit_for(int node) {
  if (bit_of_[node] == kNone && nodes_.size() < 64) {
    bit_of_[node] = static_cast<int>(nodes_.size());
    nodes_.push_back(node);
  }
  return bit_of_[node] == kNone ? 0 : NodeSet{1} << bit_of_[node];
}

void CutFinder::index_nodes() {
  for (const int node : nodes_) {
    bit_of_[node] = kNone;
  }
  nodes_.clear();
  links_.clear();
  placements_.clear();
  for (int item = 0; item < fractional_->routes.size(); ++item) {
    const std::span<const Hop> route = fractional_->routes.route(item);
    const bool has_chain = user_of(fractional_->routes.member(item)).has_chain();
    NodeSet nodes = 0;
    bool complete = true;
    int stage = 0;
    for (const Hop& hop : route) {
      if (!has_chain) {
        const NodeSet bit = bit_for(hop.node);
        complete = complete && bit != 0;
        nodes |= bit;
      } else if (hop.work > 0) {
        placements_.push_back({item, stage++, bit_for(hop.node)});
      }
      if (hop.link != kNone && !problem_->is_way_in(hop.link) &&
          std::ranges::find(links_, hop.link) == links_.end()) {
        links_.push_back(hop.link);
      }
    }
    placements_.push_back({item, 0, complete ? nodes : 0});
  }
  std::erase_if(placements_, [](const Placement& placement) { return placement.nodes == 0; });
}

std::vector<SliceSet> CutFinder::slice_sets() const {
  if (!problem_->shares_locally()) {
    return {kAllSlices};
  }
  SliceSet present = 0;
  for (int item = 0; item < fractional_->routes.size(); ++item) {
    present |= only(user_of(fractional_->routes.member(item)).slice);
  }
  std::vector<SliceSet> sets{present};
  for (SliceSet rest = present; rest != 0 && !std::has_single_bit(present); rest &= rest - 1) {
    const SliceSet one = only(std::countr_zero(rest));
    sets.push_back(one);
    if (std::popcount(present) > 2) {
      sets.push_back(present & ~one);
    }
  }
  return sets;
}

void CutFinder::choose_slices(SliceSet slices) {
  slices_ = slices;
  rooms_.clear();
  for (const int node : nodes_) {
    rooms_.push_back(room_of(LoadRow{node, slices}));
  }
  bundles_.clear();
  largest_work_ = 0;
  for (const auto [item, stage, nodes] : placements_) {
    if (const int member = fractional_->routes.member(item);
        has_slice(slices, user_of(member).slice)) {
      auto bundle = std::ranges::find(bundles_, nodes, &Bundle::nodes);
      bundle = bundle != bundles_.end() ? bundle : bundles_.insert(bundle, {nodes, 0});
      bundle->work += fractional_->weights[item] * work_of(member, stage);
      largest_work_ = std::max(largest_work_, work_of(member, stage));
    }
  }
}

double CutFinder::room_of(LoadRow row) const {
  return restrictions_->row(row.capacity).size > 0 ? top_share_ * restrictions_->size_of(row) : 0;
}

double CutFinder::room_of(NodeSet nodes) const {
  double room = 0;
  for (; nodes != 0; nodes &= nodes - 1) {
    room += rooms_[std::countr_zero(nodes)];
  }
  return room;
}

void CutFinder::add_item(int item, int part, double size) {
  const int member = fractional_->routes.member(item);
  if (!has_slice(slices_, user_of(member).slice)) {
    return;
  }
  const int number = member * kPartsPerMember + part;
  auto known = items_.rbegin();
  while (known != items_.rend() && known->member != number &&
         known->member / kPartsPerMember == member) {
    ++known;
  }
  if (known == items_.rend() || known->member != number) {
    items_.push_back({number, size, 0, 0});
    known = items_.rbegin();
  }
  known->part += fractional_->weights[item];
}

/// These two list the knapsack's items, and return its room at the top share.
double CutFinder::gather_crossing(int link) {
  for (int item = 0; item < fractional_->routes.size(); ++item) {
    const std::span<const Hop> route = fractional_->routes.route(item);
    steps_ += route.size() / 8;
    for_each_step(route, [&](const Hop& hop, int leg) {
      if (hop.link == link && crosses_once(user_of(fractional_->routes.member(item)))) {
        add_item(item, leg, rate_of(fractional_->routes.member(item), leg));
      }
    });
  }
  return (1 + kFitMargin) * problem_->most_rate(link, [&](int capacity) {
    return room_of(LoadRow{capacity, slices_});
  });
}

double CutFinder::gather_inside(NodeSet nodes) {
  for (const Placement& placement : placements_) {
    if ((placement.nodes & ~nodes) == 0) {
      add_item(placement.item, placement.stage,
               work_of(fractional_->routes.member(placement.item), placement.stage));
    }
  }
  return (1 + kFitMargin) * room_of(nodes);
}

/// Returns by how much the fractional solution breaks the cover.
double CutFinder::choose_cover(int link, NodeSet nodes) {
  items_.clear();
  top_room_ = link != kNone ? gather_crossing(link) : gather_inside(nodes);
  steps_ += 3 * placements_.size() + 10 * items_.size();
  return cover_.choose(items_, top_room_);
}

/// Of the cover that was last chosen. Rounding must not put it above a plan that just fits.
double CutFinder::threshold() const {
  const double capacity = top_room_ / ((1 + kFitMargin) * top_share_);
  return (1 - kRounding) * cover_.room_for_more() / capacity;
}

/// What the cover that was last chosen promises; 0 if it is of no use.
double CutFinder::depth_of(double excess) const {
  if (goal_ == Goal::threshold) {
    const double from = std::max(top_share_, restrictions_->low_share);
    const double reach = (threshold() - from) / (restrictions_->top_share - from);
    // A near threshold leaves the rest of the range almost as it was.
    return excess * std::sqrt(std::sqrt(std::clamp(reach, 0.0, 1.0)));
  }
  return excess;
}

void CutFinder::consider(int link, NodeSet nodes) {
  const double excess = choose_cover(link, nodes);
  if (const double depth = excess > least_excess_ ? depth_of(excess) : 0; depth > 0) {
    candidates_.push_back({depth, link, nodes, slices_});
  }
}

/// Returns the work of the bundles that stay inside the nodes.
double CutFinder::list_outside(NodeSet nodes) {
  // Which bundles leave cannot be predicted, so they are listed without a branch.
  outside_.resize(bundles_.size());
  additions_.resize(bundles_.size());
  std::size_t outside = 0;
  std::size_t additions = 0;
  double enclosed = 0;
  for (const auto& [route, work] : bundles_) {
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
    const double enclosed = list_outside(nodes);
    const double spare = (room_of(nodes) - enclosed) / largest_work_;
    if (spare > kMostSpareToGrow) {
      return;
    }
    if (spare < 1 - least_excess_) {
      consider(kNone, nodes);
    }
    nodes |= tightest_addition();
  }
}

/// Users that the fractional solution leaves out join too, or the next LP would only swap them in.
/// None may bring nearer the share at which one more fits.
void CutFinder::widen(Cut& cut) {
  const double room = goal_ == Goal::threshold ? kInfinity : top_room_;
  const bool is_link = cut.link != kNone;
  for (int member = 0; member < std::ssize(restrictions_->users); ++member) {
    const Problem::User& user = user_of(member);
    int parts = is_link || std::ranges::binary_search(cut.nodes, user.node) ? 1 : 0;
    if (user.has_chain()) {
      const int legs = crosses_once(user) ? problem_->chain_of(user).length() + 1 : 0;
      parts = is_link ? legs : problem_->chain_of(user).length();
    }
    for (int part = 0; part < parts && has_slice(slices_, user.slice); ++part) {
      if ((cut.members[member] & (1U << part)) == 0 &&
          cover_.try_to_add(is_link ? rate_of(member, part) : work_of(member, part), room)) {
        cut.members[member] |= 1U << part;
      }
    }
  }
}

Cut CutFinder::make_cut(const Candidate& candidate) {
  if (candidate.slices != slices_) {
    choose_slices(candidate.slices);
  }
  choose_cover(candidate.link, candidate.nodes);
  Cut cut{.link = candidate.link, .most = cover_.most(), .top_share = restrictions_->top_share};
  cut.members.resize(restrictions_->users.size());
  for (const int number : cover_.chosen()) {
    cut.members[number / kPartsPerMember] |= 1U << (number % kPartsPerMember);
  }
  for (NodeSet rest = candidate.nodes; rest != 0; rest &= rest - 1) {
    cut.nodes.push_back(nodes_[std::countr_zero(rest)]);
  }
  std::ranges::sort(cut.nodes);
  widen(cut);
  return cut;
}

void CutFinder::search(const Restrictions& restrictions, const FractionalSolution& fractional) {
  restrictions_ = &restrictions;
  fractional_ = &fractional;
  const std::uint64_t most_steps = steps_ + kMostStepsPerSearch;
  index_nodes();
  candidates_.clear();
  for (const SliceSet slices : slice_sets()) {
    choose_slices(slices);
    seen_.clear();
    for (const int link : links_) {
      if (steps_ > most_steps) {
        break;
      }
      consider(link, 0);
    }
    for (const Bundle& bundle : bundles_) {
      if (steps_ > most_steps) {
        break;
      }
      grow(bundle.nodes);
    }
  }
  std::ranges::stable_sort(candidates_, std::greater{}, &Candidate::depth);
}

Cuts CutFinder::find(const Restrictions& restrictions, const FractionalSolution& fractional,
                     int count) {
  goal_ = Goal::cuts;
  least_excess_ = kLeastExcess;
  top_share_ = restrictions.top_share;
  search(restrictions, fractional);
  Cuts cuts;
  for (std::size_t index = 0; index < std::min<std::size_t>(count, candidates_.size()); ++index) {
    cuts.push_back(std::make_shared<const Cut>(make_cut(candidates_[index])));
  }
  return cuts;
}

std::optional<Cut> CutFinder::find_threshold(const Restrictions& restrictions,
                                             const FractionalSolution& fractional, double share,
                                             double least_excess) {
  goal_ = Goal::threshold;
  least_excess_ = least_excess;
  top_share_ = share;
  search(restrictions, fractional);
  if (candidates_.empty()) {
    return std::nullopt;
  }
  Cut cut = make_cut(candidates_.front());
  cut.kind = Cut::Kind::below_threshold;
  cut.top_share = threshold();
  return cut;
}

}  // namespace jsrin

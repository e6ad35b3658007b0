#include "solvers/bound/reach.hpp"

#include <algorithm>

namespace jsrin {
namespace {

constexpr int kStepsPerLabel = 4;
/// Some hundredths of a second, and 50 MB of labels.
constexpr std::int64_t kMostStepsPerSearch = 1'000'000;

}  // namespace

/// Work that is divided pays for a link only as far as it crosses it, and takes the mean of its
/// parts' delays. Both are at most what its user really pays.
struct Reach::Query {
  const Problem& problem;
  const Cohort& cohort;
  CohortPrices prices;
  const SideIndex& sides;
  double ceiling;
  const Tariff& tariff;
  int most_labels;
  Findings& findings;
  double price = ceiling;
  std::size_t first_site = findings.sites.size();
  std::size_t first_step = findings.trail.size();

  /// What the fastest computing leaves of the budget.
  double most_delay_part = 1 + kRounding - cohort.delay.node_delay * problem.fastest_node;

  [[nodiscard]] Label extend(const Label& from, int parent, Problem::Arc arc) const {
    const double part = cohort.delay.part_for(problem.links[arc.link]);
    return {parent, arc.head, arc.link,
            from.cost +
                cohort.rate_per_work *
                    (problem.link_unit_cost(arc.link) + tariff.dual_on(problem, arc.link)) +
                sides.dual_of_entering(arc, 0) + prices.delay * part,
            from.delay_part + part};
  }
  /// By the link's energy alone.
  [[nodiscard]] bool is_too_dear(const Label& from, int link) const {
    return from.cost + cohort.rate_per_work * problem.link_unit_cost(link) + tariff.least_onward -
               prices.delay * most_delay_part >=
           price;
  }
  [[nodiscard]] double least_cost(const Label& label) const {
    return label.cost + tariff.onward[label.node] - prices.delay * most_delay_part;
  }
};

Reach::Mark& Reach::mark_of(int node) {
  Mark& mark = marks_[node];
  if (mark.search != search_) {
    mark = {search_, kInfinity, kInfinity, kInfinity};
  }
  return mark;
}

int Reach::settle(Query& query, const Label& label) {
  return query.findings.add_step(label.earlier, label.link);
}

void Reach::offer(Query& query, const Label& label, int step) {
  const double delay_part = query.cohort.delay.node_delay * problem_->nodes[label.node].delay;
  const double cost = label.cost + query.tariff.node[label.node] +
                      query.sides.credits.forgone_on(label.node) +
                      query.prices.delay * (delay_part - (1 + kRounding));
  if (cost < query.price) {
    query.findings.sites.push_back({label.node, step, cost});
    const bool takes_all = query.tariff.takes_all[label.node] != 0;
    query.price = std::min(query.price, takes_all ? cost : std::max(cost, query.prices.service));
    if (!query.tariff.awake.empty() && query.cohort.paths == kNone) {
      query.price = std::min(query.price, cap_.add(cost, query.tariff.awake[label.node]));
    }
  }
}

inline bool Reach::push(Query& query, const Label& next, bool keep_faster) {
  const double least_cost = query.least_cost(next);
  if (!(least_cost < query.price) || !query.cohort.may_cross(*problem_, next.link)) {
    return true;
  }
  Mark& there = mark_of(next.node);
  if (keep_faster ? next.delay_part >= there.least_delay_part ||
                        (next.cost >= there.least_cost && next.delay_part >= there.its_delay_part)
                  : next.cost >= there.least_cost || there.least_delay_part < kInfinity) {
    return true;
  }
  if (next.delay_part > query.most_delay_part) {
    return keep_faster;
  }
  if (next.cost < there.least_cost) {
    there.least_cost = next.cost;
    there.its_delay_part = next.delay_part;
  }
  queue_.push_back({least_cost, static_cast<int>(labels_.size())});
  std::push_heap(queue_.begin(), queue_.end());
  labels_.push_back(next);
  return true;
}

bool Reach::search_network(Query& query, bool keep_faster) {
  ++search_;
  cap_.clear();
  const std::int64_t first_step = steps_;
  query.price = query.ceiling;
  query.findings.sites.resize(query.first_site);
  query.findings.trail.resize(query.first_step);
  labels_.clear();
  queue_.clear();
  const Label home{kNone, query.cohort.node, kNone, 0, 0};
  if (!query.cohort.has_access()) {
    labels_.push_back(home);
    queue_.push_back({query.least_cost(home), 0});
  } else if (const int step = settle(query, home);
             !std::ranges::all_of(query.cohort.starts, [&](Problem::Arc way) {
               ++steps_;
               return push(query, query.extend(home, step, way), keep_faster);
             })) {
    return false;
  }
  for (int settled = 0; !queue_.empty() && queue_.front().least_cost < query.price;) {
    if (settled == query.most_labels || steps_ - first_step > kMostStepsPerSearch) {
      query.price = queue_.front().least_cost;
      break;
    }
    std::pop_heap(queue_.begin(), queue_.end());
    const Label here = labels_[queue_.back().label];
    queue_.pop_back();
    Mark& mark = mark_of(here.node);
    const bool is_first = mark.least_delay_part == kInfinity;
    if (!is_first && (!keep_faster || here.delay_part >= mark.least_delay_part)) {
      continue;
    }
    const int step = settle(query, here);
    if (is_first) {
      offer(query, here, step);
    }
    mark.least_delay_part = here.delay_part;
    ++settled;
    steps_ += kStepsPerLabel;
    const bool at_hub = problem_->is_hub(here.node);
    for (const Problem::Arc& arc : problem_->arcs_from(here.node)) {
      ++steps_;
      if (at_hub && query.is_too_dear(here, arc.link)) {
        break;
      }
      if (!push(query, query.extend(here, step, arc), keep_faster)) {
        return false;
      }
    }
  }
  return true;
}

void Reach::search_prescribed_paths(Query& query) {
  const Label start{kNone, query.cohort.node, kNone, 0, 0};
  const int first_step = settle(query, start);
  offer(query, start, first_step);
  for (const std::vector<int>& path : problem_->prescribed[query.cohort.paths]) {
    Label label = start;
    int step = first_step;
    for (std::size_t place = 1; place < path.size(); ++place) {
      const int link = problem_->link_between(path[place - 1], path[place]);
      label = query.extend(label, step, {path[place], link});
      steps_ += kStepsPerLabel;
      if (!query.cohort.may_cross(*problem_, link) || label.delay_part > query.most_delay_part ||
          !(query.least_cost(label) < query.price)) {
        break;
      }
      step = settle(query, label);
      offer(query, label, step);
    }
  }
  std::vector<Findings::Site>& sites = query.findings.sites;
  const std::span<Findings::Site> own = std::span(sites).subspan(query.first_site);
  std::ranges::sort(own, {},
                    [](const Findings::Site& site) { return std::pair(site.node, site.cost); });
  const auto same_node = [](const Findings::Site& one, const Findings::Site& other) {
    return one.node == other.node;
  };
  sites.resize(query.first_site + (std::unique(own.begin(), own.end(), same_node) - own.begin()));
}

double Reach::search(const Cohort& cohort, CohortPrices prices, const SideIndex& sides,
                     double ceiling, const Tariff& tariff, int most_labels, Findings& findings) {
  Query query{*problem_, cohort, prices, sides, ceiling, tariff, most_labels, findings};
  if (query.most_delay_part < 0) {
    return ceiling;
  }
  if (cohort.paths != kNone) {
    search_prescribed_paths(query);
  } else if (!search_network(query, false)) {
    search_network(query, true);
  }
  findings.drop_dearer(query.first_site, query.price);
  return query.price;
}

}  // namespace jsrin

#include "solvers/bound/chain_reach.hpp"

#include <algorithm>

#include "support/flatten.hpp"

namespace jsrin {
namespace {

constexpr int kStepsPerChainLabel = 4;
/// Times the limit on labels.
constexpr std::int64_t kLabelsInHurry = 10;
/// For all the searches of one cohort.
constexpr std::int64_t kStepsPerLabelAllowed = 100;
/// Some hundredths of a second, and 50 MB of labels.
constexpr std::int64_t kMostStepsPerQuery = 1'000'000;

}  // namespace

/// The ChainMarket of a unit of the cohort's work.
struct ChainReach::Query {
  const ChainReach& reach;
  const Problem& problem;
  const Cohort& cohort;
  const CohortChain& chain;
  const SideIndex& sides;
  const Tariff& tariff;
  Findings& findings;
  double service;
  double price;
  int most_labels;  ///< for each search

  const CostsToGo& onward = tariff.chain_costs[chain.type];
  Trip trip{&chain.least, &problem.chain_types()[chain.type], chain.max_delay,
            chain.per_work.rate(chain.per_work.length()),
            problem.chain_types()[chain.type].homing_rate};
  double least_too_slow = kInfinity;  ///< of the walks to the end that might have been the cheapest
  std::size_t first_site = findings.sites.size();
  std::int64_t last_step =
      reach.steps() + std::min(kMostStepsPerQuery, kStepsPerLabelAllowed* most_labels);

  [[nodiscard]] double room(int capacity) const { return tariff.rooms[capacity]; }
  [[nodiscard]] double stage_price(int node, int stage) const {
    return sides.dual_at({stage, node, node}) +
           (stage == chain.main_stage ? sides.credits.forgone_on(node) : 0) +
           stage_cost(problem, chain.per_work, node, stage,
                      [&](int capacity) { return tariff.prices[capacity]; });
  }
  [[nodiscard]] double crossing_price(Problem::Arc arc, int leg) const {
    return sides.dual_of_entering(arc, leg) +
           chain.per_work.rate(leg) *
               problem.link_price(arc.link, [&](int capacity) { return tariff.prices[capacity]; });
  }
  [[nodiscard]] double onward_price(int node, int leg) const { return onward.from(node, leg); }
};

std::int64_t ChainReach::steps() const {
  return static_cast<std::int64_t>(to_sites_.arcs() + to_end_.arcs() +
                                   kStepsPerChainLabel *
                                       (to_sites_.labels_taken() + to_end_.labels_taken()));
}

JSRIN_FLATTEN ChainReach::Ending ChainReach::find_ending(Query& query,
                                                         const ChainSearch::Label& first,
                                                         double ceiling) {
  Ending best{ceiling};
  to_end_.resume(query.trip, query, first, ceiling);
  for (int left = query.most_labels; to_end_.least_cost() < best.cost; --left) {
    if (left == 0) {
      const double floor = to_end_.least_cost();
      best.label = best.label != kNone
                       ? best.label
                       : to_end_.hurry(query, kInfinity, kLabelsInHurry * query.most_labels);
      query.price = best.label == kNone ? std::min(query.price, floor) : query.price;
      return {floor, best.label, best.rest, true};
    }
    const int position = to_end_.take();
    if (position == kNone) {
      continue;
    }
    const ChainSearch::Label& label = to_end_[position];
    const KnownEnd& known = known_ends_[to_end_.state_of(label.node, label.leg)];
    if (to_end_.is_end(label)) {
      best = {label.cost, position};
    } else if (label.has_arrived && known.query == query_ &&
               within(label.delay + known.delay, query.trip.max_delay)) {
      best = label.cost + known.cost < best.cost ? Ending{label.cost + known.cost, position, known}
                                                 : best;
    } else {
      to_end_.expand(position, query, best.cost);
    }
  }
  return best;
}

int ChainReach::record(Query& query, const Ending& ending) {
  Findings& findings = query.findings;
  const bool is_cheapest = !ending.is_hurried && to_end_.least_too_slow() >= ending.cost;
  const double delay = to_end_[ending.label].delay + ending.rest.delay;
  int step = ending.rest.step == kNone ? findings.add_step(kNone, kNone) : ending.rest.step;
  for (int position = ending.label; position != kNone; position = to_end_[position].parent) {
    const ChainSearch::Label& label = to_end_[position];
    if (is_cheapest && label.has_arrived) {
      known_ends_[to_end_.state_of(label.node, label.leg)] = {query_, ending.cost - label.cost,
                                                              delay - label.delay, step};
    }
    to_end_.for_each_own_step(label, [&](int link) { step = findings.add_step(step, link); });
  }
  return step;
}

void ChainReach::complete(Query& query, int position) {
  std::vector<Findings::Site>& sites = query.findings.sites;
  const ChainSearch::Label& label = to_sites_[position];
  const bool computes = query.chain.main_stage != kNone;
  const int node = computes ? label.node : problem_->nowhere();
  auto place = static_cast<std::size_t>(site_at_[node]);
  const bool is_known =
      place >= query.first_site && place < sites.size() && sites[place].node == node;
  const Ending ending =
      find_ending(query, label, is_known ? std::min(sites[place].cost, query.price) : query.price);
  if (to_end_.least_too_slow() < ending.cost) {
    query.least_too_slow = std::min(query.least_too_slow, to_end_.least_too_slow());
  }
  if (ending.label == kNone) {
    return;
  }
  int step = record(query, ending);
  for (; position != kNone; position = to_sites_[position].parent) {
    to_sites_.for_each_own_step(to_sites_[position],
                                [&](int link) { step = query.findings.add_step(step, link); });
  }
  if (!is_known) {
    place = sites.size();
    site_at_[node] = static_cast<int>(place);
    sites.emplace_back();
    if (!query.tariff.awake.empty()) {
      query.price = std::min(query.price, cap_.add(ending.cost, query.tariff.awake[node]));
    }
  }
  sites[place] = {node, step, ending.cost};
  const bool takes_all = !computes || query.tariff.takes_all[node] != 0;
  query.price =
      std::min(query.price, takes_all ? ending.cost : std::max(ending.cost, query.service));
}

bool ChainReach::find_sites(Query& query) {
  ++query_;
  cap_.clear();
  to_sites_.start(query.trip, query, query.cohort.starts, query.price);
  for (int left = query.most_labels; to_sites_.least_cost() < query.price; --left) {
    if (left == 0 ||
        (steps() > query.last_step && query.findings.sites.size() > query.first_site)) {
      query.price = to_sites_.least_cost();
      break;
    }
    if (!query.trip.keeps_faster &&
        std::min(query.least_too_slow, to_sites_.least_too_slow()) < to_sites_.least_cost()) {
      return false;
    }
    if (const int position = to_sites_.take(); position == kNone) {
      ++left;
    } else if (to_sites_[position].leg > query.chain.main_stage) {
      complete(query, position);
    } else {
      to_sites_.expand(position, query, query.price);
    }
  }
  return std::min(query.least_too_slow, to_sites_.least_too_slow()) >= query.price;
}

double ChainReach::search(const Cohort& cohort, CohortPrices prices, const SideIndex& sides,
                          double ceiling, const Tariff& tariff, int most_labels,
                          Findings& findings) {
  known_ends_.resize(to_end_.state_of(0, problem_->most_legs()));
  site_at_.resize(problem_->wakeable_count);
  Query query{
      *this,  *problem_, cohort,         *cohort.chain, sides,
      tariff, findings,  prices.service, ceiling,       most_labels * problem_->most_legs()};
  const std::size_t first_step = findings.trail.size();
  const std::int64_t first_steps = steps();
  if (!find_sites(query)) {
    findings.sites.resize(query.first_site);
    findings.trail.resize(first_step);
    query.price = ceiling;
    query.trip.keeps_faster = true;
    query.last_step += steps() - first_steps;
    find_sites(query);
  }
  findings.drop_dearer(query.first_site, query.price);
  return query.price;
}

}  // namespace jsrin

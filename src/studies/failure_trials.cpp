#include "studies/failure_trials.hpp"

#include <cmath>
#include <utility>

#include "model/resources.hpp"
#include "studies/losses.hpp"
#include "studies/plan_figures.hpp"

namespace jsrin {
namespace {

/// A load that changes by less than this part of the capacity is not listed.
constexpr double kLeastLoadChange = 1e-9;

std::vector<PlaceValue> changed_figures(const std::vector<double>& before,
                                        const std::vector<double>& after) {
  std::vector<PlaceValue> changed;
  for (std::size_t place = 0; place < after.size(); ++place) {
    if (std::abs(after[place] - before[place]) > kLeastLoadChange) {
      changed.push_back({place, after[place]});
    }
  }
  return changed;
}

std::vector<PlaceValue> listed_counts(const std::map<std::size_t, double>& counts) {
  std::vector<PlaceValue> list;
  list.reserve(counts.size());
  for (const auto& [place, count] : counts) {
    list.push_back({place, count});
  }
  return list;
}

}  // namespace

FailureTrials::FailureTrials(const Failures& study, const Verdict& verdict,
                             const FailureOptions& options)
    : instance_(study.instance),
      options_(options),
      totals_(verdict.totals),
      node_loads_(node_loads(instance_, verdict)),
      link_loads_(link_loads(instance_, verdict)),
      resource_loads_(resource_loads(instance_, verdict)),
      starts_(whereabouts(instance_, study.plan)),
      servers_(verdict.servers.begin(), verdict.servers.end()),
      asleep_(sleepers_of(instance_.data(), verdict)),
      recovery_(instance_, study.plan, options.solve,
                options.on_plan || options.replan ? Recovery::Detail::reasons_and_bound
                                                  : Recovery::Detail::max_accepted) {
  std::erase_if(asleep_, [](const Sleeper& sleeper) { return sleeper.awake > 0; });
}

Recovery::Manner FailureTrials::manner(bool replans, bool may_wake, bool is_trial) const {
  return {replans, may_wake ? std::span<const Sleeper>() : asleep_, is_trial};
}

std::size_t FailureTrials::slice_of(std::size_t user) const {
  return instance_.find_slice(instance_.data().users[user].slice).value();
}

std::optional<FailureRow> FailureTrials::run(std::size_t position, const Failure& failure,
                                             const SolveOptions& solving,
                                             std::mutex& callbacks) const {
  const std::vector<std::size_t> hit = recovery_.hit_by(failure);
  FailureRow row{.failure = failure,
                 .hit = hit.size(),
                 .accepted = totals_.accepted,
                 .max_accepted = recovery_.most_admitted(),
                 .energy = totals_.energy.total,
                 .lost_by_slice = std::vector<std::size_t>(instance_.data().slices.size())};
  if (hit.empty() && !options_.on_plan) {
    return row;
  }
  const bool replans = options_.replan && !hit.empty();
  const bool may_wake = !options_.no_wake;
  const Recovery::Outcome outcome =
      recovery_.recover(failure, solving, manner(replans, may_wake, false));
  if (outcome.plan.stats.interrupted) {
    return std::nullopt;
  }
  HarmBySlice harms;
  for (const std::size_t user : hit) {
    ++harms[slice_of(user)].hit;
  }
  count_loads(outcome, row);
  count_users(outcome, solving, row, harms);

  // A recovery may wake something only because that is cheaper, so it takes the other kind to tell
  // what depends on waking.
  const bool may_differ =
      may_wake ? !row.woken.empty() : !asleep_.empty() && row.lost > row.lost_at_node;
  if (may_differ) {
    const Plan other = recovery_.recover(failure, solving, manner(replans, !may_wake, true)).plan;
    if (other.stats.interrupted) {
      return std::nullopt;
    }
    weigh_waking((may_wake ? outcome.plan : other).changes.value(),
                 (may_wake ? other : outcome.plan).changes.value(), row, harms);
  }
  for (auto& [slice, harm] : harms) {
    harm.slice = slice;
    row.by_slice.push_back(std::move(harm));
  }
  if (options_.on_plan) {
    const std::lock_guard lock(callbacks);
    options_.on_plan(position, outcome.instance, outcome.plan);
  }
  return row;
}

void FailureTrials::count_loads(const Recovery::Outcome& outcome, FailureRow& row) const {
  const auto& [failed, plan, verdict] = outcome;
  row.energy = verdict.totals.energy.total;
  row.woken = plan.changes.value().woken;
  row.node_load = changed_figures(node_loads_, node_loads(failed, verdict));
  row.link_load = changed_figures(link_loads_, link_loads(failed, verdict));
  row.resource_load = changed_figures(resource_loads_, resource_loads(failed, verdict));
  row.servers = changed_figures(servers_, {verdict.servers.begin(), verdict.servers.end()});
  if (row.hit > 0) {
    const SliceLoads loads(failed, plan, verdict);
    row.full_nodes = loads.full_places(PlaceKind::node);
    row.full_links = loads.full_places(PlaceKind::link);
  }
}

void FailureTrials::count_users(const Recovery::Outcome& outcome, const SolveOptions& solving,
                                FailureRow& row, HarmBySlice& harms) const {
  const Changes& changes = outcome.plan.changes.value();
  row.lost = changes.dropped.size();
  row.moved = changes.moved.size();
  row.accepted = outcome.verdict.totals.accepted;
  row.max_accepted = outcome.plan.max_accepted.value();
  for (const std::string& id : changes.moved) {
    ++harms[slice_of(instance_.find_user(id).value())].moved;
  }
  std::vector<std::size_t> lost;
  lost.reserve(changes.dropped.size());
  for (const std::string& id : changes.dropped) {
    lost.push_back(instance_.find_user(id).value());
  }
  const std::vector<Cause> causes =
      causes_of_loss(instance_, outcome.instance, row.failure, lost, solving);
  std::map<std::size_t, double> by_node;
  std::map<std::size_t, std::map<std::size_t, double>> by_slice_and_node;
  for (std::size_t rank = 0; rank < lost.size(); ++rank) {
    const std::size_t slice = slice_of(lost[rank]);
    const std::size_t node = instance_.find_node(starts_[lost[rank]]).value();
    const Loss one{1, instance_.data().users[lost[rank]].rate};
    row.lost_rate += one.rate;
    add_loss(row.causes.*causes[rank], one);
    add_loss(harms[slice].causes.*causes[rank], one);
    row.lost_by_slice[slice] += causes[rank] == &LossByCause::at_node ? 0 : 1;
    ++by_node[node];
    ++by_slice_and_node[slice][node];
  }
  row.lost_at_node = row.causes.at_node.users;
  row.lost_by_node = listed_counts(by_node);
  for (const auto& [slice, counts] : by_slice_and_node) {
    harms[slice].lost_by_node = listed_counts(counts);
  }
}

void FailureTrials::weigh_waking(const Changes& waking, const Changes& asleep, FailureRow& row,
                                 HarmBySlice& harms) const {
  struct Dropped {
    Loss all;
    std::map<std::size_t, Loss> by_slice;
  };
  const auto dropped_by = [&](const Changes& changes) {
    Dropped dropped;
    for (const std::string& id : changes.dropped) {
      const std::size_t user = instance_.find_user(id).value();
      const Loss one{1, instance_.data().users[user].rate};
      add_loss(dropped.all, one);
      add_loss(dropped.by_slice[slice_of(user)], one);
    }
    return dropped;
  };
  Dropped with = dropped_by(waking);
  const Dropped without = dropped_by(asleep);
  if (waking.woken.empty() || without.all.users <= with.all.users) {
    return;
  }
  row.needs_waking = excess_of(without.all, with.all);
  row.to_wake = waking.woken;
  for (const auto& [slice, loss] : without.by_slice) {
    harms[slice].needs_waking = excess_of(loss, with.by_slice[slice]);
  }
}

}  // namespace jsrin

#include "studies/day_book.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <string_view>
#include <utility>

#include "io/tables/slice_loads.hpp"
#include "model/resources.hpp"
#include "studies/plan_figures.hpp"

namespace jsrin {
namespace {

/// A page with more of either is too slow to open.
constexpr std::size_t kMostFrames = 300;
constexpr std::size_t kMostFiguresInFrames = 3'000'000;
constexpr float kNoCapacity = std::numeric_limits<float>::quiet_NaN();

std::size_t periods_per_frame(const InstanceData& network, std::size_t periods) {
  const std::size_t figures =
      3 * network.nodes.size() + network.links.size() + network.resources.size();
  const std::size_t frames =
      std::clamp<std::size_t>(kMostFiguresInFrames / figures, 1, kMostFrames);
  return (periods + frames - 1) / frames;
}

template <class Place>
std::vector<float> shown_loads(const std::vector<Place>& places, const std::vector<double>& loads) {
  std::vector<float> shown;
  shown.reserve(places.size());
  for (std::size_t place = 0; place < places.size(); ++place) {
    shown.push_back(is_in_service(places[place]) ? static_cast<float>(loads[place]) : kNoCapacity);
  }
  return shown;
}

template <class Place>
void mark_capacity(const std::vector<Place>& places, std::vector<bool>& has_capacity) {
  for (std::size_t place = 0; place < places.size(); ++place) {
    has_capacity[place] = has_capacity[place] || is_in_service(places[place]);
  }
}

/// What never has a capacity is not out of service.
void clear_permanent_outages(std::vector<float>& loads, const std::vector<bool>& has_capacity) {
  for (std::size_t place = 0; place < loads.size(); ++place) {
    loads[place] = has_capacity[place] ? loads[place] : 0;
  }
}

}  // namespace

DayBook::DayBook(Timeline& day, std::size_t periods)
    : day_(&day),
      periods_per_frame_(periods_per_frame(day.network.data(), periods)),
      energy_(day),
      node_has_capacity_(day.network.data().nodes.size()),
      link_has_capacity_(day.network.data().links.size()),
      resource_has_capacity_(day.network.data().resources.size()),
      sites_(day.network) {}

void DayBook::enter(const Period& period, const Plan& plan, const PlanCount& count,
                    double seconds) {
  const Instance& instance = period.instance;
  const InstanceData& data = instance.data();
  const auto& [verdict, admitted] = count;
  const Totals& totals = verdict.totals;
  const Changes none;
  const Changes& changes = plan.changes ? *plan.changes : none;
  const auto awake =
      std::ranges::count_if(verdict.servers, [](int servers) { return servers > 0; });
  PeriodRow row{
      .time = period.time,
      .length = period.length,
      .users = data.users.size(),
      .accepted = totals.accepted,
      .energy = totals.energy,
      .gap = plan.gap,
      .moved = changes.moved.size(),
      .dropped = changes.dropped.size(),
      .woken = changes.woken.size(),
      .awake = static_cast<std::size_t>(awake),
      .seconds = seconds,
      .users_by_slice = std::vector<std::size_t>(data.slices.size()),
      .accepted_by_slice = std::vector<std::size_t>(data.slices.size()),
      .servers = std::accumulate(verdict.servers.begin(), verdict.servers.end(), std::size_t{0}),
      .rate_by_slice = std::vector<double>(data.slices.size()),
      .rejected_rate_by_slice = std::vector<double>(data.slices.size())};
  for (std::size_t position = 0; position < data.users.size(); ++position) {
    const User& user = data.users[position];
    const std::size_t slice = instance.find_slice(user.slice).value();
    ++row.users_by_slice[slice];
    row.accepted_by_slice[slice] += admitted[position] ? 1 : 0;
    row.rate_by_slice[slice] += user.rate;
    row.rejected_rate_by_slice[slice] += admitted[position] ? 0 : user.rate;
  }
  energy_.enter(period, plan, count, row);
  if (plan.gap && plan.bound) {
    widest_gap_ = std::max(widest_gap_, *plan.gap);
    // The gap has the digits that a large objective rounds away.
    margin_ += period.length * (totals.energy.total > 0 ? *plan.gap * totals.energy.total
                                                        : *plan.bound - totals.objective);
  } else {
    all_bounded_ = false;
  }
  if (day_->rows.size() % periods_per_frame_ == 0) {
    add_frame(instance, plan, count);
  }
  mark_capacity(data.nodes, node_has_capacity_);
  mark_capacity(data.links, link_has_capacity_);
  mark_capacity(data.resources, resource_has_capacity_);
  sites_.add_ways_in(instance);
  day_->rows.push_back(std::move(row));
}

void DayBook::add_frame(const Instance& instance, const Plan& plan, const PlanCount& count) {
  const InstanceData& data = instance.data();
  const SliceLoads loads(instance, plan, count.verdict);
  Frame frame{day_->rows.size(),
              shown_loads(data.nodes, node_loads(instance, count.verdict)),
              shown_loads(data.links, link_loads(instance, count.verdict)),
              std::vector<int>(data.nodes.size()),
              std::vector<int>(data.nodes.size()),
              count.verdict.servers,
              shown_loads(data.resources, resource_loads(instance, count.verdict)),
              loads.full_places(PlaceKind::node),
              loads.full_places(PlaceKind::link)};
  const std::vector<std::string_view> places = whereabouts(instance, plan);
  for (std::size_t user = 0; user < data.users.size(); ++user) {
    if (const auto node = instance.find_node(places[user])) {
      ++frame.users[*node];
      frame.rejected[*node] += count.admitted[user] ? 0 : 1;
    }
  }
  day_->frames.push_back(std::move(frame));
}

void DayBook::close() {
  Timeline& day = *day_;
  energy_.close();
  day.resource_nodes = sites_.nodes();
  if (all_bounded_) {
    // With no energy to divide by, each plan's gap has a scale of its own (docs/model.md).
    day.gap = day.energy > 0 ? std::max(0.0, margin_ / day.energy) : widest_gap_;
  }
  for (Frame& frame : day.frames) {
    clear_permanent_outages(frame.node_load, node_has_capacity_);
    clear_permanent_outages(frame.link_load, link_has_capacity_);
    clear_permanent_outages(frame.resource_load, resource_has_capacity_);
  }
}

}  // namespace jsrin

#include "periods/event_stream.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "model/user_rules.hpp"
#include "presets/fill.hpp"
#include "presets/user_chains.hpp"

namespace jsrin {
namespace {

/// Users are completed as lists, which takes some time whatever their length.
constexpr std::size_t kEventsPerBatch = 512;

bool is_alike(const Amount& one, const Amount& other) {
  return one.kind == other.kind && one.amount == other.amount;
}

bool is_alike(const ResourceUse& one, const ResourceUse& other) {
  return one.resource == other.resource && one.amount == other.amount;
}

bool is_alike(const Stage& one, const Stage& other);
bool is_alike(const WayIn& one, const WayIn& other);

template <class Item>
bool is_alike(const std::vector<Item>& one, const std::vector<Item>& other) {
  return std::ranges::equal(
      one, other, [](const Item& left, const Item& right) { return is_alike(left, right); });
}

template <class List>
bool is_alike(const std::optional<List>& one, const std::optional<List>& other) {
  return one && other ? is_alike(*one, *other) : !one && !other;
}

bool is_alike(const Stage& one, const Stage& other) {
  return one.work == other.work && one.rate == other.rate && is_alike(one.needs, other.needs);
}

bool is_alike(const WayIn& one, const WayIn& other) {
  const auto figures = [](const WayIn& way) {
    return std::tie(way.node, way.energy, way.delay, way.latency);
  };
  return figures(one) == figures(other) && is_alike(one.uses, other.uses);
}

/// Whether a placement of the one is a placement of the other.
bool is_alike(const User& one, const User& other) {
  const auto figures = [](const User& user) {
    return std::tie(user.slice, user.node, user.rate, user.max_delay, user.work, user.weight,
                    user.paths, user.to);
  };
  return figures(one) == figures(other) && is_alike(one.chain, other.chain) &&
         is_alike(one.access, other.access);
}

/// Hands out events that are made a list at a time.
class BatchedEvents : public EventSource {
 public:
  bool next(Event& event) final {
    while (taken_ == batch_.size()) {
      batch_.clear();
      taken_ = 0;
      if (!make_batch(batch_)) {
        return false;
      }
    }
    std::swap(event, batch_[taken_++]);
    return true;
  }

 private:
  /// False if there will be no more.
  virtual bool make_batch(std::vector<Event>& batch) = 0;

  std::vector<Event> batch_;
  std::size_t taken_ = 0;
};

class PeriodChanges final : public BatchedEvents {
 public:
  explicit PeriodChanges(PeriodMaker& maker) : maker_(&maker) {}

 private:
  bool make_batch(std::vector<Event>& batch) override {
    if (position_ == maker_->grid.value().count()) {
      return false;
    }
    const double time = maker_->grid.value().period(position_).start;
    Instance now = maker_->make(position_++).instance;
    for (const User& user : before_ ? before_->data().users : std::span<const User>()) {
      if (!now.find_user(user.id)) {
        batch.push_back({.time = time, .kind = Event::Kind::leaves, .user = {user.id}});
      }
    }
    for (const User& user : now.data().users) {
      if (const auto known = before_ ? before_->find_user(user.id) : std::nullopt; !known) {
        batch.push_back({.time = time, .kind = Event::Kind::arrives, .user = user});
      } else if (!is_alike(user, before_->data().users[*known])) {
        batch.push_back({.time = time, .kind = Event::Kind::moves, .user = user});
      }
    }
    std::ranges::stable_sort(batch, {}, &Event::kind);
    before_ = std::move(now);
    return true;
  }

  PeriodMaker* maker_;
  std::size_t position_ = 0;
  std::optional<Instance> before_;
};

/// Does to a demand's own events what PeriodMaker::make() does to its users.
class CompletedEvents final : public BatchedEvents {
 public:
  CompletedEvents(const LoadedDemand& demand, std::unique_ptr<EventSource> source,
                  std::uint64_t seed)
      : demand_(&demand),
        source_(std::move(source)),
        seed_(seed),
        time_(demand.maker->span().start),
        data_{.nodes = {demand.typical.data().nodes.front()},
              .slices = demand.typical.data().slices} {
    for (const auto& setting : demand.maker->settings) {
      if (setting.first.starts_with("user.")) {
        settings_.insert(setting);
      }
    }
  }

 private:
  bool make_batch(std::vector<Event>& batch) override {
    const PeriodMaker& maker = *demand_->maker;
    const double end = maker.span().end;
    data_.users.clear();
    for (Event event; batch.size() < kEventsPerBatch && source_->next(event);) {
      event.time = time_ = std::clamp(maker.on_clock(event.time), time_, end);
      if (event.kind != Event::Kind::leaves) {
        data_.users.push_back(std::move(event.user));
      }
      batch.push_back(std::exchange(event, {}));
    }
    if (maker.preset) {
      fill(data_, *maker.preset, seed_);
    }
    if (maker.coverage) {
      maker.coverage->connect(data_.users);
    }
    apply_settings_and_chains(data_, settings_, maker.chains);
    auto user = data_.users.begin();
    for (Event& event : batch) {
      if (event.kind != Event::Kind::leaves) {
        event.user = std::move(*user++);
        require_valid(event);
      }
    }
    return !batch.empty();
  }

  void require_valid(const Event& event) const {
    try {
      validation::require_user(demand_->typical, {}, event.user);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}, at {}: the user {}: {}", demand_->maker->source,
                                   demand_->maker->clock.shown(event.time),
                                   in_quotes(event.user.id), error.what()));
    }
  }

  const LoadedDemand* demand_;
  std::unique_ptr<EventSource> source_;
  std::uint64_t seed_;
  double time_;
  InstanceData data_;  ///< with as much of the network as completing users reads
  std::map<std::string, double> settings_;
};

}  // namespace

std::unique_ptr<EventSource> events_of(const LoadedDemand& demand, std::uint64_t seed) {
  PeriodMaker& maker = *demand.maker;
  std::unique_ptr<EventSource> own =
      maker.demand ? maker.demand->events(maker.in_demand_times(maker.span()), seed) : nullptr;
  if (own) {
    return std::make_unique<CompletedEvents>(demand, std::move(own), seed);
  }
  return std::make_unique<PeriodChanges>(maker);
}

}  // namespace jsrin

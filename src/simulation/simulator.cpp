#include "simulation/simulator.hpp"
#include "support/string_literal.hpp"

#include <fmt/format.h>

#include <utility>

namespace jsrin {
namespace {

std::shared_ptr<const LoadedDemand> demand_of(const Events& events) {
  if (!events.demand) {
    throw InputError("there are no events; load_events() reads them");
  }
  return events.demand;
}

LiveLedger empty_ledger(const Instance& typical, const std::vector<Share>& shares) {
  InstanceData network = typical.data();
  network.users = std::vector<User>();
  return LiveLedger(
      std::make_unique<LiveLedger::State>(Instance(std::move(network)), typical, shares));
}

}  // namespace

Simulator::Simulator(const Events& events, const SimulateOptions& options)
    : demand_(demand_of(events)),
      options_(options),
      ledger_(empty_ledger(demand_->typical, options.shares)),
      tally_(*demand_->maker, demand_->typical.data().slices.size(), options.warm_up,
             [this](std::size_t position, const SimulationRow& row) {
               if (options_.on_row) {
                 options_.on_row(position, row, ledger_);
               }
             }),
      events_(events_of(*demand_, options.seed)) {
  ledger_.state().is_read_only = true;
}

void Simulator::advance(double time) {
  tally_.advance(time, {static_cast<double>(bookings_->size()),
                        static_cast<double>(bookings_->awake_nodes()), ledger_.energy()});
}

bool Simulator::next() {
  if (options_.should_stop && options_.should_stop()) {
    return false;
  }
  while (!has_ended_ && events_->next(event_)) {
    advance(event_.time);
    if (event_.kind == Event::Kind::arrives) {
      return true;
    }
    const bool was_admitted = bookings_->contains(event_.user.id);
    if (was_admitted) {
      bookings_->release(event_.user.id);
    }
    if (event_.kind == Event::Kind::moves && was_admitted) {
      return true;
    }
    if (event_.kind == Event::Kind::leaves && policy_) {
      policy_->forget(event_.user.id);
    }
  }
  advance(demand_->maker->span().end);
  has_ended_ = true;
  return false;
}

void Simulator::count(bool is_admitted) {
  const std::size_t refused = is_admitted ? 0 : 1;
  if (!event_.is_prelude) {
    tally_.count(demand_->typical.find_slice(event_.user.slice).value(),
                 event_.kind == Event::Kind::moves ? Requests{.moves = 1, .dropped = refused}
                                                   : Requests{.arrivals = 1, .blocked = refused});
  }
}

void Simulator::answer(std::span<const Hop> route) {
  if (!route.empty()) {
    bookings_->book(event_.user, route);
  }
  count(!route.empty());
}

void Simulator::answer_with(const Assignment* assignment) {
  try {
    answer(assignment == nullptr ? Route()
                                 : ledger_.state().checked_route(event_.user, *assignment));
  } catch (const RuleError& error) {
    Violation violation = error.violation();
    violation.message +=
        fmt::format(" (in the policy's placement of {} at {})", string_literal(event_.user.id),
                    demand_->maker->clock.shown(event_.time));
    throw RuleError(std::move(violation));
  }
}

void Simulator::play() {
  policy_ = built_in_policy(options_.policy, ledger_.state(), options_.seed, options_.should_stop);
  while (next()) {
    answer(policy_->place(event_.user, event_.kind == Event::Kind::moves));
  }
}

Simulation Simulator::result() const {
  Simulation simulation{.network = ledger_.state().instance,
                        .policy = policy_ ? options_.policy : "policy",
                        .shares = ledger_.shares(),
                        .interrupted = !has_ended_};
  tally_.write(simulation);
  return simulation;
}

Events load_events(const Input& network, const ImportOptions& import,
                   const PeriodOptions& options) {
  const auto demand = std::make_shared<const LoadedDemand>(load_demand(network, import, options));
  return {demand, demand->notes, demand->warnings};
}

Simulation simulate(const Events& events, const SimulateOptions& options) {
  Simulator simulator(events, options);
  if (!options.own_policy) {
    simulator.play();
  }
  while (options.own_policy && simulator.next()) {
    const std::optional<Assignment> assignment =
        options.own_policy(simulator.ledger(), simulator.request());
    simulator.answer_with(assignment ? &*assignment : nullptr);
  }
  return simulator.result();
}

}  // namespace jsrin

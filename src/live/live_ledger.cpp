#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "live/ledger_state.hpp"
#include "model/user_rules.hpp"

namespace jsrin {
namespace {

void require_newcomer(const LiveLedger::State& state, const User& user) {
  const validation::Entry entry;
  if (user.id.empty()) {
    entry.fail("id", "must not be empty");
  }
  validation::require_user(state.instance, entry, user);
  if (state.bookings.contains(user.id)) {
    throw RuleError(
        {"C1", fmt::format("user \"{}\"", user.id), 0, "it has a route already; release it first"});
  }
}

void require_writable(const LiveLedger::State& state) {
  if (state.is_read_only) {
    throw InputError("the simulator books and releases; a policy only returns its placement");
  }
}

/// The row of a place, or kNone.
int row_of(const Problem& problem, Places places, int place) {
  if (places == Places::nodes) {
    return place;
  }
  if (places == Places::resources) {
    return problem.first_resource + place;
  }
  const Link& link = problem.instance.data().links[place];
  if (places == Places::links || !(link.duplex || link.directed)) {
    return problem.bandwidth_of(place);
  }
  const auto end = [&](const std::string& id) {
    return static_cast<int>(problem.instance.find_node(id).value());
  };
  return link.directed ? kNone
                       : problem.bandwidth_of(problem.link_between(end(link.to), end(link.from)));
}

/// In the instance's units, from figure(slice, capacity) in the problem's.
template <class Figure>
std::vector<std::vector<double>> table_by_slice(const Problem& problem, Places places,
                                                Figure figure) {
  const InstanceData& data = problem.instance.data();
  const std::size_t count = places == Places::nodes       ? data.nodes.size()
                            : places == Places::resources ? data.resources.size()
                                                          : data.links.size();
  std::vector table(problem.slices.size(), std::vector<double>(count));
  for (int place = 0; place < static_cast<int>(count); ++place) {
    const int row = row_of(problem, places, place);
    for (int slice = 0; slice < problem.slice_count() && row != kNone; ++slice) {
      table[slice][place] = figure(slice, row) * problem.unit_of(row);
    }
  }
  return table;
}

/// Likewise from figure(capacity).
template <class Figure>
std::vector<std::vector<double>> table_by_kind(const Problem& problem, Figure figure) {
  std::vector table(problem.kinds.size(), std::vector<double>(problem.nodes.size()));
  for (int kind = 0; kind < problem.kind_count(); ++kind) {
    for (int node = 0; node < problem.node_count(); ++node) {
      table[kind][node] = figure(problem.supply_of(node, kind)) * problem.kinds[kind].unit;
    }
  }
  return table;
}

}  // namespace

RuleError::RuleError(Violation violation)
    : InputError(
          fmt::format("breaks {} at {}: {}", violation.rule, violation.place, violation.message)),
      violation_(std::move(violation)) {}

LiveLedger::LiveLedger(const Instance& instance, const std::vector<Share>& shares)
    : state_(std::make_unique<State>(instance, instance, shares)) {}
LiveLedger::LiveLedger(std::unique_ptr<State> state) : state_(std::move(state)) {}
LiveLedger::LiveLedger(LiveLedger&&) noexcept = default;
LiveLedger& LiveLedger::operator=(LiveLedger&&) noexcept = default;
LiveLedger::~LiveLedger() = default;

LiveLedger LiveLedger::from_plan(const Instance& instance, const Plan& plan) {
  require_valid(instance, {.shares = plan.shares, .assignments = plan.assignments});
  auto state = std::make_unique<State>(
      instance, instance,
      instance.data().sharing == Sharing::local ? std::vector<Share>() : plan.shares);
  for (const Assignment& assignment : plan.assignments) {
    const User& user = instance.data().users[instance.find_user(assignment.user).value()];
    state->bookings.book(user, state->read_route(user, assignment));
  }
  return LiveLedger(std::move(state));
}

std::vector<Placement> LiveLedger::placements(const User& user, std::size_t count) {
  require_newcomer(*state_, user);
  const Problem::User& seated = state_->bookings.open().seat_for_search(user);
  std::vector<Placement> placements;
  for (const Route& route : state_->finder.several(seated, count)) {
    placements.push_back(state_->placement_of(user, route));
  }
  return placements;
}

double LiveLedger::book(const User& user, const Assignment& assignment) {
  require_writable(*state_);
  require_newcomer(*state_, user);
  Bookings& bookings = state_->bookings;
  return bookings.book(user, state_->checked_route(user, assignment)) *
         bookings.problem().scale.energy;
}

double LiveLedger::release(std::string_view user) {
  require_writable(*state_);
  if (!contains(user)) {
    throw InputError(fmt::format("the user \"{}\" is not booked", user));
  }
  return state_->bookings.release(user) * state_->bookings.problem().scale.energy;
}

bool LiveLedger::contains(std::string_view user) const {
  return state_->bookings.contains(user);
}

std::size_t LiveLedger::size() const {
  return state_->bookings.size();
}

double LiveLedger::energy() const {
  return state_->bookings.energy() * state_->bookings.problem().scale.energy;
}

std::vector<Share> LiveLedger::shares() const {
  return state_->shares();
}

std::vector<std::vector<double>> LiveLedger::load(Places places) const {
  const Bookings& bookings = state_->bookings;
  if (places != Places::kinds) {
    return table_by_slice(bookings.problem(), places,
                          [&](int slice, int capacity) { return bookings.load(slice, capacity); });
  }
  return table_by_kind(bookings.problem(), [&](int capacity) {
    double load = 0;
    for (int slice = 0; slice < bookings.problem().slice_count(); ++slice) {
      load += bookings.load(slice, capacity);
    }
    return load;
  });
}

std::vector<std::vector<double>> LiveLedger::room(Places places) const {
  const Bookings& bookings = state_->bookings;
  const Problem& problem = bookings.problem();
  if (places == Places::kinds) {
    return table_by_kind(problem, [&](int capacity) { return bookings.room(0).left(capacity); });
  }
  return table_by_slice(problem, places, [&](int slice, int capacity) {
    return problem.capacities[capacity].size == kLimitless ? kInfinity
                                                           : bookings.room(slice).left(capacity);
  });
}

std::vector<std::string> LiveLedger::kinds() const {
  std::vector<std::string> names;
  for (const Problem::Kind& kind : state_->bookings.problem().kinds) {
    names.push_back(kind.name);
  }
  return names;
}

std::vector<int> LiveLedger::servers() const {
  std::vector<int> servers;
  for (const Node& node : state_->instance.data().nodes) {
    const auto row = static_cast<int>(servers.size());
    const Bookings& bookings = state_->bookings;
    // The problem's row has one server where further ones cost nothing.
    const Capacity counted{.server_size = bookings.problem().capacities[row].size / node.servers,
                           .servers = node.servers};
    const int standing = node.always_on && node.capacity > 0 ? 1 : 0;
    servers.push_back(bookings.awake().contains(row)
                          ? counted.servers_for(bookings.awake().load(row))
                          : standing);
  }
  return servers;
}

PlannedInstance LiveLedger::plan() const {
  auto [instance, plan] = state_->bare_plan(nullptr);
  const Verdict verdict = check(instance, plan);
  if (!verdict.valid()) {
    throw InternalError(std::string("the ledger's plan ") +
                        RuleError(verdict.violations.front()).what());
  }
  for (std::size_t position = 0; position < plan.assignments.size(); ++position) {
    plan.assignments[position].delay = verdict.delays[position];
  }
  plan.method = "ledger";
  plan.status = "feasible";
  plan.totals = verdict.totals;
  for (const User& user : instance.data().users) {
    if (!contains(user.id)) {
      plan.rejected.push_back({user.id, "not placed"});
    }
  }
  return {std::move(instance), std::move(plan)};
}

}  // namespace jsrin

#include "live/ledger_state.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "indexed/user_index.hpp"
#include "model/wider_keys.hpp"
#include "support/version.hpp"

namespace jsrin {
namespace {

std::vector<double> shares_by_slice(const Instance& typical, const std::vector<Share>& given) {
  const bool is_local = typical.data().sharing == Sharing::local;
  if (given.empty()) {
    return shares_by_rate(Problem(typical));
  }
  if (is_local) {
    throw InputError("shares: under local sharing the quotas divide each capacity, so give none");
  }
  require_valid(typical, {.shares = given});
  std::vector<double> shares(given.size());
  for (const Share& share : given) {
    shares[typical.find_slice(share.slice).value()] = share.share;
  }
  return shares;
}

/// Whether a route that was read from the assignment has all of it, and divides the whole work.
bool is_whole(LiveLedger::State& state, const Assignment& assignment, const Route& route) {
  const Problem::User& user = state.bookings.problem().users.front();
  if (user.has_chain() || route.empty()) {
    return !route.empty();
  }
  double work = 0;
  std::size_t amounts = 0;
  for (const Hop& hop : route) {
    work += hop.work;
    amounts += hop.work > 0 ? 1 : 0;
  }
  return amounts == assignment.compute.size() && route.back().work > 0 &&
         std::abs(work - user.work) <= 2 * kRounding * user.work &&
         !state.translator.route_for(user, route).empty();
}

}  // namespace

void require_valid(const Instance& instance, const Plan& plan) {
  if (Verdict verdict = check(instance, plan); !verdict.valid()) {
    throw RuleError(std::move(verdict.violations.front()));
  }
}

LiveLedger::State::State(Instance source, const Instance& typical, const std::vector<Share>& shares)
    : instance(std::move(source)), bookings(typical, shares_by_slice(typical, shares)) {}

Placement LiveLedger::State::placement_of(const User& user, std::span<const Hop> route) const {
  const Problem& problem = bookings.problem();
  const Problem::User& seated = problem.users.front();
  Placement placement{to_assignment(problem, user, route),
                      bookings.added_energy(seated, route) * problem.scale.energy};
  placement.assignment.delay = route_delay(problem, seated, route);
  return placement;
}

Route LiveLedger::State::read_route(const User& given, const Assignment& assignment) {
  const Problem::User& user = bookings.open().seat(given);
  Route route = user.has_chain() ? translator.chain_route_for(user, assignment)
                                 : translator.walk_of(assignment);
  return translator.enter(user, route) ? route : Route();
}

Route LiveLedger::State::checked_route(const User& user, const Assignment& assignment) {
  if (assignment.user != user.id) {
    throw InputError(fmt::format("the placement is for the user \"{}\", not for \"{}\"",
                                 assignment.user, user.id));
  }
  Route route = read_route(user, assignment);
  if (!is_whole(*this, assignment, route) ||
      !bookings.allows(bookings.problem().users.front(), route)) {
    // The checker names the rule, and has the last word on what is within its margin.
    PlannedInstance after = bare_plan(&user);
    after.plan.assignments.push_back(assignment);
    require_valid(after.instance, after.plan);
  }
  return route;
}

std::vector<Share> LiveLedger::State::shares() const {
  std::vector<Share> shares;
  const Problem& problem = bookings.problem();
  for (int slice = 0; slice < problem.slice_count() && !problem.shares_locally(); ++slice) {
    shares.push_back({instance.data().slices[slice].id, bookings.room(slice).share()});
  }
  return shares;
}

PlannedInstance LiveLedger::State::bare_plan(const User* newcomer) const {
  InstanceData data = instance.data();
  const auto list = [&](const User& user) {
    const std::optional<std::size_t> known = instance.find_user(user.id);
    (known ? data.users[*known] : data.users.emplace_back()) = user;
  };
  Plan plan{.shares = shares(), .stats = {.version = release_version()}};
  for (const Bookings::Booking* booking : bookings.in_order()) {
    list(booking->user);
    plan.assignments.push_back(to_assignment(bookings.problem(), booking->user, booking->route));
  }
  if (newcomer != nullptr) {
    list(*newcomer);
  }
  plan.version = format_version_of(data);
  return {Instance(std::move(data)), std::move(plan)};
}

}  // namespace jsrin

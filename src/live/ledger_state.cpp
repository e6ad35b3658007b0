#include "live/ledger_state.hpp"

#include <utility>

#include "indexed/user_index.hpp"
#include "model/wider_keys.hpp"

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
  Plan plan{.shares = shares()};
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

#include "solvers/finish/chain_reasons.hpp"

#include <algorithm>
#include <utility>

#include "indexed/chain_types.hpp"
#include "routing/energy_market.hpp"

namespace jsrin {
namespace {

/// A walk that fits is found far sooner, and to rule all out may take seconds on a few nodes.
constexpr std::int64_t kMostLabelsForReason = 50'000;

}  // namespace

ChainReasons::ChainReasons(const Problem& open, int slice, const Room& left, const Room& alone,
                           const AwakeSet& awake, const QuotaBook* quotas, std::int64_t limit,
                           Watch watch)
    : problem_(&open),
      slice_(slice),
      awake_(&awake),
      quotas_(quotas),
      limit_(static_cast<int>(std::min(limit, kMostLabelsForReason))),
      finder_(open, std::move(watch)),
      homeward_(open),
      left_{[&left](int capacity) { return left.left(capacity); }},
      alone_{[&alone](int capacity) { return alone.left(capacity); }},
      undivided_{[quotas](int capacity) { return quotas->undivided().left(capacity); }} {
  const auto lifting = [&left](auto is_lifted) {
    return Test{[&left, is_lifted](int capacity) {
      return is_lifted(capacity) ? kInfinity : left.left(capacity);
    }};
  };
  nodes_only_ = lifting(
      [&open](int capacity) { return !open.is_computing(capacity) && !open.is_supply(capacity); });
  supplies_only_ = lifting([&open](int capacity) { return !open.is_supply(capacity); });
  const auto lifting_kinds = [&](auto is_lifted, bool with_all_else) {
    const auto lifting_kind = [&](int kind) {
      return lifting([&open, is_lifted, with_all_else, kind](int capacity) {
        return open.is_supply(capacity)
                   ? (kind == kNone || open.kind_of_supply(capacity) == kind) && is_lifted(capacity)
                   : with_all_else;
      });
    };
    KindTests tests{lifting_kind(kNone)};
    for (int kind = 0; kind < open.kind_count(); ++kind) {
      tests.each.push_back(lifting_kind(kind));
    }
    return tests;
  };
  more_where_had_ =
      lifting_kinds([&alone](int capacity) { return alone.left(capacity) > 0; }, false);
  more_of_everything_ = lifting_kinds([](int /*capacity*/) { return true; }, true);
}

bool ChainReasons::fits(const Problem::User& user, Test& test, double energy) {
  const int type = problem_->type_of(user);
  const auto [known, is_new] = test.energies.try_emplace(type);
  if (is_new) {
    find_type_costs(
        *problem_, problem_->chain_types()[type],
        [&](int capacity) { return problem_->capacities[capacity].unit_cost; },
        std::cref(test.room), known->second);
  }
  // Unless its cost is asked for, a search need not look for a way round a node that sleeps.
  const EnergyMarket market(*problem_, user, std::cref(test.room), known->second,
                            energy < kInfinity ? awake_ : nullptr);
  return finder_.find(user, market, energy, {.labels = limit_, .must_fit = true}).found;
}

int ChainReasons::first_shortage(const Problem::User& user, int first_capacity) const {
  for (const auto& [capacity, amount] : total_uses(*problem_, user, finder_.route())) {
    if (capacity >= first_capacity && !within(amount, left_.room(capacity))) {
      return capacity;
    }
  }
  return kNone;
}

int ChainReasons::kind_in_want(const Problem::User& user, KindTests& tests) {
  if (problem_->kinds.empty() || !fits(user, tests.all)) {
    return kNone;
  }
  const int shortage = first_shortage(user, problem_->first_supply);
  for (int kind = 0; kind < problem_->kind_count(); ++kind) {
    if (problem_->chain_of(user).need_of(kind) > 0 && fits(user, tests.each[kind])) {
      return kind;
    }
  }
  return problem_->is_supply(shortage) ? problem_->kind_of_supply(shortage) : kNone;
}

bool ChainReasons::is_joined_to_destination(const Problem::User& user) {
  const int destination = problem_->chain_of(user).to();
  if (destination == kNone) {
    return true;
  }
  homeward_.aim_at(destination);
  return std::ranges::any_of(problem_->starts_of(user), [&](Problem::Arc start) {
    return homeward_.from(start.head) < kInfinity;
  });
}

Reason ChainReasons::of(const Problem::User& user) {
  if (fits(user, left_)) {
    return {fits(user, left_, user.worth) ? "not placed" : "not worth its energy"};
  }
  if (quotas_ != nullptr && fits(user, undivided_)) {
    const int capacity = first_shortage(user);
    if (const auto quota = capacity == kNone ? std::nullopt : quotas_->quota_on(slice_, capacity)) {
      return {"quota", quota};
    }
  }
  if (const int kind = kind_in_want(user, more_where_had_); kind != kNone) {
    return {"needs", std::nullopt, kind};
  }
  Problem::User patient = user;
  patient.max_delay = kInfinity;
  if (user.max_delay < kInfinity && !fits(user, alone_) && fits(patient, alone_)) {
    return {"delay"};
  }
  if (fits(user, nodes_only_)) {
    return lack_of(*problem_, first_shortage(user));
  }
  // That nodes lack a kind is the reason only if no room elsewhere could make up for it.
  if (!problem_->kinds.empty() && !fits(user, supplies_only_)) {
    if (const int kind = kind_in_want(user, more_of_everything_); kind != kNone) {
      return {"needs", std::nullopt, kind};
    }
  }
  if (!is_joined_to_destination(user)) {
    return {"no path"};
  }
  return {problem_->chain_of(user).length() > 0 ? "node capacity" : "delay"};
}

}  // namespace jsrin

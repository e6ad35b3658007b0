#include "live/policies.hpp"

#include <fmt/format.h>

#include "live/price_policy.hpp"
#include "solvers/baselines/random_filler.hpp"
#include "solvers/baselines/water_filler.hpp"

namespace jsrin {
namespace {

/// As many as `wf` gives each of 10,000 users.
constexpr std::int64_t kRoutesOfWaterFilling = 1000;

class GreedyPolicy final : public AdmissionRule {
 public:
  explicit GreedyPolicy(LiveLedger::State& ledger) : ledger_(&ledger) {}

  std::span<const Hop> place(const User& user, bool /*is_move*/) override {
    return ledger_->finder.cheapest(ledger_->bookings.open().seat_for_search(user));
  }

 private:
  LiveLedger::State* ledger_;
};

class WaterFillingPolicy final : public AdmissionRule {
 public:
  explicit WaterFillingPolicy(Bookings& bookings)
      : bookings_(&bookings), filler_(bookings.problem(), bookings.awake(), {}) {}

  std::span<const Hop> place(const User& given, bool /*is_move*/) override {
    const Problem& problem = bookings_->problem();
    const Problem::User& user = bookings_->open().seat_for_search(given);
    const Room& room = bookings_->room(user.slice);
    if (!user.has_path) {
      return {};
    }
    if (user.has_chain()) {
      find_type_costs(
          problem, problem.chain_types().front(),
          [&](int capacity) { return problem.capacities[capacity].unit_cost; },
          [&](int capacity) { return room.left(capacity); }, energies_);
      filler_.search_for_chain(user, room, energies_, kRoutesOfWaterFilling);
    } else {
      const Horizon horizon(problem, room, RateRange(problem, problem.user_at));
      filler_.search(user, room, horizon, kRoutesOfWaterFilling);
    }
    return filler_.best();
  }

 private:
  Bookings* bookings_;
  WaterFiller filler_;
  CostsToGo energies_;
};

class RandomPolicy final : public AdmissionRule {
 public:
  RandomPolicy(Bookings& bookings, std::uint64_t seed)
      : bookings_(&bookings), filler_(bookings.problem(), Random(seed), {}) {}

  std::span<const Hop> place(const User& given, bool /*is_move*/) override {
    const Problem::User& user = bookings_->open().seat_for_search(given);
    if (!user.has_path) {
      return {};
    }
    route_ = filler_.place(
        user, bookings_->room(user.slice),
        user.has_chain() ? count_hops(bookings_->problem()) : std::vector<CostsToGo>());
    return route_;
  }

 private:
  Bookings* bookings_;
  RandomFiller filler_;
  Route route_;
};

}  // namespace

std::unique_ptr<AdmissionRule> built_in_policy(std::string_view name, LiveLedger::State& ledger,
                                               std::uint64_t seed,
                                               const std::function<bool()>& should_stop) {
  if (name == "greedy") {
    return std::make_unique<GreedyPolicy>(ledger);
  }
  if (name == "wf") {
    return std::make_unique<WaterFillingPolicy>(ledger.bookings);
  }
  if (name == "random") {
    return std::make_unique<RandomPolicy>(ledger.bookings, seed);
  }
  if (name == "prices") {
    return price_policy(ledger, should_stop);
  }
  throw InputError(
      fmt::format("unknown policy {:?}; the policies are greedy, prices, wf and random", name));
}

}  // namespace jsrin

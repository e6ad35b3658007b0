#include "live/policies.hpp"

#include <fmt/format.h>

#include "live/price_policy.hpp"
#include "solvers/baselines/random_filler.hpp"
#include "support/string_literal.hpp"

namespace jsrin {
namespace {

/// Takes the route that one of the finder's functions gives.
template <auto Find>
class FinderPolicy final : public AdmissionRule {
 public:
  explicit FinderPolicy(LiveLedger::State& ledger) : ledger_(&ledger) {}

  std::span<const Hop> place(const User& user, bool /*is_move*/) override {
    return (ledger_->finder.*Find)(ledger_->bookings.open().seat_for_search(user));
  }

 private:
  LiveLedger::State* ledger_;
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
    return std::make_unique<FinderPolicy<&PlacementFinder::cheapest>>(ledger);
  }
  if (name == "wf") {
    return std::make_unique<FinderPolicy<&PlacementFinder::water_filled>>(ledger);
  }
  if (name == "random") {
    return std::make_unique<RandomPolicy>(ledger.bookings, seed);
  }
  if (name == "prices") {
    return price_policy(ledger, should_stop);
  }
  throw InputError(fmt::format("unknown policy {}; the policies are greedy, prices, wf and random",
                               string_literal(name)));
}

}  // namespace jsrin

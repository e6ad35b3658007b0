#include "live/price_policy.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "solvers/bound/bound.hpp"

namespace jsrin {
namespace {

/// The prices are renewed after this many requests for each user who is there.
constexpr double kTurnoverPerRenewal = 0.25;
constexpr double kFewestRequestsPerRenewal = 8;
/// Few users are a poor sample of the demand, so the newest prices then weigh less in the average.
constexpr double kUsersInGoodSample = 500;
constexpr double kLeastWeightOfNewest = 0.1;
constexpr double kMostWeightOfNewest = 0.5;
/// In a user's mean energy. With much more, the errors in the duals would drown the energy.
constexpr double kMostWorth = 100;
/// See Precision. The effort is that of a millisecond for each request.
constexpr double kSlackOfPrices = 0.003;
constexpr double kEffortPerRequest = 1e6;

class PricePolicy final : public AdmissionRule {
 public:
  PricePolicy(LiveLedger::State& ledger, const std::function<bool()>& should_stop)
      : bookings_(&ledger.bookings),
        problem_(&ledger.bookings.problem()),
        alpha_(ledger.instance.data().alpha.value_or(kInfinity) / problem_->scale.energy),
        options_{.threads = 1, .should_stop = should_stop},
        finder_(ledger.bookings),
        mean_{
            std::vector(problem_->slices.size(), std::vector<double>(problem_->capacities.size())),
            std::vector<double>(problem_->wakeable_count)} {}

  std::span<const Hop> place(const User& given, bool is_move) override {
    present_.insert_or_assign(given.id, given);
    if (++requests_ >= std::max(kFewestRequestsPerRenewal,
                                kTurnoverPerRenewal * static_cast<double>(present_.size()))) {
      renew();
    }
    const Problem::User& user = bookings_->open().seat_for_search(given);
    const std::span<const Hop> route = finder_.cheapest(user);
    return is_move || pays(user, given.weight, route) ? route : std::span<const Hop>();
  }

  void forget(const std::string& user) override { present_.erase(user); }

 private:
  [[nodiscard]] bool pays(const Problem::User& user, double weight,
                          std::span<const Hop> route) const {
    double tolls = 0;
    for_each_use(*problem_, user, route, [&](int capacity, double amount) {
      tolls += amount * mean_.per_unit[user.slice][capacity];
    });
    return tolls <= weight * worth_ &&
           (alpha_ == kInfinity || route_energy(*problem_, user, route) <= weight * alpha_);
  }

  [[nodiscard]] Problem problem_of_present(double worth) const {
    std::vector<const User*> users;
    for (const auto& [id, user] : present_) {
      users.push_back(&user);
    }
    Problem problem = bookings_->open().with(users);
    for (int user = 0; user < problem.user_count(); ++user) {
      problem.users[user].worth = worth * users[user]->weight;
    }
    for (int slice = 0; slice < problem.slice_count(); ++slice) {
      problem.slices[slice].min_share = bookings_->room(slice).share();
      problem.slices[slice].max_share = bookings_->room(slice).share();
    }
    count_users(problem);
    return problem;
  }

  /// Of a user of weight 1.
  [[nodiscard]] double choose_worth() const {
    double weight = 0;
    for (const auto& [id, user] : present_) {
      weight += bookings_->contains(id) ? user.weight : 0;
    }
    const double energy = bookings_->energy();
    return std::min(alpha_, kMostWorth * (weight > 0 && energy > 0 ? energy / weight : 1));
  }

  void renew() {
    const Precision precision{kSlackOfPrices, kEffortPerRequest * std::exchange(requests_, 0)};
    const double worth = choose_worth();
    const Problem problem = problem_of_present(worth);
    std::vector<char> counted;
    for (const Problem::User& user : problem.users) {
      counted.push_back(user.has_path && user.worth > 0 ? 1 : 0);
    }
    Run run(problem, options_);
    Relaxation relaxation(problem, counted, empty_solution(problem));
    converge(relaxation, precision, run.workers(), Budget(run, 1));
    take_in(relaxation.lp(), worth);
  }

  void take_in(const WakingLp& lp, double worth) {
    const double weight = std::max(
        1 / ++renewals_, std::clamp(static_cast<double>(present_.size()) / kUsersInGoodSample,
                                    kLeastWeightOfNewest, kMostWeightOfNewest));
    const auto average = [&](double& mean, double value) { mean += weight * (value - mean); };
    average(worth_, worth);
    for (int capacity = 0; capacity < problem_->capacity_count(); ++capacity) {
      for (int slice = 0; slice < problem_->slice_count(); ++slice) {
        average(mean_.per_unit[slice][capacity], lp.prices.slices[slice].on(capacity));
      }
    }
    for (int capacity = 0; capacity < problem_->wakeable_count; ++capacity) {
      average(mean_.waking_part[capacity], 1 - std::clamp(lp.awake[capacity], 0.0, 1.0));
    }
    finder_.set_tolls(mean_);
  }

  Bookings* bookings_;
  const Problem* problem_;
  double alpha_;  ///< kInfinity if admission comes first
  SolveOptions options_;
  PlacementFinder finder_;
  std::map<std::string, User> present_;  ///< in an order that is the same on every platform
  double requests_ = 0;                  ///< since the last renewal
  double renewals_ = 0;
  Tolls mean_;
  double worth_ = 0;  ///< likewise averaged
};

}  // namespace

std::unique_ptr<AdmissionRule> price_policy(LiveLedger::State& ledger,
                                            const std::function<bool()>& should_stop) {
  return std::make_unique<PricePolicy>(ledger, should_stop);
}

}  // namespace jsrin

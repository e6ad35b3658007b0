#include "solvers/search/chain_rounding.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace jsrin {
namespace {

/// Of a watch.
constexpr int kStepsPerColumnTried = 100;
constexpr std::size_t kMostColumnsTried = 16;

class ChainRounding {
 public:
  ChainRounding(const WakingLp& lp, Ledger& ledger)
      : lp_(lp), problem_(*lp.problem), ledger_(ledger) {
    for (const PathColumn& column : lp.columns.items) {
      quotas_.push_back(column.work);
    }
  }

  /// Tries the columns with the most quota left first.
  void place(int cohort, const Member& member) {
    order_.clear();
    for (int item = lp_.columns.starts[cohort]; item < lp_.columns.starts[cohort + 1]; ++item) {
      order_.push_back(item);
    }
    std::ranges::stable_sort(order_, std::greater{}, [&](int item) { return quotas_[item]; });
    const Problem::User& user = problem_.users[member.user];
    for (const int item : std::span(order_).first(std::min(order_.size(), kMostColumnsTried))) {
      follow_steps(problem_, user, lp_.columns.path(lp_.columns.items[item]), route_);
      tidy_route(user, route_);
      if (keeps_to_servers(user) && ledger_.admit_if_valid(member.user, route_)) {
        quotas_[item] -= member.work;
        return;
      }
    }
  }

 private:
  [[nodiscard]] bool keeps_to_servers(const Problem::User& user) const {
    return all_uses(problem_, user, route_, [&](int capacity, double amount) {
      return capacity >= problem_.wakeable_count ||
             (lp_.waking[capacity] != Waking::asleep &&
              ledger_.awake().servers_with(capacity, amount) <= 1 + lp_.further_at(capacity).most);
    });
  }

  const WakingLp& lp_;
  const Problem& problem_;
  Ledger& ledger_;
  std::vector<double> quotas_;  ///< [column]
  std::vector<int> order_;
  Route route_;
};

}  // namespace

void list_served_members(const WakingLp& lp, int cohort, std::vector<Member>& served) {
  double work = 0;
  for (const PathColumn& column : lp.columns.of(cohort)) {
    work += column.work;
  }
  const std::span<const Member> members = lp.cohorts->members(cohort);
  served.clear();
  for (auto member = members.rbegin(); member != members.rend() && work > member->work / 2;
       ++member) {
    work -= member->work;
    served.push_back(*member);
  }
  std::ranges::sort(served, std::greater{},
                    [](const Member& member) { return std::pair(member.work, member.user); });
}

void round_chains(const WakingLp& lp, Ledger& ledger, Watch& watch) {
  struct Waiting {
    int cohort;
    Member member;
    double certainty;
  };
  std::vector<Waiting> waiting;
  std::vector<Member> served;
  for (int cohort = 0; cohort < lp.cohorts->size(); ++cohort) {
    if ((*lp.cohorts)[cohort].chain && !lp.columns.of(cohort).empty()) {
      list_served_members(lp, cohort, served);
      const double most = std::ranges::max(lp.columns.of(cohort), {}, &PathColumn::work).work;
      for (const Member& member : served) {
        waiting.push_back({cohort, member, most / (*lp.cohorts)[cohort].work});
      }
    }
  }
  // Those of whom the LP is surest go first, and small users fill what large ones leave.
  std::ranges::stable_sort(waiting, std::greater{},
                           [](const Waiting& one) { return one.certainty * one.member.work; });
  ChainRounding rounding(lp, ledger);
  for (const Waiting& next : waiting) {
    if (watch.stops_after(kStepsPerColumnTried)) {
      return;
    }
    rounding.place(next.cohort, next.member);
  }
}

}  // namespace jsrin

#include "solvers/bound/cohorts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

namespace jsrin {
namespace {

/// A cohort pays for links at its least rate per unit of work, so the bound loses up to this
/// part of their energy.
constexpr double kWidthOfRateClass = 0.02;
/// With more users, the classes widen in proportion.
constexpr double kUsersForNarrowClasses = 50'000;

std::shared_ptr<const CohortChain> least_chain_of(const Problem& problem,
                                                  std::span<const Member> members) {
  const Problem::User& any = problem.users[members.front().user];
  CohortChain chain{problem.chain_of(any), problem.chain_of(any).over(any.work), any.max_delay,
                    problem.type_of(any)};
  for (const Member& member : members.subspan(1)) {
    const Problem::User& user = problem.users[member.user];
    chain.least.lower_to(problem.chain_of(user));
    chain.per_work.lower_to(problem.chain_of(user), user.work);
    chain.max_delay = std::max(chain.max_delay, user.max_delay);
  }
  for (int stage = 0; stage < chain.least.length(); ++stage) {
    if (stage == 0 || chain.per_work.work(stage) > chain.per_work.work(chain.main_stage)) {
      chain.main_stage = stage;
    }
  }
  return std::make_shared<const CohortChain>(std::move(chain));
}

}  // namespace

DelayWeights DelayWeights::of(const Problem::User& user) {
  const double budget = std::max(user.max_delay, kTightestBudget);
  return {user.rate / budget, 1 / budget, user.work / budget};
}

Cohorts::Cohorts(const Problem& problem, const std::vector<char>& counted,
                 std::span<const int> kin) {
  const double width =
      kWidthOfRateClass * std::max(1.0, problem.user_count() / kUsersForNarrowClasses);
  std::vector<int> next(problem.slices.size() + 1);
  std::vector<std::uint64_t> rate_class(problem.users.size());
  for (int position = 0; position < problem.user_count(); ++position) {
    if (const Problem::User& user = problem.users[position]; counted[position] != 0) {
      ++next[user.slice + 1];
      worth_ += user.worth;
      rate_class[position] = user.has_chain()
                                 ? problem.chain_of(user).shape(width)
                                 : std::llround(std::log(user.rate / user.work) / width);
    }
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  members_.resize(next.back());
  for (int position = 0; position < problem.user_count(); ++position) {
    if (const Problem::User& user = problem.users[position]; counted[position] != 0) {
      members_[next[user.slice]++] = {position, user.worth / user.work, user.work};
    }
  }
  const auto kind = [&](const Member& member) {
    const Problem::User& user = problem.users[member.user];
    const auto way = user.has_chain()
                         ? std::pair(problem.type_of(user), problem.chain_of(user).to())
                         : std::pair(kNone, user.paths);
    return std::tuple(user.slice, user.node, user.first_start, way, rate_class[member.user],
                      kin.empty() ? kNone : kin[member.user]);
  };
  std::ranges::stable_sort(
      members_, {}, [&](const Member& member) { return std::pair(kind(member), member.density); });
  for (int first = 0, end = 0; first < std::ssize(members_); first = end) {
    while (end < std::ssize(members_) && kind(members_[end]) == kind(members_[first])) {
      ++end;
    }
    add_cohort(problem, first, end);
  }
}

void Cohorts::add_cohort(const Problem& problem, int first, int end) {
  const Problem::User& any = problem.users[members_[first].user];
  Cohort cohort{any.slice, any.node, any.paths, first,     end,
                0,         0,        kInfinity, kInfinity, DelayWeights::of(any)};
  for (int member = first; member < end; ++member) {
    const Problem::User& user = problem.users[members_[member].user];
    const DelayWeights own = DelayWeights::of(user);
    cohort.worth += user.worth;
    cohort.work += user.work;
    cohort.rate_per_work = std::min(cohort.rate_per_work, user.rate / user.work);
    cohort.least_rate = std::min(cohort.least_rate, user.rate);
    cohort.delay = {std::min(cohort.delay.link_delay, own.link_delay),
                    std::min(cohort.delay.latency, own.latency),
                    std::min(cohort.delay.node_delay, own.node_delay)};
  }
  cohort.starts = problem.starts_of(any);
  if (any.has_chain()) {
    cohort.chain = least_chain_of(problem, std::span(members_).subspan(first, end - first));
    cohort.rate_per_work = cohort.chain->per_work.total_rate();
  }
  cohorts_.push_back(std::move(cohort));
}

std::vector<int> Cohorts::split(const Problem& problem, const std::vector<char>& marked) {
  const auto is_marked = [&](const Member& member) { return marked[member.user] != 0; };
  std::vector<int> parents;
  const std::vector<Cohort> earlier = std::exchange(cohorts_, {});
  for (int parent = 0; parent < std::ssize(earlier); ++parent) {
    const Cohort& cohort = earlier[parent];
    const auto first = members_.begin() + cohort.first;
    const auto end = members_.begin() + cohort.end;
    if (std::all_of(first, end, is_marked) || std::none_of(first, end, is_marked)) {
      cohorts_.push_back(cohort);
    } else {
      const auto middle =
          static_cast<int>(std::stable_partition(first, end, is_marked) - members_.begin());
      add_cohort(problem, cohort.first, middle);
      add_cohort(problem, middle, cohort.end);
    }
    parents.resize(cohorts_.size(), parent);
  }
  return parents;
}

}  // namespace jsrin

#include "solvers/search/sample.hpp"

#include <algorithm>
#include <tuple>

#include "indexed/derived.hpp"
#include "solvers/bound/cohorts.hpp"

namespace jsrin {
namespace {

/// With fewer users for each row that can sleep, chance decides which rows they need.
constexpr int kSampledUsersPerRow = 10;
constexpr int kFewestSampledUsers = 1000;
/// Planning a larger part would take about as long as planning the whole.
constexpr int kFewestCohortsPerSampledUser = 3;

/// Those who are alike stand together, so that an even stride takes a fair part of each kind.
std::vector<int> users_by_likeness(const Problem& problem) {
  std::vector<int> users;
  for (const Problem::Slice& slice : problem.slices) {
    users.insert(users.end(), slice.users.begin(), slice.users.end());
  }
  std::ranges::stable_sort(users, {}, [&](int position) {
    const Problem::User& user = problem.users[position];
    return std::tuple(user.slice, user.has_chain() ? problem.type_of(user) : kNone, user.node,
                      user.work);
  });
  return users;
}

}  // namespace

std::optional<Problem> sample_of(const Problem& problem) {
  const auto rows =
      std::ranges::count_if(std::span(problem.capacities).first(problem.wakeable_count),
                            [](const Capacity& row) { return row.fixed_cost > 0; });
  const std::size_t size = std::max<std::size_t>(kFewestSampledUsers, kSampledUsersPerRow * rows);
  const std::size_t fewest_cohorts = kFewestCohortsPerSampledUser * size;
  if (problem.users.size() < fewest_cohorts) {
    return std::nullopt;
  }
  const std::vector<int> users = users_by_likeness(problem);
  std::vector<char> counted(problem.users.size());
  for (const int user : users) {
    counted[user] = 1;
  }
  if (Cohorts(problem, counted).size() < static_cast<int>(fewest_cohorts)) {
    return std::nullopt;
  }
  std::vector<int> taken;
  for (std::size_t index = 0; index < size; ++index) {
    taken.push_back(users[(2 * index + 1) * users.size() / (2 * size)]);
  }
  std::ranges::sort(taken);
  Problem sample = with_users(problem, taken);
  const double part = sample.total_work / problem.total_work;
  for (Capacity& row : sample.capacities) {
    row.size *= part;
    row.server_size *= part;
    row.fixed_cost *= part;
    row.server_cost *= part;
  }
  sample.standing_energy *= part;
  return sample;
}

}  // namespace jsrin

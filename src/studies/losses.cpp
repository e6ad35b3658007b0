#include "studies/losses.hpp"

#include <algorithm>
#include <utility>

#include "solvers/finish/rejections.hpp"
#include "studies/growth.hpp"
#include "studies/plan_figures.hpp"

namespace jsrin {
namespace {

/// Whether the user's destination has failed, or every node at which it could start.
bool is_at_failed_node(const Instance& instance, const User& user, const Failure& failure) {
  const auto has_failed = [&](const std::string& id) {
    return std::ranges::count(failure.nodes, instance.find_node(id).value()) > 0;
  };
  return (user.to && has_failed(*user.to)) ||
         (user.access ? std::ranges::all_of(*user.access, has_failed, &WayIn::node)
                      : has_failed(user.node));
}

/// `alone` has only lost users, on the failed network.
std::vector<Cause> causes_elsewhere(const InstanceData& alone, const SolveOptions& given) {
  const SolveOptions options{
      .method = given.method == Method::cloud_only ? given.method : Method::search, .threads = 1};
  InstanceData patient = alone;
  for (User& user : patient.users) {
    user.max_delay.reset();
  }
  std::vector<Cause> causes(alone.users.size(), &LossByCause::capacity);
  const std::vector<std::size_t> cut_off =
      hopeless_users(Instance(std::move(patient)), "", options);
  const auto has_budget = [](const User& user) { return user.max_delay.has_value(); };
  if (cut_off.size() < causes.size() && std::ranges::any_of(alone.users, has_budget)) {
    const Problem problem = pose(Instance(alone), options.method);
    const std::vector<Rejection> reasons =
        explain_rejections(problem, empty_solution(problem), Workers(1));
    for (std::size_t user = 0; user < causes.size(); ++user) {
      causes[user] = reasons[user].reason == "delay" ? &LossByCause::delay : causes[user];
    }
  }
  for (const std::size_t user : cut_off) {
    causes[user] = &LossByCause::cut_off;
  }
  return causes;
}

}  // namespace

std::vector<Cause> causes_of_loss(const Instance& instance, const Instance& failed,
                                  const Failure& failure, std::span<const std::size_t> lost,
                                  const SolveOptions& options) {
  std::vector<Cause> causes(lost.size(), &LossByCause::at_node);
  std::vector<std::size_t> elsewhere;
  std::vector<User> users;
  for (std::size_t rank = 0; rank < lost.size(); ++rank) {
    if (!is_at_failed_node(instance, instance.data().users[lost[rank]], failure)) {
      elsewhere.push_back(rank);
      users.push_back(failed.data().users[lost[rank]]);
    }
  }
  if (!elsewhere.empty()) {
    const std::vector<Cause> found =
        causes_elsewhere(with_other_users(failed.data(), std::move(users)), options);
    for (std::size_t rank = 0; rank < elsewhere.size(); ++rank) {
      causes[elsewhere[rank]] = found[rank];
    }
  }
  return causes;
}

Loss lost_elsewhere(const LossByCause& causes) {
  Loss sum;
  for (const NamedCause& named : kCausesElsewhere) {
    add_loss(sum, causes.*named.cause);
  }
  return sum;
}

Loss excess_of(const Loss& one, const Loss& other) {
  return one.users > other.users
             ? Loss{one.users - other.users, std::max(0.0, one.rate - other.rate)}
             : Loss();
}

}  // namespace jsrin

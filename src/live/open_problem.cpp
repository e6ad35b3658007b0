#include "live/open_problem.hpp"

#include <algorithm>
#include <utility>

#include "indexed/arcs.hpp"
#include "indexed/chain_types.hpp"
#include "indexed/user_index.hpp"
#include "model/chains.hpp"

namespace jsrin {
namespace {

constexpr std::size_t kUsersForScale = 1000;

/// A problem has rows only for what its users ask for. This one asks for all that a user can.
User user_of_everything(const InstanceData& data) {
  Stage stage{.work = data.users.empty() ? 1 : data.users.front().rate};
  for (const std::string& kind : kinds_of(data)) {
    const auto has = [&](const Node& node) { return amount_of(node.has, kind); };
    stage.needs.push_back({kind, has(*std::ranges::max_element(data.nodes, {}, has))});
  }
  return {.slice = data.slices.front().id,
          .rate = stage.work,
          .chain = std::vector{stage},
          .access = std::vector<WayIn>()};
}

Instance with_rows_for_any_user(const InstanceData& given) {
  InstanceData data{.alpha = 1,
                    .nodes = given.nodes,
                    .links = given.links,
                    .slices = given.slices,
                    .sharing = given.sharing,
                    .resources = given.resources};
  for (std::size_t user = 0; user < given.users.size();
       user += 1 + given.users.size() / kUsersForScale) {
    User& sample = data.users.emplace_back(given.users[user]);
    // The kinds with rows are those that some node has, whoever comes.
    for (std::size_t stage = 0; sample.chain && stage < sample.chain->size(); ++stage) {
      (*sample.chain)[stage].needs.clear();
    }
  }
  data.users.push_back(user_of_everything(data));
  for (std::size_t user = 0; user < data.users.size(); ++user) {
    data.users[user].id = std::to_string(user);
  }
  return Instance(std::move(data));
}

void remove_users(Problem& problem) {
  problem.users.clear();
  problem.user_at.clear();
  problem.prescribed.clear();
  problem.starts.resize(problem.nodes.size());
  problem.links.resize(problem.first_way);
  problem.end_sums.resize(problem.first_way);
  problem.link_use_starts.resize(problem.first_way + 1);
  problem.link_uses.resize(problem.link_use_starts.back());
  // Searches are quicker without them.
  problem.has_link_uses = !problem.link_uses.empty();
}

bool needs_what_no_node_has(const Problem& problem, const std::vector<Stage>& chain) {
  const auto is_missing = [&](const Amount& need) {
    return need.amount > 0 &&
           std::ranges::count(problem.kinds, need.kind, &Problem::Kind::name) == 0;
  };
  return std::ranges::any_of(
      chain, [&](const Stage& stage) { return std::ranges::any_of(stage.needs, is_missing); });
}

void add_user(Problem& problem, const User& given, std::span<const int> parts,
              std::vector<Chain>& chains) {
  Problem::User user = index_user(problem, given);
  if (given.chain) {
    add_chain(problem, given, parts, user, chains);
    user.has_path = user.has_path && !needs_what_no_node_has(problem, *given.chain);
  }
  problem.has_link_uses = problem.has_link_uses || user.has_access;
  problem.user_at.push_back(problem.user_count());
  problem.users.push_back(user);
}

}  // namespace

OpenProblem::OpenProblem(const Instance& instance)
    : problem_(with_rows_for_any_user(instance.data())), parts_(parts_of_network(problem_)) {
  remove_users(problem_);
  set_chains(problem_, {});
  count_users(problem_);
}

const Problem::User& OpenProblem::seat(const User& given) {
  remove_users(problem_);
  std::vector<Chain> chains;
  add_user(problem_, given, parts_, chains);
  if (given.chain) {
    problem_.chains = std::make_shared<const Chains>(Chains{.all = std::move(chains)});
  }
  return problem_.users.front();
}

const Problem::User& OpenProblem::seat_for_search(const User& given) {
  const Problem::User& user = seat(given);
  if (user.has_chain()) {
    set_chains(problem_, problem_.chains->all);
  }
  return user;
}

Problem OpenProblem::with(std::span<const User* const> users) const {
  Problem problem = problem_;
  remove_users(problem);
  std::vector<Chain> chains;
  for (const User* user : users) {
    add_user(problem, *user, parts_, chains);
  }
  if (chains.empty()) {
    problem.chains = nullptr;
  } else {
    set_chains(problem, std::move(chains));
  }
  count_users(problem);
  return problem;
}

}  // namespace jsrin

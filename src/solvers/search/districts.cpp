#include "solvers/search/districts.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "ledger/leftover.hpp"
#include "solvers/bound/bound.hpp"
#include "solvers/search/cooling.hpp"
#include "solvers/search/realise.hpp"
#include "solvers/search/regions.hpp"
#include "solvers/waking/core_search.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// In awake nodes. Much smaller districts have too little to choose from, and in much larger ones
/// the tree does not get far.
constexpr int kDistrictSize = 24;
constexpr int kFewestDistricts = 2;
/// With fewer users on an awake node, a set's LP says little of its plan.
constexpr int kFewestUsersPerNode = 10;
/// Of the district's energy: how well its LP is solved, and what a set must gain.
constexpr double kDistrictSlack = 1e-3;
constexpr double kLeastDistrictGain = 1e-4;
constexpr int kStepsPerDistrict = 20;
/// For each user: the most for the LP, and for making a plan of a set. Of that, annealing gets a
/// part, at a heat that keeps the packing.
constexpr double kLpEffortPerUser = 2e5;
constexpr double kPlanEffortPerUser = 1.5e5;
constexpr double kDistrictAnnealingPart = 0.4;
constexpr double kDistrictHeat = 0.15;
/// Setting up a district goes through all users.
constexpr double kEffortPerListedUser = 200;

struct District {
  int number;
  std::vector<int> users;
  Random random;
  std::optional<Solution> found;
  double effort = 0;
};

/// Where the user keeps a node awake, or else where it is.
int seat_of(const Problem& problem, const Problem::User& user, const Route& route) {
  const auto main = std::ranges::max_element(route, {}, &Hop::work);
  return main != route.end() && !problem.nodes[main->node].cloud && main->work > 0 ? main->node
                                                                                   : user.node;
}

/// Of the district's users. What sleeps outside it stays asleep.
Problem problem_of(const Problem& whole, Solution solution, Region region,
                   std::span<const int> users) {
  Ledger ledger(whole, solution);
  const AwakeSet before = ledger.awake();
  for (const int user : users) {
    ledger.reject(user);
  }
  Problem part = leftover_for(ledger, users);
  for (int node = 0; node < part.node_count(); ++node) {
    if (!region.holds(node) && before.waking_cost(node) > 0) {
      part.capacities[node].size = 0;
      part.capacities[node].merge_servers();
    }
  }
  return part;
}

void replan_district(Run& run, const Problem& part, Solution start, District& district,
                     const Budget& budget) {
  start.shares = empty_solution(part).shares;
  const Score score = score_of(part, start);
  const double users = part.user_count();
  std::vector<char> counted;
  for (const Route& route : start.routes) {
    counted.push_back(route.empty() ? 0 : 1);
  }
  Relaxation root(part, counted, start);
  converge(root, {kDistrictSlack, kLpEffortPerUser * users}, one_thread(), budget,
           [&] { return root.bound() > score.objective(); });
  district.effort = root.effort();
  std::vector<char> promising = promising_nodes(root);
  WakingTree tree(std::move(root));
  std::optional<Relaxation> set = seek_better_set(
      tree, score.objective(), kLeastDistrictGain * score.energy, kStepsPerDistrict, budget);
  district.effort += tree.effort();
  if (!set) {
    return;
  }
  const double annealing = kDistrictAnnealingPart * kPlanEffortPerUser * users;
  Candidate plan =
      realise(std::move(*set), std::move(promising), kPlanEffortPerUser * users - annealing,
              district.random, one_thread(), budget, district.effort);
  Run part_run(run, part, 1);
  plan.solution =
      Cooling(part_run, one_thread(), Random(district.random.bits()))
          .run(std::move(plan.solution), plan.advice, {kDistrictHeat, annealing, false}, budget);
  district.effort += annealing;
  if (score_of(part, plan.solution).gain_over(score) > kLeastGain) {
    district.found = std::move(plan.solution);
  }
}

/// Districts that were planned side by side may have taken the same room. Returns whether the
/// ledger has the new routes.
bool take_if_better(Ledger& ledger, std::span<const int> users, const Solution& found) {
  double gain = 0;
  std::vector<Route> before;
  for (const int user : users) {
    before.push_back(ledger.route(user));
    gain += ledger.reject(user);
  }
  bool fits = true;
  for (std::size_t member = 0; fits && member < users.size(); ++member) {
    const Problem::User& user = ledger.problem().users[users[member]];
    const Route& route = found.routes[member];
    fits = route.empty() || ledger.room(user.slice).holds(user, route);
    gain += fits ? ledger.admit(users[member], route) : 0;
  }
  if (fits && gain > kLeastGain) {
    return true;
  }
  for (std::size_t member = 0; member < users.size(); ++member) {
    ledger.reject(users[member]);
    ledger.admit(users[member], before[member]);
  }
  return false;
}

}  // namespace

bool suits_districts(const Run& run) {
  const Problem& problem = run.problem();
  // Much of the gain is in packing a set well, which is not done for chains. What is left of a
  // node knows the cost of its further servers only roughly.
  if (problem.has_link_uses || problem.has_chains() || problem.has_servers() ||
      !is_on(Mechanism::districts)) {
    return false;
  }
  const int awake = AwakeSet(problem, run.best()).count();
  return awake >= kFewestDistricts * kDistrictSize &&
         run.score().accepted >= kFewestUsersPerNode * awake;
}

double replan_districts(Run& run, Candidate& plan, double effort, Random& random,
                        const Budget& budget) {
  const Problem& problem = run.problem();
  Ledger ledger(problem, plan.solution);
  const int count = std::max(1, ledger.awake().count() / kDistrictSize);
  const std::vector<int> regions = draw_regions(problem, count, random);
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  double spent = 0;
  for (int next = 0; next < count && spent < effort && !budget.spent();) {
    std::vector<District> districts;
    for (; next < count && std::ssize(districts) < run.workers().count(); ++next) {
      std::vector<int> users;
      for (int user = 0; user < problem.user_count(); ++user) {
        if (regions[seat_of(problem, problem.users[user], ledger.route(user))] == order[next]) {
          users.push_back(user);
        }
      }
      if (!users.empty()) {
        districts.push_back({order[next], std::move(users), Random(random.bits())});
      }
    }
    run.workers().run(static_cast<int>(districts.size()), [&](int index, int /*worker*/) {
      District& district = districts[index];
      const Problem part =
          problem_of(problem, plan.solution, {regions, district.number}, district.users);
      replan_district(run, part, routes_of(plan.solution, district.users), district, budget);
    });
    double longest = 0;
    for (const District& district : districts) {
      MechanismCall(Mechanism::districts)
          .gains(district.found && take_if_better(ledger, district.users, *district.found));
      longest = std::max(longest, district.effort);
    }
    spent += longest + kEffortPerListedUser * problem.user_count();
  }
  plan.score = score_of(problem, plan.solution);
  return spent;
}

}  // namespace jsrin

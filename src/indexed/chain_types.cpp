#include "indexed/chain_types.hpp"

#include <array>
#include <map>
#include <tuple>

namespace jsrin {
namespace {

/// A table's entry takes about a hundredth of the time that placing a user does.
constexpr double kEntriesPerUser = 60;
constexpr double kEntriesOfAnyProblem = 5000;

/// In the key of a type whose chains have different ones.
constexpr int kSomeDestination = kNone - 1;

/// What keeps two chains of one slice and length in different types.
struct Distinction {
  double shape_width;  ///< see Chain::shape; kInfinity if shapes do not count
  bool by_destination;
  bool by_home;  ///< even if the destination is the user's own node
};

/// From the finest. Searches find their way home without a table, and far destinations least.
constexpr std::array<Distinction, 5> kDistinctions{{{0.1, true, true},
                                                    {0.1, true, false},
                                                    {1, true, false},
                                                    {kInfinity, true, false},
                                                    {kInfinity, false, false}}};

/// Returns false if the tables would have more than `most_entries`.
bool divide_into_types(const Problem& problem, Distinction distinction, double most_entries,
                       Chains& chains) {
  std::map<std::tuple<int, int, int, std::uint64_t>, int> known;
  chains.types.clear();
  double entries = 0;
  for (const Problem::User& user : problem.users) {
    if (!user.has_chain()) {
      continue;
    }
    const Chain& chain = chains.all[user.chain];
    const bool keeps_destination =
        chain.to() == user.node ? distinction.by_home : distinction.by_destination;
    const auto [place, is_new] = known.try_emplace(
        {user.slice, chain.length(),
         keeps_destination || chain.to() == kNone ? chain.to() : kSomeDestination,
         distinction.shape_width < kInfinity ? chain.shape(distinction.shape_width) : 0},
        chains.types.size());
    if (is_new) {
      entries += (chain.length() + 1.0) * problem.node_count();
      if (entries > most_entries) {
        return false;
      }
      chains.types.push_back({chain, chain.over(user.work)});
    }
    ChainType& type = chains.types[chains.type_of[user.chain] = place->second];
    type.least.lower_to(chain);
    type.per_work.lower_to(chain, user.work);
    if (!keeps_destination && chain.to() != kNone) {
      type.homing_rate = type.per_work.least_rate();
      type.least.drop_destination();
      type.per_work.drop_destination();
    }
  }
  return true;
}

void find_fastest(const Problem& problem, ChainType& type) {
  const Chain& chain = type.least;
  const auto size_of = [&](int capacity) { return problem.capacities[capacity].size; };
  const auto stage_delay = [&](int node, int stage) {
    return stage_fits(problem, chain, node, stage, size_of)
               ? chain.work(stage) * problem.nodes[node].delay
               : kInfinity;
  };
  const auto crossing_delay = [&](int link, int leg) {
    return within(chain.rate(leg), problem.most_rate(link, size_of))
               ? problem.links[link].delay_at(chain.rate(leg))
               : kInfinity;
  };
  find_costs_to_go(problem, chain, stage_delay, crossing_delay, type.fastest);
}

}  // namespace

void set_chains(Problem& problem, std::vector<Chain> chains) {
  auto made = std::make_shared<Chains>();
  made->all = std::move(chains);
  made->type_of.resize(made->all.size());
  const double most_entries =
      kEntriesOfAnyProblem + kEntriesPerUser * static_cast<double>(made->all.size());
  for (const Distinction& distinction : kDistinctions) {
    if (divide_into_types(problem, distinction,
                          distinction.by_destination ? most_entries : kInfinity, *made)) {
      break;
    }
  }
  for (ChainType& type : made->types) {
    find_fastest(problem, type);
    made->most_legs = std::max(made->most_legs, type.least.length() + 1);
  }
  problem.chains = std::move(made);
}

std::vector<CostsToGo> least_chain_energies(const Problem& problem) {
  std::vector<CostsToGo> energies(problem.chain_types().size());
  for (const Problem::Slice& slice : problem.slices) {
    for (const int type : slice.chain_types) {
      find_type_costs(
          problem, problem.chain_types()[type],
          [&](int capacity) { return problem.capacities[capacity].unit_cost; },
          [&](int capacity) { return problem.capacities[capacity].size; }, energies[type]);
    }
  }
  return energies;
}

}  // namespace jsrin

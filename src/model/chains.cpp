#include "model/chains.hpp"

#include <algorithm>
#include <span>

#include "model/limits.hpp"

namespace jsrin {
namespace {

/// As many as both the chain and the assignment have.
std::span<const std::size_t> stage_positions(const User& user, const Assignment& assignment) {
  if (!user.chain || !assignment.stages) {
    return {};
  }
  return std::span(*assignment.stages)
      .first(std::min(assignment.stages->size(), user.chain->size()));
}

}  // namespace

double total_work(const User& user) {
  double total = 0;
  for_each_work(user, [&](double work) { total += work; });
  return total;
}

void scale_demand(User& user, double factor) {
  const auto scale = [&](std::optional<double>& figure) {
    figure = figure ? std::optional(*figure * factor) : std::nullopt;
  };
  user.rate *= factor;
  scale(user.work);
  if (user.chain) {
    for (Stage& stage : *user.chain) {
      stage.work *= factor;
      scale(stage.rate);
    }
  }
}

bool has_needs(const User& user) {
  return user.chain &&
         std::ranges::any_of(*user.chain, [](const Stage& stage) { return !stage.needs.empty(); });
}

bool has_chains(const InstanceData& data) {
  return std::ranges::any_of(data.users, [](const User& user) { return user.chain.has_value(); });
}

std::vector<std::string> kinds_of(const InstanceData& data) {
  std::vector<std::string> kinds;
  const auto list = [&](const std::vector<Amount>& amounts) {
    for (const Amount& amount : amounts) {
      if (std::ranges::find(kinds, amount.kind) == kinds.end()) {
        kinds.push_back(amount.kind);
        require_at_most("kinds in `has` and `needs`", kinds.size(), limits::kKinds);
      }
    }
  };
  for (const Node& node : data.nodes) {
    list(node.has);
  }
  for (const User& user : data.users) {
    for (std::size_t stage = 0; user.chain && stage < user.chain->size(); ++stage) {
      list((*user.chain)[stage].needs);
    }
  }
  return kinds;
}

double amount_of(const std::vector<Amount>& amounts, const std::string& kind) {
  const auto found = std::ranges::find(amounts, kind, &Amount::kind);
  return found == amounts.end() ? 0 : found->amount;
}

std::vector<Compute> computing_of(const User& user, const Assignment& assignment) {
  if (!user.chain) {
    return assignment.compute;
  }
  std::vector<Compute> computing;
  const std::span<const std::size_t> positions = stage_positions(user, assignment);
  for (std::size_t stage = 0; stage < positions.size(); ++stage) {
    if (positions[stage] < assignment.route.size()) {
      const std::string& node = assignment.route[positions[stage]];
      auto known = std::ranges::find(computing, node, &Compute::node);
      known = known == computing.end() ? computing.insert(known, {node, 0}) : known;
      known->work += (*user.chain)[stage].work;
    }
  }
  return computing;
}

std::vector<double> rates_along(const User& user, const Assignment& assignment) {
  const std::span<const std::size_t> positions = stage_positions(user, assignment);
  std::vector<double> rates;
  double rate = user.rate;
  for (std::size_t step = 0, stage = 0; step + 1 < assignment.route.size(); ++step) {
    for (; user.chain && stage < positions.size() && positions[stage] <= step; ++stage) {
      rate = (*user.chain)[stage].rate.value_or(rate);
    }
    rates.push_back(rate);
  }
  return rates;
}

}  // namespace jsrin

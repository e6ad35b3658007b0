#include "presets/user_chains.hpp"

#include <fmt/format.h>

#include "io/text.hpp"
#include "io/units.hpp"
#include "jsrin/error.hpp"
#include "model/access.hpp"
#include "presets/settings.hpp"

namespace jsrin {
namespace {

/// A user's own work is divided between the stages as the service's is.
std::vector<Stage> stages_for(const User& user, const Service& service) {
  std::vector<Stage> stages = service.stages;
  double rate = user.rate;
  double total = 0;
  for (Stage& stage : stages) {
    stage.work *= rate;
    total += stage.work;
    rate *= stage.rate.value_or(1);
    stage.rate = stage.rate.value_or(1) == 1 ? std::nullopt : std::optional(without_noise(rate));
  }
  for (Stage& stage : stages) {
    stage.work = without_noise(user.work ? stage.work / total * *user.work : stage.work);
  }
  return stages;
}

/// A route ends at one node, so it returns to the first way in. A user with none is rejected
/// wherever that is.
std::string end_of_round_trip(const User& user, const std::vector<Node>& nodes) {
  const std::string_view home = home_of(user);
  return home.empty() && user.access && !nodes.empty() ? nodes.front().id : std::string(home);
}

void give_chain(User& user, const std::vector<Node>& nodes, const ChainRules& rules) {
  const Service* service = service_of(user, rules);
  if (service == nullptr && !user.chain && !user.to && !rules.whole && !rules.round_trip) {
    return;
  }
  if (user.paths) {
    throw InputError(fmt::format(
        "the user {} has paths, but with a chain it may take any route; take its paths out",
        in_quotes(user.id)));
  }
  const Stage draft = start_draft(user);
  std::vector<Stage> stages;
  if (service != nullptr) {
    stages = stages_for(user, *service);
  } else if (user.work != 0) {
    stages.push_back({.work = user.work.value_or(user.rate), .needs = draft.needs});
  }
  if (draft.rate && !stages.empty()) {
    stages.back().rate = draft.rate;
  }
  if (!user.to && service != nullptr && !rules.round_trip) {
    user.to = service->returns ? end_of_round_trip(user, nodes) : service->to;
  }
  user.chain = std::move(stages);
  user.work.reset();
}

void give_chains(InstanceData& data, const ChainRules& rules) {
  for (User& user : data.users) {
    if (!has_finished_chain(user)) {
      give_chain(user, data.nodes, rules);
    }
    if (rules.round_trip && !user.to) {
      user.to = end_of_round_trip(user, data.nodes);
    }
  }
}

}  // namespace

const Service* service_of(const User& user, const ChainRules& rules) {
  const Stage* draft = draft_of(user);
  if (draft != nullptr && !draft->name.empty()) {
    return &rules.services.at(draft->name);
  }
  const bool has_own = (draft != nullptr && !draft->needs.empty()) || user.work == 0;
  return has_own ? nullptr : rules.of_slice(user.slice);
}

void apply_settings_and_chains(InstanceData& data, const std::map<std::string, double>& settings,
                               const ChainRules& rules) {
  if (!rules.are_asked) {
    apply_settings(data, settings);
    return;
  }
  std::map<std::string, double> before;
  std::map<std::string, double> after;
  for (const auto& [name, value] : settings) {
    (name.starts_with("user.work") || name == "user.demand_scale" ? after : before)[name] = value;
  }
  apply_settings(data, before);
  give_chains(data, rules);
  apply_settings(data, after);
}

}  // namespace jsrin

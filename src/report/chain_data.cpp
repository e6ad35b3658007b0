#include "report/chain_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <vector>

#include "model/chains.hpp"
#include "model/user_finder.hpp"
#include "report/brief_number.hpp"

namespace jsrin::report {
namespace {

/// Every user may give its stages names of its own.
constexpr std::size_t kMostStageNames = 50;

std::string shown_name(const std::vector<Stage>& chain, std::size_t stage) {
  return chain[stage].name.empty() ? fmt::format("stage {}", stage + 1) : chain[stage].name;
}

/// Numbers texts in the order in which they first come.
class Numbering {
 public:
  std::size_t enter(const std::string& text) {
    const auto [entry, is_new] = numbers_.try_emplace(text, texts_.size());
    if (is_new) {
      texts_.push_back(text);
    }
    return entry->second;
  }

  /// One past the last for a text that was not entered.
  [[nodiscard]] std::size_t find(const std::string& text) const {
    const auto entry = numbers_.find(text);
    return entry == numbers_.end() ? texts_.size() : entry->second;
  }

  [[nodiscard]] const std::vector<std::string>& texts() const { return texts_; }

 private:
  std::map<std::string, std::size_t> numbers_;
  std::vector<std::string> texts_;
};

Numbering first_stage_names(const std::vector<User>& users) {
  Numbering names;
  for (const User& user : users) {
    for (std::size_t stage = 0; user.chain && stage < user.chain->size(); ++stage) {
      if (names.texts().size() < kMostStageNames) {
        names.enter(shown_name(*user.chain, stage));
      }
    }
  }
  return names;
}

/// [node, amount] for each amount that is not 0.
void write_by_node(JsonWriter& json, const std::vector<double>& amounts) {
  json.open_list();
  for (std::size_t node = 0; node < amounts.size(); ++node) {
    if (amounts[node] != 0) {
      json.open_list();
      json.count(node);
      write_brief(json, amounts[node]);
      json.close();
    }
  }
  json.close();
}

void write_kinds(JsonWriter& json, const InstanceData& data) {
  const std::vector<std::string> kinds = kinds_of(data);
  json.key("kinds").strings(kinds);
  json.key("has").open_list();
  std::vector<double> amounts(data.nodes.size());
  for (const std::string& kind : kinds) {
    std::ranges::transform(data.nodes, amounts.begin(),
                           [&](const Node& node) { return amount_of(node.has, kind); });
    write_by_node(json, amounts);
  }
  json.close();
}

/// [name, kind, amount, kind, amount, ...] as JSON. Many users' stages have these in common.
std::string function_of(const std::vector<Stage>& chain, std::size_t stage) {
  JsonWriter json;
  json.open_list();
  json.string(shown_name(chain, stage));
  for (const auto& [kind, amount] : chain[stage].needs) {
    json.string(kind);
    write_brief(json, amount);
  }
  json.close();
  std::string text = json.finish();
  text.pop_back();
  return text;
}

/// [destination, function, work, rate out, function, ...]
void write_demand(JsonWriter& json, const Instance& instance, const User& user,
                  const std::vector<Stage>& chain, Numbering& functions) {
  json.open_list();
  json.raw(user.to ? std::to_string(instance.find_node(*user.to).value_or(0)) : "null");
  double rate = user.rate;
  for (std::size_t stage = 0; stage < chain.size(); ++stage) {
    rate = chain[stage].rate.value_or(rate);
    json.count(functions.enter(function_of(chain, stage)));
    write_brief(json, chain[stage].work);
    write_brief(json, rate);
  }
  json.close();
}

struct StageRuns {
  std::size_t count = 0;
  double work = 0;
};

/// By name, slice and node.
using StageTally = std::map<std::array<std::size_t, 3>, StageRuns>;

StageTally tally_stages(const Instance& instance, const Roster& roster, const Plan& plan) {
  const std::vector<User>& users = instance.data().users;
  const Numbering names = first_stage_names(users);
  UserFinder finder(instance);
  StageTally tally;
  for (const Assignment& assignment : plan.assignments) {
    const std::size_t user = finder.find(assignment.user).value_or(0);
    const auto& chain = users[user].chain;
    if (!chain || !assignment.stages) {
      continue;
    }
    const std::vector<std::size_t>& positions = *assignment.stages;
    for (std::size_t stage = 0; stage < std::min(chain->size(), positions.size()); ++stage) {
      if (positions[stage] < assignment.route.size()) {
        StageRuns& runs =
            tally[{names.find(shown_name(*chain, stage)), roster.slice[user],
                   instance.find_node(assignment.route[positions[stage]]).value_or(0)}];
        ++runs.count;
        runs.work += (*chain)[stage].work;
      }
    }
  }
  return tally;
}

}  // namespace

void write_chain_data(JsonWriter& json, const Instance& instance, const Roster& roster) {
  const InstanceData& data = instance.data();
  json.key("chains").open_object();
  write_kinds(json, data);
  json.key("stageNames").strings(first_stage_names(data.users).texts());
  Numbering functions;
  json.key("demands").open_list();
  for (const std::size_t position : roster.listed) {
    if (const User& user = data.users[position]; user.chain) {
      write_demand(json, instance, user, *user.chain, functions);
    } else {
      json.raw("null");
    }
  }
  json.close();
  json.key("functions").open_list();
  for (const std::string& function : functions.texts()) {
    json.raw(function);
  }
  json.close();
  json.close();
}

void write_chain_loads(JsonWriter& json, const Instance& instance, const Roster& roster,
                       const Plan& plan, const Verdict& verdict) {
  json.key("kindLoad").open_list();
  for (const std::vector<double>& loads : verdict.kind_load) {
    write_by_node(json, loads);
  }
  json.close();
  json.key("stageRuns").open_list();
  for (const auto& [place, runs] : tally_stages(instance, roster, plan)) {
    json.open_list();
    for (const std::size_t figure : {place[0], place[1], place[2], runs.count}) {
      json.count(figure);
    }
    write_brief(json, runs.work);
    json.close();
  }
  json.close();
}

}  // namespace jsrin::report

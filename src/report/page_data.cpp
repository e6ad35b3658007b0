#include "report/page_data.hpp"

#include "model/chains.hpp"
#include "report/brief_number.hpp"
#include "report/chain_data.hpp"
#include "report/known_ids.hpp"
#include "report/network_data.hpp"
#include "report/plan_data.hpp"
#include "report/resource_data.hpp"

namespace jsrin::report {
namespace {

/// [id, slice, node, rate, delay budget] for each listed user.
void write_users(JsonWriter& json, const std::vector<User>& users, const Roster& roster) {
  json.key("users").open_list();
  for (const std::size_t position : roster.listed) {
    json.open_list();
    json.string(users[position].id);
    json.count(roster.slice[position]);
    const std::optional<std::size_t> node = roster.node[position];
    json.raw(node ? std::to_string(*node) : "null");
    write_brief(json, users[position].rate);
    write_brief(json, users[position].max_delay);
    json.close();
  }
  json.close();
}

std::size_t most_listed_users(const std::vector<User>& users, std::size_t routes) {
  std::size_t stages = 0;
  for (const User& user : users) {
    stages += user.chain ? user.chain->size() : 0;
    stages += user.access ? user.access->size() : 0;
  }
  const std::size_t usual_stages = kListedStagesPerRoute * users.size();
  return stages > usual_stages ? routes * usual_stages / stages : routes;
}

}  // namespace

std::string page_data(const Instance& instance, const std::vector<NamedPlan>& plans,
                      std::size_t listed_routes) {
  const Roster roster(instance,
                      most_listed_users(instance.data().users, listed_routes / plans.size()));
  JsonWriter json;
  json.open_object();
  json.key("plans").open_list();
  for (std::size_t position = 0; position < plans.size(); ++position) {
    const auto& [given_name, plan] = plans[position];
    std::string name = given_name.empty() ? plan.method : given_name;
    if (name.empty()) {
      name = fmt::format("plan {}", position + 1);
    }
    require_known_ids(instance, plan, name);
    write_plan_data(json, instance, roster, plan, name);
  }
  json.close();
  write_network_data(json, instance);
  json.key("statesAlpha").boolean(instance.data().alpha.has_value());
  write_users(json, instance.data().users, roster);
  if (has_chains(instance.data())) {
    write_chain_data(json, instance, roster);
  }
  if (shows_resources(instance.data())) {
    write_ways_in(json, instance, roster);
  }
  json.close();
  return json.finish();
}

}  // namespace jsrin::report

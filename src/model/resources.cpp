#include "model/resources.hpp"

#include <algorithm>

#include "model/access.hpp"
#include "model/user_finder.hpp"

namespace jsrin {

bool has_access(const InstanceData& data) {
  return std::ranges::any_of(data.users, [](const User& user) { return user.access.has_value(); });
}

bool has_links_that_sleep(const InstanceData& data) {
  return std::ranges::any_of(data.links, [](const Link& link) { return link.activation > 0; });
}

bool wakes_more_than_nodes(const InstanceData& data) {
  return !data.resources.empty() || has_links_that_sleep(data);
}

std::vector<std::size_t> links_along(const Instance& instance,
                                     const std::vector<std::string>& route) {
  std::vector<std::size_t> links;
  std::optional<std::size_t> from;
  for (const std::string& id : route) {
    const std::optional<std::size_t> to = instance.find_node(id);
    if (const auto link = from && to ? instance.find_link(*from, *to) : std::nullopt) {
      links.push_back(*link);
    }
    from = to;
  }
  return links;
}

std::vector<bool> has_load(const std::vector<std::vector<double>>& loads_by_slice) {
  std::vector<bool> loaded(loads_by_slice.empty() ? 0 : loads_by_slice.front().size());
  for (const std::vector<double>& loads : loads_by_slice) {
    for (std::size_t place = 0; place < loads.size(); ++place) {
      loaded[place] = loaded[place] || loads[place] > 0;
    }
  }
  return loaded;
}

std::vector<std::string_view> whereabouts(const Instance& instance, const Plan& plan) {
  const std::vector<User>& users = instance.data().users;
  std::vector<std::string_view> nodes(users.size());
  std::ranges::transform(users, nodes.begin(), home_of);
  if (!has_access(instance.data())) {
    return nodes;
  }
  UserFinder finder(instance);
  for (const Assignment& assignment : plan.assignments) {
    const auto user = finder.find(assignment.user);
    if (user && !assignment.route.empty()) {
      if (const WayIn* way = way_in_at(users[*user], assignment.route.front())) {
        nodes[*user] = way->node;
      }
    }
  }
  return nodes;
}

}  // namespace jsrin

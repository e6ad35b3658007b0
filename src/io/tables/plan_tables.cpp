#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/own_names.hpp"
#include "io/tables/config_tables.hpp"
#include "io/tables/slice_loads.hpp"
#include "io/tables/table_folder.hpp"
#include "jsrin/check.hpp"
#include "jsrin/io.hpp"
#include "model/chains.hpp"
#include "model/resources.hpp"
#include "model/wider_keys.hpp"

namespace jsrin {
namespace {

/// The last columns of each table are only for an instance of version 2.
class TableWriter {
 public:
  TableWriter(TableFolder& folder, const std::string& name, std::string_view header,
              std::string_view wider_header = {}, bool is_wider = false,
              std::string_view last_header = {})
      : file_(folder.open(
            name, is_wider ? fmt::format("{},{}", header, wider_header) : std::string(header))),
        is_wider_(is_wider) {
    if (!last_header.empty()) {
      file_.cells(last_header);
    }
    file_.end_row();
  }

  template <class... Cells>
  void add_cells(const Cells&... cells) {
    file_.cells(cells...);
  }

  template <class... Cells>
  void add_wider_cells(const Cells&... cells) {
    if (is_wider_) {
      file_.cells(cells...);
    }
  }

  void end_row() { file_.end_row(); }

 private:
  TableFile& file_;
  bool is_wider_;
};

/// Of work by node, or of needs by kind.
template <class Named>
std::string amounts_cell(const std::vector<Named>& amounts) {
  std::string cell;
  for (const auto& [name, amount] : amounts) {
    cell += fmt::format("{}{}: {}", cell.empty() ? "" : " | ", name, tidied(amount));
  }
  return cell;
}

/// [user]: the position of its assignment, if it has one.
std::vector<std::optional<std::size_t>> assignments_by_user(const Instance& instance,
                                                            const Plan& plan) {
  std::vector<std::optional<std::size_t>> positions(instance.data().users.size());
  for (std::size_t assignment = 0; assignment < plan.assignments.size(); ++assignment) {
    positions[instance.find_user(plan.assignments[assignment].user).value_or(0)] = assignment;
  }
  return positions;
}

void write_user_rows(TableWriter& table, const Instance& instance, const Plan& plan,
                     const Verdict& verdict) {
  const std::vector<User>& users = instance.data().users;
  const bool lists_chains = has_chains(instance.data());
  const bool lists_cells = has_access(instance.data());
  const auto assignment_of = assignments_by_user(instance, plan);
  const Rejection unstated;
  std::vector<const Rejection*> rejection_of(users.size(), &unstated);
  for (const Rejection& rejection : plan.rejected) {
    rejection_of[instance.find_user(rejection.user).value_or(0)] = &rejection;
  }
  const Assignment none;
  for (std::size_t position = 0; position < users.size(); ++position) {
    const User& user = users[position];
    const std::optional<std::size_t> found = assignment_of[position];
    const Assignment& assignment = found ? plan.assignments[*found] : none;
    table.add_cells(user.id, user.slice, user.node, user.rate, total_work(user), user.max_delay,
                    found ? "true" : "false", rejection_of[position]->reason,
                    fmt::format("{}", fmt::join(assignment.route, " > ")),
                    amounts_cell(computing_of(user, assignment)),
                    found ? std::optional(verdict.delays[*found]) : std::nullopt);
    table.add_wider_cells(rejection_of[position]->quota);
    if (lists_chains) {
      table.add_cells(rejection_of[position]->kind, user.to.value_or(""));
    }
    if (lists_cells) {
      table.add_cells(found && user.access ? assignment.route.front() : "");
    }
    table.end_row();
  }
}

/// `assignment` is null for a user who is rejected.
void write_chain_rows(TableWriter& table, const User& user, const Assignment* assignment) {
  double rate_in = user.rate;
  for (std::size_t rank = 0; user.chain && rank < user.chain->size(); ++rank) {
    const Stage& stage = (*user.chain)[rank];
    const double rate_out = stage.rate.value_or(rate_in);
    table.add_cells(user.id, rank, stage.name);
    if (assignment != nullptr && assignment->stages) {
      const std::size_t position = (*assignment->stages)[rank];
      table.add_cells(assignment->route[position], position);
    } else {
      table.add_cells("", "");
    }
    table.add_cells(stage.work, rate_in, rate_out, amounts_cell(stage.needs));
    table.end_row();
    rate_in = rate_out;
  }
}

void write_stage_rows(TableWriter& table, const Instance& instance, const Plan& plan) {
  const auto assignment_of = assignments_by_user(instance, plan);
  for (std::size_t user = 0; user < assignment_of.size(); ++user) {
    const std::optional<std::size_t> found = assignment_of[user];
    write_chain_rows(table, instance.data().users[user],
                     found ? &plan.assignments[*found] : nullptr);
  }
}

void write_kind_rows(TableWriter& table, const std::vector<Node>& nodes, const Verdict& verdict) {
  for (std::size_t kind = 0; kind < verdict.kinds.size(); ++kind) {
    const std::string& name = verdict.kinds[kind];
    for (std::size_t node = 0; node < nodes.size(); ++node) {
      table.add_cells(nodes[node].id, nodes[node].label, name, verdict.kind_load[kind][node],
                      amount_of(nodes[node].has, name));
      table.end_row();
    }
  }
}

void write_node_rows(TableWriter& table, const std::vector<Node>& nodes, std::string_view slice,
                     const std::vector<SliceLoad>& loads, const std::vector<int>& awake_servers) {
  for (const SliceLoad& load : loads) {
    const Node& node = nodes[load.place];
    table.add_cells(node.id, node.label, slice, load.load, load.limit, node.capacity);
    table.add_wider_cells(load.guaranteed, static_cast<std::size_t>(node.servers),
                          static_cast<std::size_t>(awake_servers[load.place]));
    table.end_row();
  }
}

/// `carries` is empty unless some link can sleep, and `labels` null unless some has its own id.
void write_link_rows(TableWriter& table, const std::vector<Link>& links, std::string_view slice,
                     const std::vector<SliceLoad>& loads, const std::vector<bool>& carries,
                     const PlaceLabels* labels) {
  for (const SliceLoad& load : loads) {
    const Link& link = links[load.place];
    table.add_cells(load.is_return ? link.to : link.from, load.is_return ? link.from : link.to,
                    slice, load.load, load.limit, link.capacity);
    table.add_wider_cells(load.guaranteed, link.duplex ? "true" : "false");
    if (!carries.empty()) {
      table.add_cells(carries[load.place] || link.activation == 0 ? "true" : "false");
    }
    if (labels != nullptr) {
      table.add_cells(labels->link(load.place).own_id);
    }
    table.end_row();
  }
}

void write_resource_rows(TableWriter& table, const std::vector<Resource>& resources,
                         std::string_view slice, const std::vector<SliceLoad>& loads,
                         const std::vector<bool>& awake) {
  for (const SliceLoad& load : loads) {
    const Resource& resource = resources[load.place];
    const auto if_limited = [&](double figure) {
      return resource.capacity ? std::optional(figure) : std::nullopt;
    };
    table.add_cells(resource.id, slice, load.load, if_limited(load.limit), resource.capacity,
                    if_limited(load.guaranteed), awake[load.place] ? "true" : "false");
    table.end_row();
  }
}

/// In the order of a valid plan's shares, if they count, and else in that of the instance.
std::vector<std::size_t> listed_slices(const Instance& instance, const Plan& plan) {
  const bool has_shares = instance.data().sharing == Sharing::global;
  std::vector<std::size_t> slices(instance.data().slices.size());
  for (std::size_t rank = 0; rank < slices.size(); ++rank) {
    slices[rank] = has_shares ? instance.find_slice(plan.shares[rank].slice).value_or(0) : rank;
  }
  return slices;
}

}  // namespace

void write_tables(const std::filesystem::path& folder, const Instance& instance, const Plan& plan) {
  const InstanceData& data = instance.data();
  const Verdict verdict = verdict_for_tables(instance, plan);
  TableFolder tables(folder);
  ConfigTables config(tables, data, false);
  config.add(instance, plan, verdict);

  const bool is_wider = format_version_of(data) > 1;
  const bool lists_chains = has_chains(data);
  const bool lists_ids = has_own_link_ids(data);
  const std::vector<bool> carries =
      has_links_that_sleep(data) ? has_load(verdict.link_load) : std::vector<bool>();
  TableWriter users(
      tables, "plan_users.csv",
      "id,slice,node,rate,work,max_delay,admitted,reason,route,compute,delay",
      fmt::format("quota{}{}", lists_chains ? ",kind,to" : "", has_access(data) ? ",cell" : ""),
      is_wider);
  TableWriter nodes(tables, "plan_nodes.csv", "node,label,slice,load,limit,capacity",
                    "guaranteed,servers,awake_servers", is_wider);
  TableWriter links(tables, "plan_links.csv", "from,to,slice,load,limit,capacity",
                    carries.empty() ? "guaranteed,duplex" : "guaranteed,duplex,awake", is_wider,
                    lists_ids ? "link_id" : "");
  write_user_rows(users, instance, plan, verdict);
  const SliceLoads loads(instance, plan, verdict);
  for (const std::size_t slice : listed_slices(instance, plan)) {
    const std::string& id = data.slices[slice].id;
    write_node_rows(nodes, data.nodes, id, loads.on_nodes(slice), verdict.servers);
    write_link_rows(links, data.links, id, loads.on_links(slice), carries,
                    lists_ids ? &config.labels() : nullptr);
  }
  if (!data.resources.empty()) {
    TableWriter resources(tables, "plan_resources.csv",
                          "resource,slice,load,limit,capacity,guaranteed,awake");
    const std::vector<bool> awake = has_load(verdict.resource_load);
    for (const std::size_t slice : listed_slices(instance, plan)) {
      write_resource_rows(resources, data.resources, data.slices[slice].id,
                          loads.on_resources(slice), awake);
    }
  }
  if (lists_chains) {
    TableWriter stages(tables, "plan_stages.csv",
                       "user,stage,name,node,position,work,rate_in,rate_out,needs");
    write_stage_rows(stages, instance, plan);
    TableWriter kinds(tables, "plan_kinds.csv", "node,label,kind,load,has");
    write_kind_rows(kinds, data.nodes, verdict);
  }
  tables.commit();
}

}  // namespace jsrin

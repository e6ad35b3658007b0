#include <fmt/format.h>

#include "io/files.hpp"
#include "io/tables/csv_writer.hpp"
#include "io/tables/slice_loads.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "jsrin/io.hpp"
#include "model/wider_keys.hpp"

namespace jsrin {
namespace {

/// The last columns of each table are only for an instance of version 2.
class TableWriter {
 public:
  TableWriter(const std::filesystem::path& file, std::string_view header,
              std::string_view wider_header, bool is_wider)
      : file_(file),
        table_(is_wider ? fmt::format("{},{}", header, wider_header) : std::string(header)),
        is_wider_(is_wider) {
    table_.end_row();
  }

  template <class... Cells>
  void begin_row(const Cells&... cells) {
    table_.cells(cells...);
  }

  template <class... Cells>
  void end_row(const Cells&... wider_cells) {
    constexpr std::size_t kBlockBytes = 1U << 18U;
    if (is_wider_) {
      table_.cells(wider_cells...);
    }
    table_.end_row();
    if (table_.text().size() > kBlockBytes) {
      flush();
    }
  }

  void flush() {
    file_.write(table_.text());
    table_.text().clear();
  }

  void commit() { file_.commit(); }

 private:
  OutputFile file_;
  CsvWriter table_;
  bool is_wider_;
};

std::string amounts_cell(const std::vector<Compute>& amounts) {
  std::string cell;
  for (const Compute& amount : amounts) {
    cell += fmt::format("{}{}: {}", cell.empty() ? "" : " | ", amount.node, amount.work);
  }
  return cell;
}

void write_user_rows(TableWriter& table, const Instance& instance, const Plan& plan,
                     const Verdict& verdict) {
  const std::vector<User>& users = instance.data().users;
  std::vector<std::optional<std::size_t>> assignment_of(users.size());
  const Rejection unstated;
  std::vector<const Rejection*> rejection_of(users.size(), &unstated);
  for (std::size_t assignment = 0; assignment < plan.assignments.size(); ++assignment) {
    assignment_of[instance.find_user(plan.assignments[assignment].user).value_or(0)] = assignment;
  }
  for (const Rejection& rejection : plan.rejected) {
    rejection_of[instance.find_user(rejection.user).value_or(0)] = &rejection;
  }
  const Assignment none;
  for (std::size_t position = 0; position < users.size(); ++position) {
    const User& user = users[position];
    const std::optional<std::size_t> found = assignment_of[position];
    const Assignment& assignment = found ? plan.assignments[*found] : none;
    table.begin_row(user.id, user.slice, user.node, user.rate, user.work.value_or(user.rate),
                    user.max_delay, found ? "true" : "false", rejection_of[position]->reason,
                    fmt::format("{}", fmt::join(assignment.route, " > ")),
                    amounts_cell(assignment.compute),
                    found ? std::optional(verdict.delays[*found]) : std::nullopt);
    table.end_row(rejection_of[position]->quota);
  }
}

void write_node_rows(TableWriter& table, const std::vector<Node>& nodes, std::string_view slice,
                     const std::vector<SliceLoad>& loads, const std::vector<int>& awake_servers) {
  for (const SliceLoad& load : loads) {
    const Node& node = nodes[load.place];
    table.begin_row(node.id, node.label, slice, load.load, load.limit, node.capacity);
    table.end_row(load.guaranteed, static_cast<std::size_t>(node.servers),
                  static_cast<std::size_t>(awake_servers[load.place]));
  }
}

void write_link_rows(TableWriter& table, const std::vector<Link>& links, std::string_view slice,
                     const std::vector<SliceLoad>& loads) {
  for (const SliceLoad& load : loads) {
    const Link& link = links[load.place];
    table.begin_row(load.is_return ? link.to : link.from, load.is_return ? link.from : link.to,
                    slice, load.load, load.limit, link.capacity);
    table.end_row(load.guaranteed, link.duplex ? "true" : "false");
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
  const Verdict verdict = check(instance, plan);
  if (!verdict.valid()) {
    const Violation& first = verdict.violations.front();
    throw InputError(
        fmt::format("the plan is not valid: {}: {}: {}", first.rule, first.place, first.message));
  }
  make_folder(folder);
  const bool is_wider = format_version_of(data) > 1;
  TableWriter users(folder / "plan_users.csv",
                    "id,slice,node,rate,work,max_delay,admitted,reason,route,compute,delay",
                    "quota", is_wider);
  TableWriter nodes(folder / "plan_nodes.csv", "node,label,slice,load,limit,capacity",
                    "guaranteed,servers,awake_servers", is_wider);
  TableWriter links(folder / "plan_links.csv", "from,to,slice,load,limit,capacity",
                    "guaranteed,duplex", is_wider);
  write_user_rows(users, instance, plan, verdict);
  const SliceLoads loads(instance, plan, verdict);
  for (const std::size_t slice : listed_slices(instance, plan)) {
    const std::string& id = data.slices[slice].id;
    write_node_rows(nodes, data.nodes, id, loads.on_nodes(slice), verdict.servers);
    write_link_rows(links, data.links, id, loads.on_links(slice));
  }
  // A failure to write shows before any earlier table is replaced. Syncing and replacing then go
  // one table at a time, so a failure there may leave old tables beside new ones.
  for (TableWriter* table : {&users, &nodes, &links}) {
    table->flush();
  }
  for (TableWriter* table : {&users, &nodes, &links}) {
    table->commit();
  }
}

}  // namespace jsrin

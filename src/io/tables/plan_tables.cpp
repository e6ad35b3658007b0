#include <fmt/format.h>

#include "io/files.hpp"
#include "io/tables/csv_writer.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "jsrin/io.hpp"

namespace jsrin {
namespace {

class TableWriter {
 public:
  TableWriter(const std::filesystem::path& file, std::string_view header)
      : file_(file), table_(header) {
    table_.end_row();
  }

  template <class... Cells>
  void row(const Cells&... cells) {
    constexpr std::size_t kBlockBytes = 1U << 18U;
    table_.cells(cells...);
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
  std::vector<std::string_view> reasons(users.size());
  for (std::size_t assignment = 0; assignment < plan.assignments.size(); ++assignment) {
    assignment_of[instance.find_user(plan.assignments[assignment].user).value_or(0)] = assignment;
  }
  for (const Rejection& rejection : plan.rejected) {
    reasons[instance.find_user(rejection.user).value_or(0)] = rejection.reason;
  }
  const Assignment none;
  for (std::size_t position = 0; position < users.size(); ++position) {
    const User& user = users[position];
    const std::optional<std::size_t> found = assignment_of[position];
    const Assignment& assignment = found ? plan.assignments[*found] : none;
    table.row(user.id, user.slice, user.node, user.rate, user.work.value_or(user.rate),
              user.max_delay, found ? "true" : "false", reasons[position],
              fmt::format("{}", fmt::join(assignment.route, " > ")),
              amounts_cell(assignment.compute),
              found ? std::optional(verdict.delays[*found]) : std::nullopt);
  }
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
  TableWriter users(folder / "plan_users.csv",
                    "id,slice,node,rate,work,max_delay,admitted,reason,route,compute,delay");
  TableWriter nodes(folder / "plan_nodes.csv", "node,label,slice,load,limit,capacity");
  TableWriter links(folder / "plan_links.csv", "from,to,slice,load,limit,capacity");
  write_user_rows(users, instance, plan, verdict);
  for (const auto& [id, share] : plan.shares) {
    const std::size_t slice = instance.find_slice(id).value_or(0);
    for (std::size_t position = 0; position < data.nodes.size(); ++position) {
      const Node& node = data.nodes[position];
      nodes.row(node.id, node.label, id, verdict.node_load[slice][position], share * node.capacity,
                node.capacity);
    }
    for (std::size_t position = 0; position < data.links.size(); ++position) {
      const Link& link = data.links[position];
      links.row(link.from, link.to, id, verdict.link_load[slice][position], share * link.capacity,
                link.capacity);
    }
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

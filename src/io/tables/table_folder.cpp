#include "io/tables/table_folder.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace jsrin {

TableFile::TableFile(const std::filesystem::path& file, std::string_view header)
    : file_(file), table_(header) {
  table_.tidy_numbers();
}

void TableFile::end_row() {
  table_.end_row();
  pass_on();
}

void TableFile::pass_on() {
  constexpr std::size_t kBlockBytes = 1U << 18U;
  if (table_.text().size() > kBlockBytes) {
    flush();
  }
}

void TableFile::flush() {
  file_.write(table_.text());
  table_.text().clear();
}

TableFolder::TableFolder(std::filesystem::path folder) : folder_(std::move(folder)) {
  make_folder(folder_);
}

TableFile& TableFolder::open(const std::string& name, std::string_view header) {
  return files_.try_emplace(name, folder_ / name, header).first->second;
}

void TableFolder::commit() {
  // A failure to write shows before any earlier table is replaced. Syncing and replacing then go
  // one table at a time, so a failure there may leave old tables beside new ones.
  for (auto& [name, table] : files_) {
    table.flush();
  }
  for (auto& [name, table] : files_) {
    table.file_.commit();
  }
}

bool is_name_of_table(std::string_view name) {
  constexpr auto kNames = std::to_array<std::string_view>(
      {"plan_users.csv", "plan_nodes.csv", "plan_links.csv", "plan_stages.csv", "plan_kinds.csv",
       "plan_resources.csv", "config_nodes.csv", "config_links.csv", "config_resources.csv",
       "config_awake.csv", "asleep.csv"});
  return std::ranges::count(kNames, name) > 0;
}

}  // namespace jsrin

#include "io/plan_folder.hpp"

#include <fmt/format.h>

#include "io/files.hpp"
#include "jsrin/io.hpp"

namespace jsrin {

void write_row_plan(const std::filesystem::path& folder, std::size_t row, const Instance& instance,
                    const Plan& plan) {
  make_folder(folder);
  write_instance(folder / fmt::format("{}.instance.json", row), instance);
  write_plan(folder / fmt::format("{}.plan.json", row), plan);
}

bool is_name_of_row_plan(std::string_view name) {
  const std::size_t digits = name.find_first_not_of("0123456789");
  return digits != 0 && digits != std::string_view::npos &&
         (name.substr(digits) == ".instance.json" || name.substr(digits) == ".plan.json");
}

}  // namespace jsrin

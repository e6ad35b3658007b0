#include "experiment/kept_plans.hpp"

#include "experiment/sweep_state.hpp"
#include "io/files.hpp"
#include "io/plan_folder.hpp"

namespace jsrin::experiment {

void require_folder_for_plans(const Sweep& sweep, const std::filesystem::path& folder) {
  require_writable_folder(folder);
  for (const auto& [name, bytes] : sweep.state().files) {
    const std::filesystem::path input = sweep.state().folder / name;
    if (is_name_of_row_plan(input.filename().string())) {
      require_distinct(folder / input.filename(), input);
    }
  }
}

void keep_plan(const Sweep& sweep, std::size_t run, const Plan& plan,
               const std::filesystem::path& folder) {
  write_row_plan(folder, run, sweep.instance(run), plan);
}

}  // namespace jsrin::experiment

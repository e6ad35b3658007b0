#include "jsrin/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <iterator>
#include <set>

#include "experiment/fingerprint.hpp"
#include "experiment/packed_sweep.hpp"
#include "experiment/row.hpp"
#include "experiment/score.hpp"
#include "experiment/sweep_state.hpp"
#include "experiment/timed_plan.hpp"
#include "io/files.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

using experiment::RunKey;

/// Makes an instance of each grid, so that a mistyped figure or a broken file is refused now rather
/// than in every row, and one of each further set of files, for its warnings.
void try_out(Sweep::State& state) {
  const experiment::Spec& spec = state.spec;
  std::set<std::array<std::string, 4>> files_tried;
  std::set<std::string> told;
  for (std::size_t setting = 0; setting < spec.settings.size(); ++setting) {
    const experiment::Scenario& scenario = spec.settings[setting].scenario;
    const bool starts_grid =
        std::binary_search(spec.grid_starts.begin(), spec.grid_starts.end(), setting);
    const std::array files{scenario.network_file, scenario.users_file, scenario.nodes_file,
                           scenario.slices_file};
    if (!files_tried.insert(files).second && !starts_grid) {
      continue;
    }
    try {
      const Imported made = experiment::make_instance(scenario, spec.seeds.front(), state.files);
      std::copy_if(made.warnings.begin(), made.warnings.end(), std::back_inserter(state.warnings),
                   [&](const std::string& warning) { return told.insert(warning).second; });
      state.recent_key = {setting, 0};
      state.recent = made.instance;
    } catch (const InputError& error) {
      if (starts_grid) {
        throw;
      }
      state.warnings.push_back(fmt::format("some runs will fail: {}", error.what()));
    }
  }
}

}  // namespace

Sweep::Sweep(std::string_view spec, const std::filesystem::path& folder, std::string_view source) {
  const auto state = std::make_shared<State>();
  state_ = state;
  const std::string text = decode_file(std::string(spec), source);
  Json top = parse_json({source, text});
  const bool packed = experiment::is_packed(top);
  if (packed) {
    experiment::unpack_sweep({source, text}, top, *state);
    top = parse_json({source, state->text});
  } else {
    state->text = text;
    state->folder = absolute(folder.empty() ? "." : folder);
  }
  state->spec = experiment::read_spec({source, state->text}, top);
  if (!packed) {
    try {
      state->files = experiment::read_named_files(state->spec, folder);
      try_out(*state);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", source, error.what()));
    }
  }
  state->fingerprint = experiment::fingerprint(top, state->files);
}

std::string Sweep::pack() const {
  return experiment::pack_sweep(*state_);
}

const std::vector<std::string>& Sweep::warnings() const {
  return state_->warnings;
}

std::size_t Sweep::size() const {
  return state_->spec.runs();
}

SweepRun Sweep::describe(std::size_t number) const {
  const experiment::Spec& spec = state_->spec;
  const RunKey key = spec.key(number);
  SweepRun run{number, {}, spec.seeds[key.seed], spec.methods[key.method].name};
  for (const std::string& name : spec.varied) {
    run.settings.emplace_back(name, spec.settings[key.setting].values.at(name));
  }
  return run;
}

Instance Sweep::instance(std::size_t number) const {
  const State& state = *state_;
  const RunKey key = state.spec.key(number);
  std::unique_lock lock(state.recent_mutex);
  if (state.recent && state.recent_key == std::pair(key.setting, key.seed)) {
    return *state.recent;
  }
  lock.unlock();
  Instance made = experiment::make_instance(state.spec.settings[key.setting].scenario,
                                            state.spec.seeds[key.seed], state.files)
                      .instance;
  lock.lock();
  state.recent_key = {key.setting, key.seed};
  state.recent = made;
  return made;
}

std::string Sweep::run(std::size_t number, const MethodFunctions& functions,
                       const std::function<bool()>& should_stop) const {
  return run_for_plan(number, functions, {}, should_stop).row;
}

SweepOutcome Sweep::run_for_plan(std::size_t number, const MethodFunctions& functions,
                                 const MeasuringFunctions& measuring_functions,
                                 const std::function<bool()>& should_stop) const {
  const experiment::Functions given{functions, measuring_functions};
  const RunKey key = state_->spec.key(number);
  const experiment::MethodSpec& method = state_->spec.methods[key.method];
  experiment::require_function(method, given);
  std::atomic<bool> stopped = false;
  SolveOptions options = state_->spec.solve_options(key);
  options.should_stop = [&] { return stopped = stopped || (should_stop && should_stop()); };
  try {
    const Instance problem = instance(number);
    experiment::TimedPlan result =
        experiment::apply_method(method, problem, options, describe(number), given, state_->folder);
    if (stopped) {
      return {};
    }
    const experiment::Row row = experiment::score(state_->spec, number, problem, result);
    return {experiment::row_line(*state_, row), std::move(result.plan)};
  } catch (const std::exception& error) {
    // An interrupt can surface as a method's failure; that run is still to be done.
    return {options.should_stop() ? "" : failed_row(number, error.what())};
  }
}

std::string Sweep::failed_row(std::size_t number, std::string_view cause) const {
  return experiment::row_line(
      *state_, {.run = number, .status = "failed", .message = experiment::as_message(cause)});
}

Sweep read_sweep(const std::filesystem::path& file) {
  return Sweep(read_bytes(file), file.parent_path(), source_name(file));
}

}  // namespace jsrin

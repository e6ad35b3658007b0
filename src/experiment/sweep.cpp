#include "jsrin/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <iterator>
#include <set>

#include "experiment/fingerprint.hpp"
#include "experiment/packed_sweep.hpp"
#include "experiment/row.hpp"
#include "experiment/sweep_state.hpp"
#include "experiment/timed_plan.hpp"
#include "io/files.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "model/gap.hpp"
#include "model/tolerances.hpp"

namespace jsrin {
namespace {

using experiment::Row;
using experiment::RunKey;

constexpr std::size_t kLongestMessage = 400;

/// Short and in UTF-8, whatever a method threw or printed.
std::string as_message(std::string_view text) {
  std::size_t size = std::min(text.size(), kLongestMessage);
  while (size > 0 && size < text.size() && (static_cast<unsigned char>(text[size]) >> 6U) == 2) {
    --size;  // not in the middle of a character
  }
  try {
    return decode_text(std::string(text.substr(0, size)), "");
  } catch (const InputError&) {
    return "the cause is not readable text";
  }
}

/// Every figure is the checker's, but for a bound, which is the method's own word.
Row score(std::size_t run, const Instance& instance, const experiment::TimedPlan& result) {
  const Plan& plan = result.plan;
  const Verdict verdict = check(instance, plan);
  if (!verdict.valid()) {
    const Violation& first = verdict.violations.front();
    return {.run = run,
            .status = "invalid",
            .message = as_message(first.rule + ": " + first.place + ": " + first.message)};
  }
  const Totals& totals = verdict.totals;
  std::optional<double> gap = plan.bound ? plan.gap : std::nullopt;
  if (plan.bound && !gap) {
    gap = gap_of(std::max(0.0, *plan.bound - totals.objective), totals.energy.total,
                 least_energy_step(instance));
  }
  std::string notes;
  for (const std::string& note : plan.notes) {
    notes += (notes.empty() ? "" : "; ") + note;
  }
  const auto accepted = static_cast<double>(totals.accepted);
  const auto users = static_cast<double>(instance.data().users.size());
  return {.run = run,
          .status = gap && *gap <= kOptimalGap ? "optimal" : "feasible",
          .measures = {accepted, users - accepted, totals.objective, totals.energy.total,
                       totals.energy.compute, totals.energy.activation, totals.energy.links,
                       totals.bandwidth, plan.bound, gap, std::round(result.seconds * 1e6) / 1e6},
          .message = as_message(notes)};
}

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
  const RunKey key = state_->spec.key(number);
  const experiment::MethodSpec& method = state_->spec.methods[key.method];
  experiment::require_function(method, functions);
  std::atomic<bool> stopped = false;
  SolveOptions options = state_->spec.solve_options(key);
  options.should_stop = [&] { return stopped = stopped || (should_stop && should_stop()); };
  try {
    const Instance problem = instance(number);
    const auto result =
        experiment::apply_method(method, problem, options, functions, state_->folder);
    return stopped ? "" : experiment::row_line(*state_, score(number, problem, result));
  } catch (const std::exception& error) {
    // An interrupt can surface as a method's failure; that run is still to be done.
    return options.should_stop() ? "" : failed_row(number, error.what());
  }
}

std::string Sweep::failed_row(std::size_t number, std::string_view cause) const {
  return experiment::row_line(*state_,
                              {.run = number, .status = "failed", .message = as_message(cause)});
}

Sweep read_sweep(const std::filesystem::path& file) {
  return Sweep(read_bytes(file), file.parent_path(), source_name(file));
}

}  // namespace jsrin

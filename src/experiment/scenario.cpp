#include "experiment/scenario.hpp"

#include "io/files.hpp"
#include "io/scratch_folder.hpp"
#include "jsrin/error.hpp"

namespace jsrin::experiment {
namespace {

bool names_a_file(const std::string& preset, const std::filesystem::path& folder) {
  std::error_code ignored;
  return preset.find_first_of("./") != std::string::npos ||
         is_regular_file(folder / preset, ignored);
}

Imported draw_or_load(const Scenario& scenario, const GenerateOptions& drawing,
                      const Files& files) {
  if (scenario.generated) {
    return {generate(drawing)};
  }
  const auto table = [&](const std::string& name) {
    return name.empty() ? std::nullopt : std::optional(Input{name, files.at(name)});
  };
  const ImportOptions options{.users = table(scenario.users_file),
                              .nodes = table(scenario.nodes_file),
                              .slices = table(scenario.slices_file),
                              .draw_users = scenario.draw_users,
                              .clouds = scenario.clouds,
                              .preset = drawing.preset,
                              .set = drawing.set,
                              .seed = drawing.seed,
                              .map = scenario.map,
                              .parallel = scenario.parallel,
                              .sharing = scenario.sharing,
                              .quotas = table(scenario.quotas_file),
                              .duplex = scenario.duplex,
                              .whole = scenario.whole,
                              .chains = table(scenario.chains_file),
                              .kinds = scenario.kinds,
                              .round_trip = scenario.round_trip,
                              .targets = scenario.targets,
                              .radio = scenario.radio,
                              .sleep = scenario.sleep};
  return load({scenario.network_file, files.at(scenario.network_file)}, options);
}

}  // namespace

Files read_named_files(const Spec& spec, const std::filesystem::path& folder) {
  Files files;
  for (const Setting& setting : spec.settings) {
    const Scenario& scenario = setting.scenario;
    const std::string& preset = scenario.drawing.preset;
    for (const std::string& name :
         {scenario.network_file, scenario.users_file, scenario.nodes_file, scenario.slices_file,
          scenario.quotas_file, scenario.chains_file, names_a_file(preset, folder) ? preset : ""}) {
      if (!name.empty() && !files.contains(name)) {
        files[name] = read_bytes(folder / name);
      }
    }
  }
  return files;
}

Imported make_instance(const Scenario& scenario, std::uint64_t seed, const Files& files) {
  GenerateOptions drawing = scenario.drawing;
  drawing.seed = seed;
  const auto preset = files.find(drawing.preset);
  if (preset == files.end()) {
    return draw_or_load(scenario, drawing, files);
  }
  // A preset is only ever read from a file, and this machine may not have the original.
  const ScratchFolder scratch;
  drawing.preset = scratch.path() / std::filesystem::path(preset->first).filename();
  write_file(drawing.preset, preset->second);
  try {
    return draw_or_load(scenario, drawing, files);
  } catch (const InputError& error) {
    throw InputError(scratch.without_path(error.what()));
  }
}

}  // namespace jsrin::experiment

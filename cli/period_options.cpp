#include "period_options.hpp"

#include "io/streams.hpp"

namespace jsrin::cli {
namespace {

/// The next run would take an output in the folder of matrices for one of them.
void require_outside(const std::filesystem::path& matrices, const StudyArguments& study,
                     const OptionalPath& tables) {
  const auto refuse_if_in = [&](const std::filesystem::path& output,
                                const std::filesystem::path& folder) {
    if (std::error_code ignored; std::filesystem::equivalent(folder, matrices, ignored)) {
      throw InputError(output.string() +
                       ": the output would land among the inputs of --users; give another folder");
    }
  };
  for (const OptionalPath& file : {study.output, study.report}) {
    if (file && !is_stream(*file)) {
      for (const std::filesystem::path& name : chain_of_links(*file)) {
        refuse_if_in(*file, name.parent_path() / ".");
      }
    }
  }
  for (const OptionalPath& folder : {study.plans, tables}) {
    if (folder) {
      refuse_if_in(*folder, *folder);
    }
  }
}

}  // namespace

void add_demand_options(Command& command, PeriodOptions& options) {
  command.option("--step", "TIME", options.step,
                 "The length of a period, as in 15min or 1h (default: from the input)");
  command.option("--duration", "TIME", options.duration,
                 "The length of the timeline (default: from the input)");
  command.custom("--profile", "TABLE",
                 "A load curve, for all slices or for each; or daily for a built-in one",
                 Command::Times::at_most_once,
                 [&options](const std::string& file) { options.profile = Input{file}; });
  command.flag("--scale-rates", options.scale_rates,
               "The curve scales each user's demand, in place of removing users");
  command.option("--arrivals", "RATE", options.arrivals, "Users arrive at random, as in 500/h");
  command.option(
      "--lifetime", "TIME", options.lifetime,
      "Their mean stay (default 1h); or the longest that a user's row without an end holds");
  command.option("--dwell", "TIME", options.dwell,
                 "Their mean time until they move to a neighbour (default: they stay)");
  command.option("--zone", "ZONE", options.zone,
                 "Of times that state none, as in Europe/Berlin (default: from the input)");
}

void add_change_options(Command& command, PeriodOptions& options) {
  command.custom("--tariff", "TABLE", "Prices or carbon by time, for all that uses energy",
                 Command::Times::at_most_once,
                 [&options](const std::string& file) { options.tariff = Input{file}; });
  command.custom("--links", "TABLE", "A table of the links' figures or outages, with their times",
                 Command::Times::at_most_once,
                 [&options](const std::string& file) { options.links = Input{file}; });
}

std::vector<std::filesystem::path> timed_inputs(const PeriodOptions& options,
                                                const StudyArguments& study,
                                                const OptionalPath& tables) {
  std::vector<std::filesystem::path> files;
  for (const auto* table : {&options.profile, &options.links, &options.tariff}) {
    if (table->has_value()) {
      files.push_back((*table)->file);
    }
  }
  if (std::error_code no_folder; study.import.users) {
    require_outside(study.import.users->file, study, tables);
    for (const auto& file :
         std::filesystem::directory_iterator(study.import.users->file, no_folder)) {
      files.push_back(file.path());
    }
  }
  return files;
}

}  // namespace jsrin::cli

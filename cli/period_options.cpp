#include "period_options.hpp"

namespace jsrin::cli {

void add_period_options(Command& command, PeriodOptions& options) {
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
  command.custom("--tariff", "TABLE", "Prices or carbon by time, for all that uses energy",
                 Command::Times::at_most_once,
                 [&options](const std::string& file) { options.tariff = Input{file}; });
  command.custom("--links", "TABLE", "A table of the links' figures or outages, with their times",
                 Command::Times::at_most_once,
                 [&options](const std::string& file) { options.links = Input{file}; });
  command.option("--arrivals", "RATE", options.arrivals, "Users arrive at random, as in 500/h");
  command.option(
      "--lifetime", "TIME", options.lifetime,
      "Their mean stay (default 1h); or the longest that a user's row without an end holds");
  command.option("--dwell", "TIME", options.dwell,
                 "Their mean time until they move to a neighbour (default: they stay)");
  command.option("--zone", "ZONE", options.zone,
                 "Of times that state none, as in Europe/Berlin (default: from the input)");
}

std::vector<std::filesystem::path> input_files(const PeriodOptions& options) {
  std::vector<std::filesystem::path> files;
  for (const auto* table : {&options.profile, &options.links, &options.tariff}) {
    if (table->has_value()) {
      files.push_back((*table)->file);
    }
  }
  return files;
}

}  // namespace jsrin::cli

#include "planning_options.hpp"

#include <fmt/format.h>

namespace jsrin::cli {
namespace {

double parse_gap(std::string text) {
  const bool percent = text.ends_with('%');
  if (percent) {
    text.pop_back();
  }
  double gap = 0;
  store(text, gap);
  return percent ? gap / 100 : gap;
}

}  // namespace

void add_method_options(Command& command, SolveOptions& options, const std::string& time_limit_help,
                        const std::string& gap_help) {
  command.custom("--method", "NAME",
                 "search (the default), exact, cloud-only, paper-milp, wf or random",
                 Command::Times::at_most_once,
                 [&options](const std::string& text) { options.method = parse_method(text); });
  command.option("--time-limit", "SECONDS", options.time_limit, time_limit_help);
  command.custom("--gap", "G", gap_help, Command::Times::at_most_once,
                 [&options](const std::string& text) { options.gap = parse_gap(text); });
  command.option("--seed", "N", options.seed, "Seed of the random choices (default 1)");
  command.option("--threads", "N", options.threads, "Threads to use (default: all cores)");
}

void add_cost_options(Command& command, SolveOptions& options, const std::string& usual_move_cost) {
  command.option(
      "--move-cost", "E", options.move_cost,
      fmt::format("Energy that moving or dropping a user counts as (default {})", usual_move_cost));
  command.option("--wake-cost", "E", options.wake_cost,
                 "Energy that waking a node, link or resource counts as (default 0)");
}

void add_share_option(Command& command, const std::string& name, std::vector<Share>& shares,
                      const std::string& help) {
  command.custom(
      name, "SLICE=SHARE", help, Command::Times::any, [&shares](const std::string& text) {
        // An id may hold the sign too.
        const std::size_t sign = text.rfind('=');
        if (sign == std::string::npos) {
          throw InputError("expected SLICE=SHARE, found " + in_quotes(text));
        }
        store(text.substr(sign + 1), shares.emplace_back(Share{text.substr(0, sign)}).share);
      });
}

}  // namespace jsrin::cli

#include "hold_options.hpp"

#include "jsrin/io.hpp"
#include "planning_options.hpp"

namespace jsrin::cli {

void HoldArguments::define(Command& command) {
  add_share_option(command, "--hold-share", shares,
                   "Hold a slice's share fixed; give one for each slice");
  command.option("--hold-shares-of", "PLAN", shares_of, "Hold the shares of this plan fixed");
  command.option("--hold-awake", "NODE", awake, "Let only these nodes compute; may be repeated");
  command.option("--hold-awake-of", "PLAN", awake_of,
                 "Let only the nodes that are awake in this plan compute, and any of --hold-awake");
}

void HoldArguments::apply(const Instance& instance, SolveOptions& options) const {
  if (shares_of && !shares.empty()) {
    throw InputError("give either --hold-share or --hold-shares-of, not both");
  }
  std::optional<Plan> plan;
  if (shares_of) {
    options.hold_shares = plan.emplace(read_plan(*shares_of)).shares;
  } else if (!shares.empty()) {
    options.hold_shares = shares;
  }
  if (awake_of) {
    // A pipe can be read only once.
    const bool is_read = plan && awake_of == shares_of;
    options.hold_awake = awake_nodes(instance, is_read ? *plan : read_plan(*awake_of));
  }
  if (!awake.empty()) {
    std::vector<std::string>& held =
        options.hold_awake ? *options.hold_awake : options.hold_awake.emplace();
    held.insert(held.end(), awake.begin(), awake.end());
  }
}

}  // namespace jsrin::cli

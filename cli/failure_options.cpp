#include "failure_options.hpp"

namespace jsrin::cli {

void add_failure_options(Command& command, FailureChoice& choice, const std::string& usual_name) {
  command.custom("--fail", "WHAT",
                 "links, nodes, resources, all or none, each in turn (default " + usual_name + ")",
                 Command::Times::at_most_once,
                 [&choice](const std::string& text) { choice.fail = parse_fail(text); });
  command.custom("--groups", "TABLE", "A table of links, nodes and resources that fail together",
                 Command::Times::at_most_once,
                 [&choice](const std::string& file) { choice.groups = Input{file}; });
  command.option("--only", "NAME", choice.only,
                 "In place of --fail: this link (as A-B), node, resource or group");
}

}  // namespace jsrin::cli

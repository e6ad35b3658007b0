#include "scenario_options.hpp"
#include "subcommands.hpp"

namespace jsrin::cli {
namespace {

struct ImportArguments {
  std::filesystem::path network;
  std::filesystem::path output;
  ImportOptions options;
};

int run_import(ImportArguments& arguments) {
  require_output(arguments.output, arguments.network, arguments.options);
  const Instance instance = load_and_tell(arguments.network, arguments.options);
  return save_instance(arguments.output, instance);
}

}  // namespace

void define_import(Command& command) {
  ImportArguments& arguments = command.runs(run_import);
  command.required(
      "NETWORK", "", arguments.network,
      "GML, GraphML, SNDlib, node-link JSON, a table of links or sites, or a workbook");
  command.required("-o,--output", "INSTANCE", arguments.output, "Write it here; - prints it");
  add_import_options(command, arguments.options);
  command.option("--seed", "N", arguments.options.seed, "Seed of every draw (default 1)");
}

}  // namespace jsrin::cli

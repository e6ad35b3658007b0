#include "presets/preset.hpp"

#include "io/files.hpp"
#include "subcommands.hpp"

namespace jsrin::cli {
namespace {

struct PresetArguments {
  std::string name;
  std::filesystem::path output = "-";
};

int run_preset(PresetArguments& arguments) {
  write_file(arguments.output, built_in_preset(arguments.name));
  return kDone;
}

}  // namespace

void define_preset(Command& command) {
  PresetArguments& arguments = command.runs(run_preset);
  command.required("NAME", "", arguments.name, "paper, metro or chains");
  command.option("-o,--output", "FILE", arguments.output, "Write it here instead of printing it");
}

}  // namespace jsrin::cli

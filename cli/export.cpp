#include "jsrin/export.hpp"

#include "io/files.hpp"
#include "io/streams.hpp"
#include "io/text.hpp"
#include "scenario_options.hpp"
#include "subcommands.hpp"

namespace jsrin::cli {
namespace {

struct ExportArguments {
  std::filesystem::path instance;
  std::filesystem::path output;
  std::string model = "route";
  std::optional<std::string> format;
};

Model chosen_model(const ExportArguments& arguments) {
  const std::string name = lower_case(arguments.model);
  if (name != "paper" && name != "route" && name != "flow") {
    throw InputError("--model: expected paper, route or flow, found " + in_quotes(arguments.model));
  }
  return name == "paper" ? Model::paper : name == "flow" ? Model::flow : Model::route;
}

ModelFormat chosen_format(const ExportArguments& arguments) {
  const bool nameless = is_stream(arguments.output) && !arguments.output.has_extension();
  const std::string by_name = nameless ? ".lp" : arguments.output.extension();
  const std::string ending = lower_case(arguments.format ? "." + *arguments.format : by_name);
  if (ending == ".lp" || ending == ".mps") {
    return ending == ".lp" ? ModelFormat::lp : ModelFormat::mps;
  }
  if (arguments.format) {
    throw InputError("--format: expected lp or mps, found " + in_quotes(*arguments.format));
  }
  throw InputError(arguments.output.string() + ": end the name in .lp or .mps, or give --format");
}

int run_export(ExportArguments& arguments) {
  const Model model = chosen_model(arguments);
  const ModelFormat format = chosen_format(arguments);
  require_distinct(arguments.output, arguments.instance);
  require_writable(arguments.output);
  write_file(arguments.output,
             export_model(load_without_import(arguments.instance), model, format));
  return kDone;
}

}  // namespace

void define_export(Command& command) {
  ExportArguments& arguments = command.runs(run_export);
  command.required("INSTANCE", "", arguments.instance, "The instance; - reads standard input");
  command.required("-o,--output", "MODEL.lp|MODEL.mps", arguments.output,
                   "Write the model here; - prints it");
  command.option("--model", "NAME", arguments.model,
                 "route (the default); flow, which lists no routes; or paper as printed");
  command.option("--format", "lp|mps", arguments.format, "When the file's name does not tell");
}

}  // namespace jsrin::cli

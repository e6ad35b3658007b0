#include "scenario_options.hpp"

#include <fmt/format.h>

#include "importer/idle_power.hpp"
#include "importer/links.hpp"
#include "importer/sharing.hpp"
#include "io/files.hpp"
#include "io/json.hpp"
#include "jsrin/io.hpp"
#include "presets/radio.hpp"
#include "process.hpp"

namespace jsrin::cli {
namespace {

std::pair<std::string, std::string> split_at_equals(const std::string& text,
                                                    std::string_view form) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) {
    throw InputError(fmt::format("expected {}, found {}", form, in_quotes(text)));
  }
  return {text.substr(0, equals), text.substr(equals + 1)};
}

}  // namespace

void add_preset_options(Command& command, std::string& preset, std::string_view usual_preset,
                        std::map<std::string, double>& settings) {
  command.option("--preset", "NAME", preset,
                 fmt::format("paper, metro, chains or a preset file (default {})", usual_preset));
  command.custom("--set", "NAME=VALUE",
                 "Fix or scale a figure, as in cloud.capacity=400 or capacity_scale=10",
                 Command::Times::any, [&settings](const std::string& text) {
                   const auto [name, value] = split_at_equals(text, "NAME=VALUE");
                   store(value, settings[name]);
                 });
}

void add_import_options(Command& command, ImportOptions& options) {
  const auto add_table = [&](const char* name, std::optional<Input>& table, const char* help) {
    command.custom(name, "TABLE", help, Command::Times::at_most_once,
                   [&table](const std::string& file) { table = Input{file}; });
  };
  add_table("--users", options.users, "A table of users, or a traffic matrix");
  command.option("--draw-users", "N", options.draw_users, "Draw this many users instead");
  add_table("--nodes", options.nodes, "A table of the nodes' figures");
  add_table("--slices", options.slices, "A table of slices");
  command.custom("--sharing", "HOW",
                 "global: a slice has one share of everything (the default); local: each capacity "
                 "is divided by itself",
                 Command::Times::at_most_once,
                 [&options](const std::string& text) { options.sharing = parse_sharing(text); });
  add_table("--quotas", options.quotas,
            "A table of shares by slice and place; implies --sharing local");
  command.flag("--duplex", options.duplex, "Each direction of a link has its capacity");
  command.flag("--keep-ids", options.keep_ids,
               "Keep the links' ids and the slices' SST and SD, as --sharing does");
  command.option("--name", "TEXT", options.name, "The network's name (default: its file's)");
  command.flag("--whole", options.whole, "Each user's work runs whole on one node");
  add_table("--chains", options.chains, "A table of the stages of the users' services");
  command.option("--kind", "NAME", options.kinds,
                 "A column that nodes have and stages need, beside memory and gpu");
  command.flag("--round-trip", options.round_trip,
               "Routes end at their user; reads the columns uplink and downlink");
  command.flag("--targets", options.targets, "The targets of demands are their destinations");
  command.custom(
      "--radio", "KIND",
      "urban-macro or urban-micro: sites are cells, and users with coordinates choose among them",
      Command::Times::at_most_once,
      [&options](const std::string& text) { options.radio = parse_radio(text); });
  command.custom("--sleep", "WHAT",
                 "links, routers or all: these have an idle power, from a column or the preset",
                 Command::Times::at_most_once,
                 [&options](const std::string& text) { options.sleep = parse_sleep(text); });
  command.option("--cloud", "NODE", options.clouds,
                 "A cloud, by id or label (default: a central node)");
  command.custom("--map", "KIND.KEY=NAME",
                 "What a file calls a key, as in link.capacity=LinkFwdCap", Command::Times::any,
                 [&options](const std::string& text) {
                   const auto [key, name] = split_at_equals(text, "KIND.KEY=NAME");
                   if (!options.map.emplace(key, name).second) {
                     throw InputError(in_quotes(key) + " is given twice");
                   }
                 });
  command.custom("--parallel", "HOW",
                 "merge or keep parallel links (default: merge, but keep where links fail)",
                 Command::Times::at_most_once,
                 [&options](const std::string& text) { options.parallel = parse_parallel(text); });
  add_preset_options(command, options.preset, "metro", options.set);
}

void require_no_input(const std::filesystem::path& output, const std::filesystem::path& network,
                      const ImportOptions& options,
                      const std::vector<std::filesystem::path>& others) {
  require_distinct(output, network);
  require_distinct(output, options.preset);
  for (const auto* table :
       {&options.users, &options.nodes, &options.slices, &options.quotas, &options.chains}) {
    require_distinct(output, table->value_or(Input()).file);
  }
  for (const std::filesystem::path& other : others) {
    require_distinct(output, other);
  }
}

void require_output(const std::filesystem::path& output, const std::filesystem::path& network,
                    const ImportOptions& options) {
  require_no_input(output, network, options);
  require_writable(output);
}

void tell_remarks(const std::vector<std::string>& notes, const std::vector<std::string>& warnings) {
  for (const std::string& note : notes) {
    tell(note);
  }
  for (const std::string& warning : warnings) {
    tell("warning: " + warning);
  }
}

Instance load_and_tell(const std::filesystem::path& network, const ImportOptions& options) {
  const Imported imported = load({network}, options);
  tell_remarks(imported.notes, imported.warnings);
  return imported.instance;
}

Instance load_without_import(const std::filesystem::path& file) {
  try {
    return read_instance(file);
  } catch (const JsonSyntaxError& error) {
    const bool is_named_json = file.filename().string().find(".json") != std::string::npos;
    if (is_named_json || !file.has_extension()) {
      throw;
    }
    throw InputError(fmt::format(
        "{}; this command takes an instance, which 'jsrin import' makes of a network's file",
        error.what()));
  }
}

int save_instance(const std::filesystem::path& output, const Instance& instance) {
  defer_interrupts();
  write_instance(output, instance);
  return interrupted() ? kInterrupted : kDone;
}

}  // namespace jsrin::cli

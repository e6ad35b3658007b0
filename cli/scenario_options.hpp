#pragma once

#include <map>
#include <string>

#include "command.hpp"
#include "jsrin/import.hpp"

// What the subcommands that make an instance have in common.
namespace jsrin::cli {

/// --preset and --set.
void add_preset_options(Command& command, std::string& preset, std::string_view usual_preset,
                        std::map<std::string, double>& settings);

/// Those, and the tables and clouds that may be added to a network.
void add_import_options(Command& command, ImportOptions& options);

/// Fails if writing `output` would replace the network, a file of the options, or one of `others`.
void require_no_input(const std::filesystem::path& output, const std::filesystem::path& network,
                      const ImportOptions& options,
                      const std::vector<std::filesystem::path>& others = {});

/// Fails early if `output` cannot be written or would replace one of the inputs.
void require_output(const std::filesystem::path& output, const std::filesystem::path& network,
                    const ImportOptions& options);

/// On standard error, warnings last.
void tell_remarks(const std::vector<std::string>& notes, const std::vector<std::string>& warnings);

/// Loads the file, and tells on standard error what was read and filled in.
Instance load_and_tell(const std::filesystem::path& network, const ImportOptions& options);

/// For a command that imports nothing. Its error says what to do with a network's file.
Instance load_without_import(const std::filesystem::path& file);

/// Returns the exit code. Ctrl-C waits for the file to be whole.
int save_instance(const std::filesystem::path& output, const Instance& instance);

}  // namespace jsrin::cli

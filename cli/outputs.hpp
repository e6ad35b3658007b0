#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "jsrin/error.hpp"
#include "jsrin/import.hpp"

// Checking outputs before a long run, and not losing its results after it.
namespace jsrin::cli {

using OptionalPath = std::optional<std::filesystem::path>;

/// Fails before a long run, not after it. Each output needs a file of its own that is none of the
/// inputs, and only the first may go to standard output.
void require_outputs(const std::vector<OptionalPath>& outputs, const std::filesystem::path& network,
                     const ImportOptions& import,
                     const std::vector<std::filesystem::path>& inputs = {});

/// Likewise for a folder that gets the files whose names `is_written` accepts: none of those may be
/// one of the inputs, or of the other `outputs`.
void require_output_folder(const std::filesystem::path& folder,
                           bool (*is_written)(std::string_view name),
                           const std::vector<OptionalPath>& outputs,
                           const std::filesystem::path& network, const ImportOptions& import,
                           const std::vector<std::filesystem::path>& inputs = {});

/// A result may have taken hours, so after an error it goes to a temporary folder, and the error is
/// thrown again with its place. `what` names it in the message, and `name` in that folder.
[[noreturn]] void rescue(const InputError& error, const std::string& what, const std::string& name,
                         const std::function<void(const std::filesystem::path&)>& write);
/// Does so if the file cannot be written. If its reader has left, that is only a note.
void write_or_rescue(const std::filesystem::path& file, const std::string& what,
                     const std::string& name,
                     const std::function<void(const std::filesystem::path&)>& write);

/// On standard output, for as long as that has a reader.
void print(std::string_view text);
/// Whether a summary would land in none of the outputs.
bool has_room_for_summary(const std::vector<OptionalPath>& outputs);
/// Only if it has.
void print_summary(const std::vector<OptionalPath>& outputs,
                   const std::function<std::string()>& summary);

/// Takes every step, even after an InputError, and then throws one with all their messages.
/// A reader's leaving is no error.
void write_each(const std::vector<std::function<void()>>& steps);

}  // namespace jsrin::cli

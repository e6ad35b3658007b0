#include "outputs.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "io/files.hpp"
#include "io/scratch_folder.hpp"
#include "io/streams.hpp"
#include "process.hpp"
#include "scenario_options.hpp"

namespace jsrin::cli {
namespace {

/// Returns the error's message, with what became of the output.
std::string keep_elsewhere(const InputError& error, const std::string& what,
                           const std::string& name,
                           const std::function<void(const std::filesystem::path&)>& write) {
  try {
    ScratchFolder folder;
    const std::filesystem::path file = folder.path() / name;
    write(file);
    folder.keep();
    return fmt::format("{}; the {} is kept as {}", error.what(), what, file.string());
  } catch (const std::exception& second) {
    return fmt::format("{}; nor could the {} be kept elsewhere: {}", error.what(), what,
                       second.what());
  }
}

}  // namespace

void require_outputs(const std::vector<OptionalPath>& outputs, const std::filesystem::path& network,
                     const ImportOptions& import,
                     const std::vector<std::filesystem::path>& inputs) {
  std::vector<std::filesystem::path> taken;
  for (const OptionalPath& output : outputs) {
    if (!output) {
      continue;
    }
    const std::filesystem::path& file = *output;
    require_no_input(file, network, import, inputs);
    require_writable(file);
    const auto is_same = [&](const auto& other) { return is_same_output(file, other); };
    if (std::ranges::any_of(taken, is_same) || (file == "-" && &output != &outputs.front())) {
      throw InputError(file.string() + ": each output needs a file of its own");
    }
    taken.push_back(file);
  }
}

void require_output_folder(const std::filesystem::path& folder,
                           bool (*is_written)(std::string_view name),
                           const std::vector<OptionalPath>& outputs,
                           const std::filesystem::path& network, const ImportOptions& import,
                           const std::vector<std::filesystem::path>& inputs) {
  require_writable_folder(folder);
  std::error_code no_folder;
  for (const auto& entry : std::filesystem::directory_iterator(folder, no_folder)) {
    if (is_written(entry.path().filename().string())) {
      require_no_input(entry.path(), network, import, inputs);
    }
  }
  for (const OptionalPath& output : outputs) {
    if (output && is_written(output->filename().string()) &&
        is_same_output(*output, folder / output->filename())) {
      throw InputError(output->string() + ": each output needs a file of its own");
    }
  }
}

void rescue(const InputError& error, const std::string& what, const std::string& name,
            const std::function<void(const std::filesystem::path&)>& write) {
  throw InputError(keep_elsewhere(error, what, name, write));
}

void write_or_rescue(const std::filesystem::path& file, const std::string& what,
                     const std::string& name,
                     const std::function<void(const std::filesystem::path&)>& write) {
  try {
    write(file);
  } catch (const KeptElsewhere&) {
    throw;
  } catch (const ReaderLeft& error) {
    tell("jsrin: " + keep_elsewhere(error, what, name, write));
  } catch (const InputError& error) {
    rescue(error, what, name, write);
  }
}

void print(std::string_view text) {
  write_each({[&] { write_file("-", text); }});
}

bool has_room_for_summary(const std::vector<OptionalPath>& outputs) {
  const auto goes_to_standard_output = [](const OptionalPath& file) {
    return file && (own_descriptor(*file) == STDOUT_FILENO || is_same_output(*file, "-"));
  };
  return std::ranges::none_of(outputs, goes_to_standard_output);
}

void print_summary(const std::vector<OptionalPath>& outputs,
                   const std::function<std::string()>& summary) {
  if (has_room_for_summary(outputs)) {
    print(summary());
  }
}

void write_each(const std::vector<std::function<void()>>& steps) {
  std::string errors;
  for (const auto& step : steps) {
    try {
      step();
    } catch (const ReaderLeft&) {
      // It has all that it wants.
    } catch (const InputError& error) {
      errors += errors.empty() ? "" : "; ";
      errors += error.what();
    }
  }
  if (!errors.empty()) {
    throw InputError(errors);
  }
}

}  // namespace jsrin::cli

#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/json.hpp"

namespace jsrin {

class OutputFile;

/// Writes JSON as it goes, with no tree in between. Numbers take the fewest digits that read back
/// as the same double.
class JsonWriter {
 public:
  enum class Layout : std::uint8_t { one_line, line_each };

  /// With a file, the text is passed on in blocks; without, it is kept for finish().
  explicit JsonWriter(OutputFile* file = nullptr) : file_(file) {}

  void open_object(Layout layout = Layout::one_line) { open('{', '}', layout); }
  void open_list(Layout layout = Layout::one_line) { open('[', ']', layout); }
  void close();

  JsonWriter& key(std::string_view name);
  void string(std::string_view text);
  void strings(const std::vector<std::string>& texts);
  /// Null if absent or not finite.
  void number(std::optional<double> value);
  void count(std::uint64_t value);
  void boolean(bool value) { raw(value ? "true" : "false"); }
  void value(const Json& json);
  /// Text that is JSON already.
  void raw(std::string_view json);

  /// Ends the text with a line end, and commits the file or returns the text.
  std::string finish();

 private:
  struct Level {
    char closer;
    Layout layout;
    bool empty = true;
  };

  void open(char opener, char closer, Layout layout);
  void separate();
  void new_line();
  void pass_on_block();
  void put(std::string_view text) { block_.append(text.data(), text.data() + text.size()); }

  OutputFile* file_;
  fmt::memory_buffer block_;  ///< unlike a string, it takes a few letters without a call
  std::string text_;          ///< the earlier blocks, if there is no file
  std::vector<Level> levels_;
  bool after_key_ = false;
};

/// The value on one line.
std::string json_text(const Json& json);

}  // namespace jsrin

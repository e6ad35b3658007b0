#include "io/text.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "jsrin/error.hpp"
#include "model/limits.hpp"

namespace jsrin {
namespace {

constexpr std::size_t kLongestQuote = 60;

std::size_t edit_distance(std::string_view first, std::string_view second) {
  std::vector<std::size_t> row(second.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : first) {
    std::size_t diagonal = row[0]++;
    for (std::size_t column = 1; column < row.size(); ++column) {
      const std::size_t replaced = diagonal + (letter == second[column - 1] ? 0 : 1);
      diagonal = row[column];
      row[column] = std::min({replaced, row[column] + 1, row[column - 1] + 1});
    }
  }
  return row.back();
}

bool is_blank(char letter) {
  return letter == ' ' || (letter >= '\t' && letter <= '\r');
}

/// ASCII, and bytes that are not UTF-8, stay as they are.
std::string normalised(std::string_view text, int options) {
  // Ordering a run of accents takes time in the square of its length.
  constexpr std::size_t kLongestName = 1000;
  const auto is_plain = [](unsigned char byte) { return byte < 0x80; };
  if (text.size() > kLongestName || std::all_of(text.begin(), text.end(), is_plain)) {
    return std::string(text);
  }
  utf8proc_uint8_t* bytes = nullptr;
  const auto size = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                 std::ssize(text), &bytes, static_cast<utf8proc_option_t>(options));
  const std::unique_ptr<void, void (*)(void*)> owner(bytes, std::free);
  return size < 0 ? std::string(text) : std::string(bytes, bytes + size);
}

}  // namespace

std::string Source::message(std::size_t offset, std::string_view cause) const {
  return fmt::format("{}: line {}: {}", name, line(offset), cause);
}

void Source::fail(std::size_t offset, std::string_view cause) const {
  throw InputError(message(offset, cause));
}

std::size_t Source::line(std::size_t offset) const {
  const std::string_view before = text.substr(0, offset);
  return 1 + static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n'));
}

void Source::require_depth(std::size_t offset, std::size_t depth) const {
  if (depth > limits::kNesting) {
    fail(offset, fmt::format("nested deeper than the limit of {}", limits::kNesting));
  }
}

std::string printable(std::string_view text) {
  std::string shown;
  for (std::size_t position = 0; position < text.size(); ++position) {
    const auto byte = static_cast<unsigned char>(text[position]);
    const auto next =
        static_cast<unsigned char>(position + 1 < text.size() ? text[position + 1] : 0);
    if (byte < 0x20 || byte == 0x7F) {
      shown += fmt::format("\\x{:02x}", byte);
    } else if (byte == 0xC2 && next >= 0x80 && next < 0xA0) {
      shown += fmt::format("\\u{:04x}", next);
      ++position;
    } else {
      shown += text[position];
    }
  }
  return shown;
}

std::string in_quotes(std::string_view text) {
  if (text.size() <= kLongestQuote) {
    return fmt::format("\"{}\"", printable(text));
  }
  std::size_t end = kLongestQuote;
  while (end > 0 && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80) {
    --end;  // not inside a character
  }
  return fmt::format("\"{}...\"", printable(text.substr(0, end)));
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string a_few_of(const std::vector<std::string>& names, std::size_t most_shown) {
  std::string text;
  for (std::size_t name = 0; name < std::min(names.size(), most_shown); ++name) {
    text += (name == 0 ? "" : ", ") + names[name];
  }
  return names.size() > most_shown ? fmt::format("{} and {} more", text, names.size() - most_shown)
                                   : text;
}

std::string_view rest_of_line(std::string_view text, std::size_t start) {
  return text.substr(start, text.find('\n', start) - start);
}

std::size_t skip_blanks_and_comments(std::string_view text, std::size_t start) {
  std::size_t position = text.find_first_not_of(" \t\n", start);
  while (position < text.size() && text[position] == '#') {
    position = text.find_first_not_of(" \t\n", text.find('\n', position));
  }
  return std::min(position, text.size());
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(is_blank(text.front()) ? 1 : kNoBreakSpace.size());
  }
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_blank(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') {
      letter = static_cast<char>(letter - 'A' + 'a');
    }
  }
  return lower;
}

std::string composed(std::string_view text) {
  return normalised(text, UTF8PROC_COMPOSE);
}

std::string folded(std::string_view text) {
  return normalised(lower_case(text), UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD);
}

std::string narrowed(std::string_view text) {
  return normalised(text, UTF8PROC_COMPOSE | UTF8PROC_COMPAT);
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) {
    text.remove_prefix(1);
  }
  double value = 0;
  // Not every standard library has from_chars for doubles.
  const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  // Only some versions of fast_float report a number that is too small to tell from 0.
  if (value == 0 && text.find_first_of("123456789") < text.find_first_of("eE")) {
    return std::nullopt;
  }
  return value;
}

NearestName nearest_name(std::string_view name, std::span<const std::string_view> known) {
  const std::string lower = lower_case(name.substr(0, kLongestQuote));
  NearestName nearest{"", SIZE_MAX};
  for (const std::string_view candidate : known) {
    const std::size_t edits = edit_distance(lower, lower_case(candidate.substr(0, kLongestQuote)));
    if (edits < nearest.edits) {
      nearest = {candidate, edits};
    }
  }
  return nearest;
}

}  // namespace jsrin

#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace jsrin {

/// Turns UTF-8, UTF-16, UTF-32 or Windows-1252 into UTF-8 with "\n" line ends and no byte-order
/// mark. Throws InputError for anything else.
std::string decode_text(std::string bytes, std::string_view source);

/// The same for a whole file, which may be in gzip. What has been unpacked must not come here, or
/// the limit on its growth would multiply.
std::string decode_file(std::string bytes, std::string_view source);

/// Decoded text with the name of its file, for messages that point into it.
struct Source {
  std::string_view name;
  std::string_view text;

  /// "NAME: line N: CAUSE" for the line that holds `offset`.
  [[nodiscard]] std::string message(std::size_t offset, std::string_view cause) const;
  /// Throws InputError with that message.
  [[noreturn]] void fail(std::size_t offset, std::string_view cause) const;
  [[nodiscard]] std::size_t line(std::size_t offset) const;

  /// Fails if one more of `things` would pass the limit.
  void require_room(std::size_t offset, std::string_view things, std::size_t count,
                    std::size_t limit) const {
    if (count >= limit) {
      fail(offset, "more " + std::string(things) + " than the limit of " + std::to_string(limit));
    }
  }
  void require_depth(std::size_t offset, std::size_t depth) const;
};

/// Spells out control characters, so that text from a file cannot steer a terminal.
std::string printable(std::string_view text);

/// Text from a file, in quotes and cut to a length that suits a message.
std::string in_quotes(std::string_view text);

/// "1 node" or "12 nodes".
std::string counted(std::size_t count, std::string_view noun);

/// The first few names with commas between, and how many more there are.
std::string a_few_of(const std::vector<std::string>& names, std::size_t most_shown = 8);

std::string_view rest_of_line(std::string_view text, std::size_t start);

/// The position of the next character that is neither white space nor in a comment from "#" to the
/// end of its line; the size of the text if there is none.
std::size_t skip_blanks_and_comments(std::string_view text, std::size_t start);

/// Drops white space, no-break spaces included, from both ends.
std::string_view trim(std::string_view text);

std::string lower_case(std::string_view text);

/// Unicode's NFC: a letter and its accent are one character wherever they can be.
std::string composed(std::string_view text);

/// The same for names that differ only in letter case, in any script, or in how accents are
/// encoded.
std::string folded(std::string_view text);

/// Unicode's NFKC: also with full-width letters and no-break spaces in their ASCII forms.
std::string narrowed(std::string_view text);

/// The whole of `text` as a finite number with a decimal point, whatever the locale.
std::optional<double> parse_number(std::string_view text);

/// The known name that takes the fewest edits to reach from `name`, and that number.
struct NearestName {
  std::string_view name;
  std::size_t edits = 0;
};
NearestName nearest_name(std::string_view name, std::span<const std::string_view> known);

}  // namespace jsrin

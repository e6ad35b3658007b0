#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "io/packed/gzip.hpp"
#include "io/text.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

bool is_ascii(char byte) {
  return static_cast<unsigned char>(byte) < 0x80;
}

void refuse_binary_formats(std::string_view bytes, std::string_view source) {
  struct Signature {
    std::string_view mark;
    std::string_view advice;
    std::size_t offset = 0;
  };
  constexpr auto kSignatures = std::to_array<Signature>({
      {"PK\x03\x04", "a workbook or a zip archive, where text is expected"},
      {"\xD0\xCF\x11\xE0", "an old or encrypted Excel workbook; save it as plain .xlsx or as CSV"},
      {"\x1F\x8B", "compressed with gzip twice; unpack it first"},
      {"1AY&SY", "compressed with bzip2; unpack it, or use gzip", 4},
      {"\xFD\x37zXZ", "compressed with xz; unpack it, or use gzip"},
      {"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it, or use gzip"},
      {"7z\xBC\xAF", "a 7z archive; unpack it, and give one of its files"},
      {"\0ustar"sv, "a tar archive; unpack it, and give one of its files", 256},
      {"{\\rtf", "rich text; save it as plain text"},
      {"%PDF-", "a PDF document; give the table or the graph that it was made from"},
      {"\x89PNG", "a picture; give the table or the graph that it was made from"},
      {"\xFF\xD8\xFF", "a picture; give the table or the graph that it was made from"},
      {"SQLite format 3", "an SQLite database; save its tables as CSV"},
      {"PAR1\x15", "a Parquet table; save it as CSV"},
      {"\x93NUMPY", "a NumPy array; save it as CSV"},
      {"\x80\x04\x95", "a Python pickle; save the graph as GML, or use jsrin.from_networkx"},
      {"\x80\x05\x95", "a Python pickle; save the graph as GML, or use jsrin.from_networkx"},
  });
  for (const auto& [mark, advice, offset] : kSignatures) {
    if (bytes.substr(std::min(offset, bytes.size())).starts_with(mark)) {
      throw InputError(fmt::format("{}: the file is {}", source, advice));
    }
  }
}

/// UTF-16 or UTF-32, told by its mark or else by the zero bytes of ASCII characters.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) {
    return "UTF-32LE";
  }
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) {
    return "UTF-32BE";
  }
  const std::string_view head = bytes.substr(0, 256);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t position = 0; position < head.size(); ++position) {
    zeros[position % 2] += head[position] == '\0' ? 1 : 0;
  }
  const auto mostly_on = [&](std::size_t side) {
    return zeros[side] > head.size() / 8 && zeros[side] > 4 * zeros[1 - side];
  };
  if (bytes.starts_with("\xFF\xFE") || mostly_on(1)) {
    return "UTF-16LE";
  }
  return bytes.starts_with("\xFE\xFF") || mostly_on(0) ? "UTF-16BE" : nullptr;
}

std::string convert_to_utf8(std::string& bytes, const char* encoding, std::string_view source) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError(
        fmt::format("{}: this system cannot decode {}; save the file as UTF-8", source, encoding));
  }
  std::string text;
  std::array<char, 16384> block{};
  char* input = bytes.data();
  std::size_t input_left = bytes.size();
  for (bool advanced = true; advanced && input_left > 0;) {
    char* output = block.data();
    std::size_t output_left = block.size();
    iconv(converter, &input, &input_left, &output, &output_left);
    text.append(block.data(), output);
    advanced = output != block.data();
  }
  iconv_close(converter);
  if (input_left > 0) {
    Source{source, text}.fail(
        text.size(), fmt::format("the text is neither UTF-8 nor {}; save it as UTF-8", encoding));
  }
  return text;
}

/// The length of the UTF-8 sequence that `bytes` starts with, or 0 if it is not one.
std::size_t utf8_sequence(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) {
    return 0;
  }
  std::uint32_t code = lead & (0x7FU >> length);
  for (const char byte : bytes.substr(1, length - 1)) {
    if ((static_cast<unsigned char>(byte) & 0xC0U) != 0x80) {
      return 0;
    }
    code = (code << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr std::array<std::uint32_t, 5> kLeastCode{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return code < kLeastCode[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

/// False for UTF-8. Refuses text that is neither that nor plausible as Windows-1252.
bool is_windows_1252(const Source& source) {
  // Western words have an accent here and there; other alphabets fill whole words with high bytes.
  constexpr std::size_t kLongestWesternRun = 3;
  const std::string_view bytes = source.text;
  std::size_t first_stray = std::string_view::npos;
  std::size_t run = 0;
  bool has_utf8 = false;
  for (std::size_t position = 0; position < bytes.size(); ++position) {
    if (is_ascii(bytes[position])) {
      run = 0;
    } else if (const std::size_t length = utf8_sequence(bytes.substr(position))) {
      has_utf8 = true;
      position += length - 1;
    } else {
      first_stray = std::min(first_stray, position);
      if (++run > kLongestWesternRun) {
        source.fail(position,
                    "the text is in an encoding other than UTF-8, UTF-16 or Windows-1252; "
                    "save it as UTF-8");
      }
    }
  }
  if (has_utf8 && first_stray != std::string_view::npos) {
    source.fail(first_stray, "the text mixes UTF-8 with another encoding; save it as UTF-8");
  }
  return first_stray != std::string_view::npos;
}

/// The 8-bit encoding that an XML declaration names, or empty.
std::string declared_encoding(std::string_view bytes) {
  const std::string_view declaration =
      bytes.substr(0, std::min<std::size_t>(bytes.find("?>"), 200));
  const std::size_t quote = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (!declaration.starts_with("<?xml") || quote == std::string_view::npos) {
    return {};
  }
  const std::string rest = lower_case(declaration.substr(quote + 1));
  const std::string name =
      rest.substr(0, rest.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_"));
  // Files declared as Latin-1 are Windows-1252 in practice, and Unicode has been told already.
  return name.starts_with("utf") || name.ends_with("ascii") || name == "iso-8859-1" ? "" : name;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) {
    return;
  }
  for (std::size_t position = kept; position < text.size(); ++position) {
    if (text[position] != '\r') {
      text[kept++] = text[position];
    } else if (text[position + 1] != '\n') {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

/// Text copied from Markdown may still be in its fence. Those lines stay, empty, so that the others
/// keep their numbers.
void drop_code_fence(std::string& text) {
  constexpr std::string_view kFence = "```";
  if (!text.starts_with(kFence)) {
    return;
  }
  text.erase(0, text.find('\n'));
  if (trim(text).ends_with("\n```")) {
    text.erase(text.rfind(kFence));
  }
}

}  // namespace

std::string decode_text(std::string bytes, std::string_view source) {
  refuse_binary_formats(bytes, source);
  if (const char* encoding = wide_encoding(bytes)) {
    bytes = convert_to_utf8(bytes, encoding, source);
  } else if (const std::string declared = declared_encoding(bytes); !declared.empty()) {
    bytes = convert_to_utf8(bytes, declared.c_str(), source);
  }
  unify_line_ends(bytes);
  // Old DOS tools end a file with Ctrl-Z.
  if (bytes.ends_with('\x1A')) {
    bytes.pop_back();
  }
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    Source{source, bytes}.fail(zero, "there is a zero byte, so this is not a text file");
  }
  if (is_windows_1252({source, bytes})) {
    bytes = convert_to_utf8(bytes, "WINDOWS-1252", source);
  }
  std::size_t marks = 0;
  while (std::string_view(bytes).substr(marks).starts_with(kUtf8Mark)) {
    marks += kUtf8Mark.size();
  }
  bytes.erase(0, marks);
  drop_code_fence(bytes);
  return bytes;
}

std::string decode_file(std::string bytes, std::string_view source) {
  return decode_text(without_gzip(std::move(bytes), source), source);
}

}  // namespace jsrin

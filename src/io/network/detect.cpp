#include <algorithm>

#include "io/json.hpp"
#include "io/network/other_formats.hpp"
#include "io/network/readers.hpp"

namespace jsrin {
namespace {

constexpr std::size_t kSniffedBytes = 65536;

FileFormat json_format(const Source& source) {
  // Our own files say what they are near the top, which saves reading a large one twice.
  if (source.text.substr(0, 200).find("\"jsrin-instance/") != std::string_view::npos &&
      source.text.find("\"format\"") < source.text.find('{', source.text.find('{') + 1)) {
    return FileFormat::instance;
  }
  const bool has_nan = source.text.find("NaN") != std::string_view::npos ||
                       source.text.find("Infinity") != std::string_view::npos;
  const std::string finite = has_nan ? with_finite_numbers(source.text) : "";
  const auto drop = [](const Json&, std::string_view, std::size_t, const Json&) { return true; };
  const Json top = parse_json({source.name, has_nan ? finite : source.text}, drop);
  const auto has_one_of = [&](std::span<const std::string_view> keys) {
    return std::any_of(keys.begin(), keys.end(),
                       [&](std::string_view key) { return top.find(key); });
  };
  constexpr std::array<std::string_view, 3> kOurKeys{"format", "slices", "users"};
  if (has_one_of(kOurKeys)) {
    return FileFormat::instance;
  }
  if (!has_one_of(kNodeLists) || !has_one_of(kLinkLists)) {
    refuse_other_json(source, top);
  }
  return FileFormat::node_link;
}

/// Whether a line starts with `word`, and the next thing in the text is `bracket`.
bool opens_section(std::string_view text, std::string_view word, char bracket) {
  for (std::size_t at = text.find(word); at != std::string_view::npos;
       at = text.find(word, at + 1)) {
    const std::size_t before = text.substr(0, at).find_last_not_of(" \t");
    // GML may have its whole header on one line: Creator "..." graph [
    const bool starts = before == std::string_view::npos || text[before] == '\n' ||
                        (text[before] == '"' && before + 1 < at);
    if (starts && trim(text.substr(at + word.size())).starts_with(bracket)) {
      return true;
    }
  }
  return false;
}

}  // namespace

FileFormat detect_format(const Source& source) {
  const std::string_view head = trim(source.text).substr(0, kSniffedBytes);
  if (head.empty()) {
    source.fail(0, "the file is empty");
  }
  const bool commented = head.starts_with("//") || head.starts_with("/*");
  if (head.starts_with('{') || head.starts_with('[') || (commented && !other_format(head))) {
    return json_format(source);
  }
  if (head.starts_with('<')) {
    return FileFormat::xml;
  }
  if (head.starts_with("?SNDlib") || opens_section(head, "NODES", '(')) {
    return FileFormat::sndlib_text;
  }
  return opens_section(lower_case(head), "graph", '[') ? FileFormat::gml : FileFormat::table;
}

}  // namespace jsrin

#include "io/network/entities.hpp"

#include <utf8proc.h>

#include <array>
#include <charconv>
#include <cstdint>
#include <unordered_map>
#include <utility>

#include "io/text.hpp"

namespace jsrin {
namespace {

/// A line "&NAME;=TEXT" for each of HTML's entities.
constexpr std::string_view kHtmlEntities =
#include "html_entities.inc"
    ;

std::string utf8_of(std::uint32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto length = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
  return {bytes.begin(), bytes.begin() + length};
}

std::unordered_map<std::string_view, std::string> read_html_entities() {
  std::unordered_map<std::string_view, std::string> entities;
  for (std::size_t start = 0; start < kHtmlEntities.size();) {
    const std::string_view line = rest_of_line(kHtmlEntities, start);
    const std::size_t equals = line.find('=');
    entities.emplace(line.substr(0, equals), line.substr(equals + 1));
    start += line.size() + 1;
  }
  return entities;
}

std::string html_entity_text(std::string_view entity) {
  static const auto named = read_html_entities();
  const auto found = named.find(entity);
  return found == named.end() ? entity_text(entity) : found->second;
}

}  // namespace

std::string_view leading_entity(std::string_view text) {
  constexpr std::size_t kLongestEntity = 40;
  if (!text.starts_with('&')) {
    return {};
  }
  const std::size_t end = text.substr(0, kLongestEntity).find_first_of("; &<\"'\n", 1);
  return end != std::string_view::npos && text[end] == ';' ? text.substr(0, end + 1) : "";
}

std::string entity_text(std::string_view entity) {
  std::string_view name = entity.substr(1, entity.size() - 2);
  constexpr std::array<std::pair<std::string_view, const char*>, 5> kNamed{
      {{"amp", "&"}, {"quot", "\""}, {"apos", "'"}, {"lt", "<"}, {"gt", ">"}}};
  for (const auto& [known, text] : kNamed) {
    if (name == known) {
      return text;
    }
  }
  if (!name.starts_with('#')) {
    return {};
  }
  const bool hexadecimal = name.starts_with("#x") || name.starts_with("#X");
  name.remove_prefix(hexadecimal ? 2 : 1);
  std::uint32_t code = 0;
  const char* end = name.data() + name.size();
  const bool read = std::from_chars(name.data(), end, code, hexadecimal ? 16 : 10).ptr == end;
  const bool is_character = code > 0 && code <= 0x10FFFF && (code < 0xD800 || code >= 0xE000);
  return read && is_character ? utf8_of(code) : std::string();
}

std::string without_entities(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::string_view entity = leading_entity(text);
    const std::string character = entity.empty() ? "" : html_entity_text(entity);
    plain += character.empty() ? text.substr(0, 1) : character;
    text.remove_prefix(character.empty() ? 1 : entity.size());
  }
  return plain;
}

}  // namespace jsrin

#include "io/json_fields.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "io/json_writer.hpp"

namespace jsrin {
namespace {

std::string describe_json(const Json& value) {
  switch (value.kind) {
    case Json::Kind::string:
      return "the text " + in_quotes(value.text);
    case Json::Kind::list:
      return "a list";
    case Json::Kind::object:
      return "an object";
    default:
      return json_text(value);
  }
}

}  // namespace

JsonFields::JsonFields(const Source& source, const Json& object, std::string_view place,
                       std::size_t index)
    : source_(&source), object_(&object), place_(place), index_(index) {
  if (object.kind != Json::Kind::object) {
    fail_type(object, "", "an object");
  }
}

void JsonFields::allow(std::span<const std::string_view> keys) const {
  for (const Json& member : object_->items) {
    if (std::find(keys.begin(), keys.end(), std::string_view(member.key)) == keys.end()) {
      fail(member, "",
           fmt::format("unknown key {}; the nearest known key is \"{}\"", in_quotes(member.key),
                       nearest_name(member.key, keys).name));
    }
    if (object_->find(member.key) != &member) {
      fail(member, member.key, "the key is given twice");
    }
  }
}

void JsonFields::refuse_repeated_keys() const {
  std::set<std::string_view> seen;
  for (const Json& member : object_->items) {
    if (!seen.insert(member.key).second) {
      fail(member, member.key, "the key is given twice");
    }
  }
}

void JsonFields::require_format(std::string_view expected) const {
  const Json* format = find("format");
  if (format != nullptr && format->text != expected) {
    fail_type(*format, "format", in_quotes(expected));
  }
}

int JsonFields::format_version(std::string_view name, int newest) const {
  const Json* format = find("format");
  std::vector<std::string> known;
  for (int version = 1; version <= newest; ++version) {
    const std::string text = fmt::format("{}/{}", name, version);
    if (format == nullptr || format->text == text) {
      return version;
    }
    known.push_back(in_quotes(text));
  }
  fail_type(*format, "format", fmt::format("{}", fmt::join(known, " or ")));
}

const Json* JsonFields::find(std::string_view key) const {
  const Json* member = object_->find(key);
  return member == nullptr || member->kind == Json::Kind::null ? nullptr : member;
}

const Json& JsonFields::required(std::string_view key) const {
  const Json* member = find(key);
  if (member == nullptr) {
    fail(*object_, "", fmt::format("\"{}\" is missing", key));
  }
  return *member;
}

std::optional<double> JsonFields::optional_number(std::string_view key) const {
  const Json* member = find(key);
  return member == nullptr ? std::nullopt : std::optional(as_number(*member));
}

std::optional<std::uint64_t> JsonFields::optional_count(std::string_view key) const {
  const Json* member = find(key);
  if (member == nullptr) {
    return std::nullopt;
  }
  const double number = as_number(*member);
  const std::string digits =
      member->kind == Json::Kind::integer ? member->text : fmt::format("{:.0f}", number);
  std::uint64_t count = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), count).ec != std::errc() ||
      number != std::floor(number)) {
    fail_type(*member, key, "a whole number from 0 up");
  }
  return count;
}

bool JsonFields::flag(std::string_view key) const {
  const Json* member = find(key);
  if (member != nullptr && member->kind != Json::Kind::boolean) {
    fail_type(*member, key, "true or false");
  }
  return member != nullptr && member->number != 0;
}

std::string JsonFields::text(std::string_view key) const {
  const Json* member = find(key);
  return member == nullptr ? std::string() : as_id(*member, key);
}

std::string JsonFields::meta() const {
  const Json* member = find("meta");
  return member == nullptr || as_object(*member).empty() ? std::string() : json_text(*member);
}

double JsonFields::as_number(const Json& value) const {
  if (!value.is_number()) {
    fail_type(value, value.key, "a number");
  }
  return value.number;
}

std::string JsonFields::as_id(const Json& value, std::string_view key) const {
  if (value.kind == Json::Kind::real && value.number == std::floor(value.number) &&
      std::abs(value.number) < 1e15) {
    return fmt::format("{:.0f}", value.number);
  }
  if (value.kind != Json::Kind::string && value.kind != Json::Kind::integer) {
    fail_type(value, key, "text or a whole number");
  }
  return value.text;
}

std::vector<std::string> JsonFields::as_ids(const Json& value, std::string_view key) const {
  std::vector<std::string> ids;
  ids.reserve(value.items.size());
  for (const Json& item : as_list(value, key)) {
    ids.push_back(as_id(item, key));
  }
  return ids;
}

const std::vector<Json>& JsonFields::as_list(const Json& value, std::string_view key) const {
  if (value.kind != Json::Kind::list) {
    fail_type(value, key, "a list");
  }
  return value.items;
}

const std::vector<Json>& JsonFields::as_object(const Json& value) const {
  if (value.kind != Json::Kind::object) {
    fail_type(value, value.key, "an object");
  }
  return value.items;
}

std::string JsonFields::name_of(std::string_view key) const {
  std::string place(place_);
  if (index_ != kNoIndex) {
    place += fmt::format("[{}]", index_);
  }
  if (!key.empty()) {
    place += fmt::format("{}{}", place.empty() ? "" : ".", printable(key));
  }
  return place;
}

void JsonFields::fail(const Json& at, std::string_view key, std::string_view cause) const {
  const std::string place = name_of(key);
  source_->fail(at.offset,
                place.empty() ? std::string(cause) : fmt::format("{}: {}", place, cause));
}

void JsonFields::fail_type(const Json& at, std::string_view key, std::string_view wanted) const {
  fail(at, key, fmt::format("expected {}, found {}", wanted, describe_json(at)));
}

}  // namespace jsrin

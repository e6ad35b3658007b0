#include "io/own_names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <optional>

#include "io/json.hpp"
#include "io/json_writer.hpp"

namespace jsrin {
namespace {

constexpr std::string_view kOwnId = "id";

/// A program may have put anything into a `meta`.
Json members_of(const std::string& meta) {
  try {
    return meta.empty() ? Json() : parse_json({"meta", meta});
  } catch (const InputError&) {
    return {};
  }
}

std::optional<Json> meta_member(const std::string& meta, std::string_view key) {
  if (meta.find(key) == std::string::npos) {
    return std::nullopt;
  }
  const Json members = members_of(meta);
  const Json* member = members.find(key);
  return member == nullptr ? std::nullopt : std::optional(*member);
}

void set_meta_member(std::string& meta, std::string_view key, Json value) {
  Json members = members_of(meta);
  members.kind = Json::Kind::object;
  std::erase_if(members.items, [&](const Json& member) { return member.key == key; });
  value.key = key;
  members.items.push_back(std::move(value));
  meta = json_text(members);
}

Json as_json_string(std::string_view text) {
  return {.kind = Json::Kind::string, .text = std::string(text)};
}

/// Empty for what is neither text nor a number.
std::string as_name(const Json& value) {
  if (value.kind == Json::Kind::string) {
    return value.text;
  }
  return value.is_number() ? json_text(value) : "";
}

}  // namespace

std::vector<std::string> own_ids(const Link& link) {
  std::vector<std::string> ids;
  if (const std::optional<Json> member = meta_member(link.meta, kOwnId)) {
    ids.push_back(as_name(*member));
    if (member->kind == Json::Kind::list) {
      std::ranges::transform(member->items, std::back_inserter(ids), as_name);
    }
  }
  std::erase(ids, "");
  return ids;
}

void set_own_ids(Link& link, const std::vector<std::string>& ids) {
  Json list{.kind = Json::Kind::list};
  std::ranges::transform(ids, std::back_inserter(list.items), as_json_string);
  if (!ids.empty()) {
    set_meta_member(link.meta, kOwnId, ids.size() == 1 ? list.items.front() : list);
  }
}

std::string own_id_text(const Link& link) {
  return fmt::format("{}", fmt::join(own_ids(link), " | "));
}

bool has_own_link_ids(const InstanceData& data) {
  return std::ranges::any_of(data.links, [](const Link& link) { return !own_ids(link).empty(); });
}

std::string meta_text(const std::string& meta, std::string_view key) {
  const std::optional<Json> member = meta_member(meta, key);
  return member ? as_name(*member) : "";
}

void set_meta_text(std::string& meta, std::string_view key, std::string_view text) {
  if (!text.empty()) {
    set_meta_member(meta, key, as_json_string(text));
  }
}

std::string title_of(const InstanceData& data) {
  constexpr auto kKindsOfTable = std::to_array<std::string_view>(
      {"links", "link", "edges", "edgelist", "edge_list", "adjacency", "nodes", "sites"});
  return std::ranges::count(kKindsOfTable, lower_case(data.name)) > 0 ? "" : data.name;
}

}  // namespace jsrin

#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// What we look for among a table's columns or a graph's attributes.
namespace jsrin {

enum class ItemKind : std::uint8_t { node, link, slice, user, profile, group, quota, stage };
inline constexpr std::array kItemKinds{ItemKind::node,  ItemKind::link,    ItemKind::slice,
                                       ItemKind::user,  ItemKind::profile, ItemKind::group,
                                       ItemKind::quota, ItemKind::stage};

std::string_view kind_name(ItemKind kind);

// clang-format off
enum class Key : std::uint8_t {
  // Text.
  id, label, from, to, slice, node, paths, speed_prefix, group, site, member, service, amounts,
  sst, sd,
  // Text that only a timeline reads.
  time, date, start, end, duration, link, up,
  // Figures and flags.
  capacity, delay, energy, activation, cloud, lat, lon, x, y, junction, latency, directed, length,
  raw_speed, speed, rate, max_delay, work, weight, factor, min_share, max_share, servers, always_on,
  duplex, full_power, pue, downlink, unit_work, output, order, cell, fibre, wireless, router_power,
  // One kind, such as memory. Unlike any other key, it may have several columns.
  amount,
};
// clang-format on
inline constexpr std::size_t kKeyCount = static_cast<std::size_t>(Key::amount) + 1;

inline bool is_figure(Key key) {
  return key >= Key::capacity;
}

inline bool is_share(Key key) {
  return key == Key::min_share || key == Key::max_share;
}

/// Whether it says when a row holds.
inline bool is_time(Key key) {
  return key >= Key::time && key <= Key::end;
}

/// Whether it means nothing in a table of nodes, links or users that is read for one moment.
inline bool needs_timeline(ItemKind kind, Key key) {
  return kind < ItemKind::group && ((key >= Key::time && key <= Key::up) || key == Key::factor);
}

/// What has a name read, beside a map that gives it. Files had these names before we knew them, and
/// must give the same instance until the user asks.
enum class Request : std::uint8_t {
  none,
  any_sharing,
  local_sharing,
  duplex,
  full_power,
  map,
  radio,
  link_sleep,
  router_sleep,
  kept_ids,
  chains,
  services,
  round_trip,
  targets
};

inline bool is_for_chains(Request request) {
  return request >= Request::chains;
}

/// A name for a key. Where a file has several for one key, the earliest in the list wins.
struct Spelling {
  std::string_view name;
  Key key;
  /// Other programs use the name for this, but a file may mean something else by it. So the import
  /// says that it took it, and passes it over if its values do not suit the key.
  bool guessed = false;
  Request needs = Request::none;
};
using Spellings = std::span<const Spelling>;

/// It is in no list, since the names of the kinds come with each import.
inline constexpr Spelling kAmountSpelling{"amount", Key::amount, false, Request::chains};

Spellings spellings_of(ItemKind kind);

/// Lower case, without spaces or punctuation: "Max Delay" and "max_delay" come out the same.
std::string plain_name(std::string_view name);

/// Its runs of letters in lower case: "SpotPrice_EUR" has "spot", "price" and "eur".
std::vector<std::string> words_of(std::string_view name);
bool has_word(std::string_view name, std::initializer_list<std::string_view> wanted);

/// Null if `name` is none of the kind's.
const Spelling* find_spelling(ItemKind kind, std::string_view name);

/// What our messages call one of the kind's keys.
std::string_view key_name(ItemKind kind, Key key);

/// Whether graphs use the name for an id, a drawing or their own records, and never for a figure.
bool is_bookkeeping(std::string_view name);

}  // namespace jsrin

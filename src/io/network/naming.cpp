#include "io/network/naming.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

#include "io/text.hpp"
#include "io/times/written_time.hpp"
#include "io/units.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

/// As in "start_min", "time_utc" or "hour". Elsewhere such a last word is no unit: see "rate_min".
ColumnName time_with_unit(ItemKind kind, std::string_view written) {
  const std::size_t last = written.find_last_of("_ -");
  const std::string unit(written.substr(last + 1));
  const Spelling* spelling = find_spelling(kind, written.substr(0, last));
  const bool fits =
      spelling != nullptr && (is_time(spelling->key) || spelling->key == Key::duration);
  return fits && (seconds_in(unit) || lower_case(unit) == "utc") ? ColumnName{spelling, unit}
                                                                 : ColumnName();
}

bool has_amounts(ItemKind kind) {
  return kind == ItemKind::node || kind == ItemKind::user || kind == ItemKind::stage;
}

/// As in "Busy Hour DL (Mbps)", but not in "DL PRB (%)".
ColumnName direction_of_traffic(std::string_view written) {
  const bool up = has_word(written, {"ul", "uplink", "upload", "upstream"});
  const bool down = has_word(written, {"dl", "downlink", "download", "downstream"});
  const NameAndUnit parts = split_off_unit(written);
  const bool is_rate = parts.unit.empty()
                           ? words_of(written).size() == 1 ||
                                 has_word(written, {"rate", "traffic", "demand", "throughput"})
                           : unit_factor(parts.unit, "bit/s").has_value();
  return up != down && is_rate
             ? ColumnName{find_spelling(ItemKind::user, up ? "uplink" : "downlink"), parts.unit}
             : ColumnName();
}

std::string mappable_keys(ItemKind kind) {
  std::vector<std::string_view> names;
  for (const Spelling& spelling : spellings_of(kind)) {
    const Key key = spelling.key;
    const bool zoo_only = key == Key::junction || key == Key::raw_speed || key == Key::speed ||
                          key == Key::speed_prefix;
    if (!zoo_only && (kind == ItemKind::profile || !needs_timeline(kind, key)) &&
        spelling.name == key_name(kind, key)) {
      names.push_back(spelling.name);
    }
  }
  if (kind == ItemKind::link) {
    names.emplace_back("id");
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

}  // namespace

std::string map_option(ItemKind kind, std::string_view key, std::string_view name) {
  std::string argument = fmt::format("{}.{}=", kind_name(kind), key);
  bool needs_quotes = false;
  for (const char letter : printable(name)) {
    needs_quotes =
        needs_quotes || (letter != '_' && std::isalnum(static_cast<unsigned char>(letter)) == 0);
    argument += letter == '\'' ? std::string(R"('\'')") : std::string(1, letter);
  }
  return needs_quotes ? fmt::format("--map '{}'", argument) : "--map " + argument;
}

Naming::Naming(const std::map<std::string, std::string>& map,
               const std::vector<std::string>& amounts) {
  for (const std::string& name : amounts) {
    const Spelling* ours = find_spelling(ItemKind::node, name);
    if (plain_name(name).empty() || (ours != nullptr && !ours->guessed)) {
      throw InputError(
          "kind: expected the name of something that nodes have beside their capacity, such as "
          "storage, found " +
          in_quotes(name));
    }
    amounts_.add(trim(name));
  }
  if (!amounts.empty()) {
    ask(Request::chains);
  }
  for (const auto& [place, name] : map) {
    add(place, std::string(trim(name)));
  }
}

void Naming::add(const std::string& place, const std::string& name) {
  const std::size_t dot = place.find('.');
  const std::string word = plain_name(place.substr(0, dot));
  const auto* kind = std::find_if(kItemKinds.begin(), kItemKinds.end(), [&](ItemKind known) {
    return kind_name(known) == (word == "edge" ? "link" : word);
  });
  if (dot == std::string::npos || kind == kItemKinds.end() || *kind == ItemKind::group) {
    throw InputError(
        "map: expected node.KEY, link.KEY, slice.KEY, user.KEY, stage.KEY, quota.KEY or "
        "profile.KEY, found " +
        in_quotes(place));
  }
  const std::string key = place.substr(dot + 1);
  std::string amount = has_amounts(*kind) ? amounts_.of_column(key) : "";
  if (has_amounts(*kind) && amount.empty()) {
    amount = KindNames::usual().of_column(key);
  }
  const Spelling* spelling = amount.empty() ? find_spelling(*kind, key) : &kAmountSpelling;
  if (spelling == nullptr) {
    throw InputError(fmt::format("map: a {} has no key {}; its keys are {}", kind_name(*kind),
                                 in_quotes(key), mappable_keys(*kind)));
  }
  for (const Entry& earlier : entries_) {
    const bool same_name = !name.empty() && earlier.name == name;
    const bool same_key = earlier.spelling->key == spelling->key && earlier.amount == amount;
    if (earlier.kind == *kind && (same_key || same_name)) {
      throw InputError(fmt::format("map: {} is given twice", in_quotes(same_name ? name : place)));
    }
  }
  entries_.push_back({*kind, spelling, name, false, amount.empty() ? "" : amounts_.add(amount)});
  if (spelling->key == Key::full_power && !name.empty()) {
    ask(Request::full_power);
  }
  if ((is_for_chains(spelling->needs) || spelling->needs == Request::kept_ids) && !name.empty()) {
    ask(spelling->needs);
  }
}

void Naming::prefer_amount(const std::string& name) {
  const std::string before = amounts_.add(name);
  amounts_.rename(before, name);
  for (Entry& entry : entries_) {
    entry.amount = entry.amount == before ? name : entry.amount;
  }
}

void Naming::ask(Request request) {
  asked_.insert(request);
  if (is_for_chains(request)) {
    asked_.insert(Request::chains);
    for (const std::string& name : KindNames::usual().all()) {
      amounts_.add(name);
    }
  }
}

Naming Naming::with_times() const {
  Naming naming = *this;
  naming.read_times(true);
  return naming;
}

bool Naming::adopt(ItemKind kind, std::string_view key, const std::string& name) {
  const Spelling* spelling = find_spelling(kind, key);
  const bool is_free = std::none_of(entries_.begin(), entries_.end(), [&](const Entry& entry) {
    return entry.kind == kind && entry.spelling->key == spelling->key;
  });
  if (is_free) {
    entries_.push_back({kind, spelling, name, true});
  }
  return is_free;
}

void Naming::refuse_keys_of(Request request, std::string_view option) const {
  for (const Entry& entry : entries_) {
    if (entry.spelling->needs == request && !entry.name.empty()) {
      throw InputError(fmt::format("map: {}.{} is read only with {}", kind_name(entry.kind),
                                   entry.spelling->name, option));
    }
  }
}

bool Naming::is_mapped(ItemKind kind, Key key) const {
  return std::ranges::any_of(entries_, [&](const Entry& entry) {
    return entry.kind == kind && entry.spelling->key == key;
  });
}

bool Naming::is_switched_off(ItemKind kind, Key key) const {
  return std::any_of(entries_.begin(), entries_.end(), [&](const Entry& entry) {
    return entry.kind == kind && entry.spelling->key == key && entry.name.empty();
  });
}

ColumnName Naming::read(ItemKind kind, std::string_view written) const {
  for (const Entry& entry : entries_) {
    if (entry.kind == kind && !entry.name.empty() && !is_hidden(kind, entry.spelling->key)) {
      if (is_called(written, entry.name)) {
        std::string unit = mapped_unit(entry.spelling->key, written, entry.name);
        if (unit.empty() && !entry.amount.empty()) {
          unit = unit_of_kind_column(written);
        }
        return {entry.spelling, unit, written == entry.name ? 0U : 1U, true, entry.amount};
      }
    }
  }
  const ColumnName name = read_by_spelling(kind, written);
  if (is_asked(Request::chains) && (name.spelling == nullptr || name.is_guess())) {
    if (ColumnName amount = read_as_amount(kind, written, amounts_); amount.spelling != nullptr) {
      return amount;
    }
  }
  return name.spelling != nullptr && is_asked(name.spelling->needs) ? name : ColumnName();
}

const Spelling* Naming::unasked(ItemKind kind, std::string_view written) const {
  if (read(kind, written).spelling != nullptr) {
    return nullptr;
  }
  const Spelling* spelling = read_by_spelling(kind, written).spelling;
  return spelling != nullptr ? spelling
                             : read_as_amount(kind, written, KindNames::usual()).spelling;
}

ColumnName Naming::read_as_amount(ItemKind kind, std::string_view written,
                                  const KindNames& among) const {
  const std::string amount = has_amounts(kind) ? among.of_column(written) : "";
  const auto settles_it = [&](const Entry& entry) {
    return entry.kind == kind && entry.amount == amount;
  };
  if (amount.empty() || std::ranges::any_of(entries_, settles_it)) {
    return {};
  }
  return {.spelling = &kAmountSpelling, .unit = unit_of_kind_column(written), .amount = amount};
}

ColumnName Naming::read_by_spelling(ItemKind kind, std::string_view written) const {
  // Spellings ignore punctuation, which this one unit is.
  ColumnName name{find_spelling(kind, written),
                  written.find('%') == std::string_view::npos ? "" : "%"};
  if (name.spelling == nullptr) {
    const NameAndUnit parts = split_off_unit(written);
    name = {find_spelling(kind, parts.stem), is_percent_word(parts.unit) ? "%" : parts.unit};
  }
  if (name.spelling == nullptr && kind == ItemKind::user && is_asked(Request::round_trip)) {
    name = direction_of_traffic(written);
  }
  if (reads_times_ && (name.spelling == nullptr || seconds_in(name.spelling->name))) {
    const ColumnName timed = time_with_unit(kind, written);
    name = timed.spelling != nullptr ? timed : name;
  }
  if (name.spelling == nullptr || is_switched_off(kind, name.spelling->key) ||
      is_hidden(kind, name.spelling->key)) {
    return {};
  }
  // "Guaranteed (Mbit/s)" is an amount, and no share.
  if (is_share(name.spelling->key) && is_unit(name.unit) &&
      (kind == ItemKind::quota || name.spelling->needs != Request::none)) {
    return {};
  }
  // After the mapped names come ours in their order, each before itself with a unit.
  const auto position = static_cast<std::size_t>(name.spelling - spellings_of(kind).data());
  name.rank = 2 * (1 + position) + (name.unit.empty() ? 0 : 1);
  if (name.unit.empty() && name.spelling->name.ends_with("km")) {
    name.unit = "km";
  }
  if (name.spelling->name.starts_with("hour") && !seconds_in(name.unit)) {
    name.unit = "h";
  }
  return name;
}

const Spelling* Naming::mistyped(ItemKind kind, std::string_view written) const {
  // Short names are an edit or two from everyday words, as "rate" is from "date" and "state".
  constexpr std::size_t kLongName = 7;
  const std::string plain = plain_name(written.substr(0, written.find_first_of("([")));
  for (const Spelling& spelling : spellings_of(kind)) {
    // "Rate" and "item" are no slips for "date" and "time".
    const bool is_everyday = needs_timeline(kind, spelling.key) && spelling.key != Key::start;
    // An operator's other names are everyday words too, and "minimum" is no slip for "maximum".
    // Nor is "device" one for "service".
    const bool is_sought = (spelling.needs == Request::none && kind < ItemKind::quota) ||
                           (is_asked(spelling.needs) && !is_for_chains(spelling.needs) &&
                            spelling.name == key_name(kind, spelling.key));
    if (spelling.guessed || is_everyday || !is_sought || is_switched_off(kind, spelling.key) ||
        is_hidden(kind, spelling.key)) {
      continue;
    }
    const std::string known = plain_name(spelling.name);
    const std::string_view candidate = known;
    const std::size_t edits = nearest_name(plain, {&candidate, 1}).edits;
    const bool shuffled =
        std::is_permutation(known.begin(), known.end(), plain.begin(), plain.end());
    const bool letter_lost = edits == 1 && plain.size() < known.size() && known.size() > 4;
    const bool plural = plain == known + "s" && known.size() > 2;
    // As in "rate in Mb", with a unit that we cannot read.
    const bool extended =
        plain.starts_with(known) && (spelling.key == Key::rate || spelling.key == Key::capacity ||
                                     spelling.key == Key::max_delay);
    if (letter_lost || plural || extended ||
        (edits <= 2 && (known.size() >= kLongName || shuffled))) {
      return &spelling;
    }
  }
  return nullptr;
}

void Naming::found(ItemKind kind, std::string_view written) {
  for (Entry& entry : entries_) {
    entry.found = entry.found || (entry.kind == kind && is_called(written, entry.name));
  }
  if (!entries_.empty()) {
    found_[static_cast<std::size_t>(kind)].push_back(in_quotes(written));
  }
}

void Naming::require_all_found() const {
  for (const Entry& entry : entries_) {
    if (entry.found || entry.name.empty()) {
      continue;
    }
    const std::vector<std::string>& names = found_[static_cast<std::size_t>(entry.kind)];
    throw InputError(fmt::format(
        "map: {0}.{1}: no {0} has a column or attribute {2}{3}", kind_name(entry.kind),
        entry.amount.empty() ? entry.spelling->name : entry.amount, in_quotes(entry.name),
        names.empty() ? "" : "; they have " + a_few_of(names, kMostColumnsShown)));
  }
}

}  // namespace jsrin

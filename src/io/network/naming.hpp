#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "io/network/keys.hpp"
#include "io/network/kind_names.hpp"
#include "io/network/units_in_names.hpp"

namespace jsrin {

/// In a list of the columns or keys that a file has.
inline constexpr std::size_t kMostColumnsShown = 30;

/// What the name of a column or an attribute says, such as "Rate (Mbit/s)" or "capacity_gbps".
struct ColumnName {
  const Spelling* spelling = nullptr;  ///< null if it names none of the keys
  std::string unit;
  std::size_t rank = 0;  ///< of two names for one key, the lower wins
  bool mapped = false;   ///< the user said what it is
  std::string amount;    ///< for Key::amount: its kind

  [[nodiscard]] bool is_guess() const {
    return spelling != nullptr && spelling->guessed && !mapped;
  }
  [[nodiscard]] bool names(Key key) const { return spelling != nullptr && spelling->key == key; }
  /// A price or carbon. Unlike a mere factor on energy, it has no value that changes nothing.
  [[nodiscard]] bool is_price() const {
    return names(Key::factor) &&
           (spelling->name == "price" || spelling->name.starts_with("carbon"));
  }
};

/// As in "--map user.time=seen", with the quotes that a shell needs.
std::string map_option(ItemKind kind, std::string_view key, std::string_view name);

/// The one set of rules for the names in tables and graphs: the user's map, then our spellings.
class Naming {
 public:
  Naming() = default;
  /// From "KIND.KEY" to the name in the file. Throws InputError for an unknown kind or key.
  /// KEY may be one of the `amounts`, which are the kinds that the user has named.
  explicit Naming(const std::map<std::string, std::string>& map,
                  const std::vector<std::string>& amounts = {});

  /// Without this, the keys that only a timeline reads are unknown names.
  void read_times(bool wanted) { reads_times_ = wanted; }
  [[nodiscard]] bool reads_times() const { return reads_times_; }
  [[nodiscard]] Naming with_times() const;

  /// From now on, the names that need this request are known.
  void ask(Request request);
  /// Likewise for a kind, such as "storage". Returns the name under which it is known.
  std::string ask_for_amount(std::string_view name) { return amounts_.add(name); }
  /// The same for a name that others must give way to, since an instance or a preset uses it.
  void prefer_amount(const std::string& name);
  [[nodiscard]] const KindNames& amounts() const { return amounts_; }
  [[nodiscard]] bool is_asked(Request request) const { return asked_.contains(request); }
  /// For a name that is unknown only because nothing has asked for it: what it would be.
  [[nodiscard]] const Spelling* unasked(ItemKind kind, std::string_view written) const;

  /// Takes a name for a key as if the user's map said so. False if that map has the key already.
  bool adopt(ItemKind kind, std::string_view key, const std::string& name);
  /// Refuses a map that names a column for a key of this request, which `option` would make.
  void refuse_keys_of(Request request, std::string_view option) const;
  /// Whether the map says what this key is, or that nothing is.
  [[nodiscard]] bool is_mapped(ItemKind kind, Key key) const;
  /// Whether the map says that nothing is this key.
  [[nodiscard]] bool is_switched_off(ItemKind kind, Key key) const;

  [[nodiscard]] ColumnName read(ItemKind kind, std::string_view written) const;

  /// The known name that `written` is likely a slip for, if any.
  [[nodiscard]] const Spelling* mistyped(ItemKind kind, std::string_view written) const;

  /// Tells that a file has this name. After the last file, require_all_found() refuses a map that
  /// names something else.
  void found(ItemKind kind, std::string_view written);
  void require_all_found() const;

 private:
  struct Entry {
    ItemKind kind;
    const Spelling* spelling;
    std::string name;  ///< empty if nothing in the file is this key
    bool found = false;
    std::string amount;
  };

  void add(const std::string& place, const std::string& name);
  [[nodiscard]] ColumnName read_by_spelling(ItemKind kind, std::string_view written) const;
  [[nodiscard]] ColumnName read_as_amount(ItemKind kind, std::string_view written,
                                          const KindNames& among) const;
  [[nodiscard]] bool is_hidden(ItemKind kind, Key key) const {
    const bool is_own_id = key == Key::link && is_asked(Request::kept_ids);
    return !reads_times_ && needs_timeline(kind, key) && !is_own_id;
  }

  std::vector<Entry> entries_;
  std::array<std::vector<std::string>, kItemKinds.size()> found_;  ///< in quotes
  std::set<Request> asked_{Request::none};
  KindNames amounts_;
  bool reads_times_ = false;
};

/// Has times read for as long as it lives.
class ReadingTimes {
 public:
  explicit ReadingTimes(Naming& naming) : naming_(naming) { naming_.read_times(true); }
  ~ReadingTimes() { naming_.read_times(false); }
  ReadingTimes(const ReadingTimes&) = delete;
  ReadingTimes& operator=(const ReadingTimes&) = delete;

 private:
  Naming& naming_;
};

}  // namespace jsrin

#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/json.hpp"

namespace jsrin {

/// Typed access to one object of a file in one of our formats. Null counts as absent. Every
/// failure is an InputError with the file, the line, the place (`users[3].rate`) and the cause.
class JsonFields {
 public:
  static constexpr std::size_t kNoIndex = SIZE_MAX;

  /// `place` and `index` name the object; both are absent for the top one.
  JsonFields(const Source& source, const Json& object, std::string_view place = {},
             std::size_t index = kNoIndex);

  /// Refuses a repeated key, and an unknown one by naming the nearest known.
  void allow(std::span<const std::string_view> keys) const;
  void allow(std::initializer_list<std::string_view> keys) const {
    allow(std::span(keys.begin(), keys.size()));
  }

  /// For an object that may hold any keys.
  void refuse_repeated_keys() const;

  /// Refuses a `format` other than `expected`; the key may be left out.
  void require_format(std::string_view expected) const;
  /// The same for a format with versions from 1 to `newest`. Returns the one stated, or else 1.
  [[nodiscard]] int format_version(std::string_view name, int newest) const;

  [[nodiscard]] const Json* find(std::string_view key) const;
  [[nodiscard]] const Json& required(std::string_view key) const;

  [[nodiscard]] double number(std::string_view key) const { return as_number(required(key)); }
  [[nodiscard]] std::optional<double> optional_number(std::string_view key) const;
  [[nodiscard]] std::optional<std::uint64_t> optional_count(std::string_view key) const;
  [[nodiscard]] bool flag(std::string_view key) const;
  /// A string, or a whole number as its digits. text() is empty when the key is absent.
  [[nodiscard]] std::string id(std::string_view key) const { return as_id(required(key), key); }
  [[nodiscard]] std::string text(std::string_view key) const;
  /// The `meta` object as JSON text, or empty.
  [[nodiscard]] std::string meta() const;

  [[nodiscard]] double as_number(const Json& value) const;
  [[nodiscard]] std::string as_id(const Json& value, std::string_view key) const;
  [[nodiscard]] std::vector<std::string> as_ids(const Json& value, std::string_view key) const;
  [[nodiscard]] const std::vector<Json>& as_list(const Json& value, std::string_view key) const;
  [[nodiscard]] const std::vector<Json>& as_object(const Json& value) const;

  [[nodiscard]] const Source& source() const { return *source_; }
  /// A member's place in messages, such as `users[3].rate`; the object's own for an empty key.
  [[nodiscard]] std::string name_of(std::string_view key) const;
  [[noreturn]] void fail(const Json& at, std::string_view key, std::string_view cause) const;

 private:
  [[noreturn]] void fail_type(const Json& at, std::string_view key, std::string_view wanted) const;

  const Source* source_;
  const Json* object_;
  std::string_view place_;
  std::size_t index_;
};

}  // namespace jsrin

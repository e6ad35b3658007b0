#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text.hpp"
#include "jsrin/error.hpp"

namespace jsrin {

/// A JSON value that knows where in its file it stands.
struct Json {
  enum class Kind : std::uint8_t { null, boolean, integer, real, string, list, object };

  Kind kind = Kind::null;
  std::size_t offset = 0;
  std::string key;          ///< of a member of an object
  std::string text;         ///< a string, or the digits of an integer
  double number = 0;        ///< a number, or 1 for true
  std::vector<Json> items;  ///< of a list or an object

  [[nodiscard]] bool is_number() const { return kind == Kind::integer || kind == Kind::real; }
  /// The member with this key, or null.
  [[nodiscard]] const Json* find(std::string_view name) const;
};

/// Is offered each item of a list in the top object as soon as it is read, with the part of that
/// object read so far. Returning true drops the item, so a million users never stand in one tree.
using JsonItemReader = std::function<bool(const Json& top, std::string_view list, std::size_t index,
                                          const Json& item)>;

/// The text is no JSON at all, as against JSON that holds the wrong things.
class JsonSyntaxError : public InputError {
 public:
  using InputError::InputError;
};

/// Throws InputError with the line and the cause.
Json parse_json(const Source& source, const JsonItemReader& read_item = {});

}  // namespace jsrin

#include "io/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>
#include <utility>

#include "model/limits.hpp"

namespace jsrin {
namespace {

/// Lets the tree builder see how far the parser has read, which its events do not tell.
struct WatchedIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char** position;

  reference operator*() const { return **position; }
  WatchedIterator& operator++() {
    ++*position;
    return *this;
  }
  WatchedIterator& operator--() {
    --*position;
    return *this;
  }
  bool operator==(const WatchedIterator& other) const { return *position == *other.position; }
};

/// What the parser says, without its error number and its own count of lines.
std::string syntax_cause(std::string_view what, std::string_view rest) {
  if (rest.starts_with("NaN") || rest.starts_with("Infinity") || rest.starts_with("-Infinity")) {
    return "numbers must be finite; JSON has no NaN or Infinity";
  }
  const std::size_t dash = what.find(" - ");
  const std::size_t start = dash != std::string_view::npos ? dash + 3 : what.find("] ") + 2;
  std::string cause(what.substr(start, what.find("; last read") - start).substr(0, 120));
  if (cause.starts_with("number overflow")) {
    return "the number is too large to be finite";
  }
  return fmt::format("{}{}", cause, rest.empty() ? "" : " at " + in_quotes(rest_of_line(rest, 0)));
}

/// Receives the parser's events. The method names are nlohmann's SAX interface.
class TreeBuilder {
 public:
  TreeBuilder(const Source& source, const JsonItemReader& read_item)
      : source_(source), read_item_(read_item), cursor_(source.text.data()) {}

  Json parse() && {
    const char* end = source_.text.data() + source_.text.size();
    nlohmann::json::sax_parse(WatchedIterator{&cursor_}, WatchedIterator{&end}, this);
    return std::move(root_);
  }

  bool null() { return scalar(Json::Kind::null, 0); }
  bool boolean(bool value) { return scalar(Json::Kind::boolean, value ? 1 : 0); }
  bool number_integer(std::int64_t value) { return integer(value); }
  bool number_unsigned(std::uint64_t value) { return integer(value); }
  bool number_float(double value, const std::string& digits) {
    const bool whole = digits.find_first_not_of("-0123456789") == std::string::npos;
    return whole ? scalar(Json::Kind::integer, value, digits) : scalar(Json::Kind::real, value);
  }
  bool string(const std::string& text) { return scalar(Json::Kind::string, 0, text); }
  static bool binary(const nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Json::Kind::object); }
  bool start_array(std::size_t /*size*/) { return open(Json::Kind::list); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }
  bool key(const std::string& name) {
    open_.back()->items.emplace_back().key = name;
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const std::exception& error) {
    const bool cut_short =
        std::string_view(error.what()).find("unexpected end of input") != std::string_view::npos;
    std::size_t at = cut_short ? source_.text.size() : offset();
    while (!cut_short && at > 0 && (source_.text[at] & 0xC0) == 0x80) {
      --at;  // not inside a character
    }
    throw JsonSyntaxError(
        source_.message(at, "broken JSON: " + syntax_cause(error.what(), source_.text.substr(at))));
  }

 private:
  /// Of the last character read.
  [[nodiscard]] std::size_t offset() const {
    return std::max<std::size_t>(1, static_cast<std::size_t>(cursor_ - source_.text.data())) - 1;
  }

  Json& begin_value(Json::Kind kind) {
    source_.require_room(offset(), "values", held_++, limits::kValues);
    Json* value = &root_;
    if (!open_.empty()) {
      Json& parent = *open_.back();
      value = parent.kind == Json::Kind::list ? &parent.items.emplace_back() : &parent.items.back();
    }
    value->kind = kind;
    value->offset = offset();
    return *value;
  }

  bool end_value() {
    const bool in_top_list =
        open_.size() == 2 && root_.kind == Json::Kind::object && open_[1]->kind == Json::Kind::list;
    if (open_.size() == 1) {
      index_ = 0;
    } else if (in_top_list && read_item_ &&
               read_item_(root_, open_[1]->key, index_++, open_[1]->items.back())) {
      spare_ = std::move(open_[1]->items.back().items);
      spare_.clear();
      open_[1]->items.pop_back();
      held_ = held_before_item_;
    }
    if (open_.size() <= 2) {
      held_before_item_ = held_;
    }
    return true;
  }

  bool scalar(Json::Kind kind, double number, std::string_view text = {}) {
    Json& value = begin_value(kind);
    value.number = number;
    value.text = text;
    return end_value();
  }

  template <class Integer>
  bool integer(Integer value) {
    return scalar(Json::Kind::integer, static_cast<double>(value), std::to_string(value));
  }

  bool open(Json::Kind kind) {
    source_.require_depth(offset(), open_.size() + 1);
    open_.push_back(&begin_value(kind));
    open_.back()->items.swap(spare_);
    return true;
  }

  bool close() {
    open_.pop_back();
    return end_value();
  }

  const Source& source_;
  const JsonItemReader& read_item_;
  const char* cursor_;
  Json root_;
  std::vector<Json*> open_;
  std::vector<Json> spare_;  ///< the last dropped item's storage, for the next one
  std::size_t index_ = 0;
  std::size_t held_ = 0;
  std::size_t held_before_item_ = 0;
};

}  // namespace

const Json* Json::find(std::string_view name) const {
  const auto found =
      std::find_if(items.begin(), items.end(), [&](const Json& item) { return item.key == name; });
  return found == items.end() ? nullptr : &*found;
}

Json parse_json(const Source& source, const JsonItemReader& read_item) {
  if (trim(source.text).empty()) {
    source.fail(0, "the file is empty");
  }
  return TreeBuilder(source, read_item).parse();
}

}  // namespace jsrin

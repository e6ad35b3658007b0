#include "io/json_writer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <iterator>
#include <utility>

#include "io/files.hpp"

namespace jsrin {

void JsonWriter::open(char opener, char closer, Layout layout) {
  separate();
  block_.push_back(opener);
  levels_.push_back({closer, layout});
}

void JsonWriter::close() {
  const Level level = levels_.back();
  levels_.pop_back();
  if (level.layout == Layout::line_each && !level.empty) {
    new_line();
  }
  block_.push_back(level.closer);
}

void JsonWriter::separate() {
  if (std::exchange(after_key_, false) || levels_.empty()) {
    return;
  }
  constexpr std::size_t kBlockBytes = 1U << 18U;
  if (block_.size() > kBlockBytes) {
    pass_on_block();
  }
  const bool first = std::exchange(levels_.back().empty, false);
  if (!first) {
    block_.push_back(',');
  }
  if (levels_.back().layout == Layout::line_each) {
    new_line();
  } else if (!first) {
    block_.push_back(' ');
  }
}

void JsonWriter::new_line() {
  block_.push_back('\n');
  std::fill_n(std::back_inserter(block_), levels_.size(), ' ');
}

void JsonWriter::pass_on_block() {
  const std::string_view block(block_.data(), block_.size());
  if (file_ != nullptr) {
    file_->write(block);
  } else {
    text_ += block;
  }
  block_.clear();
}

JsonWriter& JsonWriter::key(std::string_view name) {
  string(name);
  block_.push_back(':');
  block_.push_back(' ');
  after_key_ = true;
  return *this;
}

void JsonWriter::string(std::string_view text) {
  separate();
  block_.push_back('"');
  for (const char letter : text) {
    if (static_cast<unsigned char>(letter) < 0x20) {
      put(fmt::format("\\u{:04x}", static_cast<int>(letter)));
      continue;
    }
    if (letter == '"' || letter == '\\') {
      block_.push_back('\\');
    }
    block_.push_back(letter);
  }
  block_.push_back('"');
}

void JsonWriter::strings(const std::vector<std::string>& texts) {
  open_list();
  for (const std::string& text : texts) {
    string(text);
  }
  close();
}

void JsonWriter::number(std::optional<double> value) {
  if (!value || !std::isfinite(*value)) {
    raw("null");
    return;
  }
  std::array<char, 32> digits{};
  // Whole numbers are spelled out, since 100000 reads better than the shorter 1e+05.
  const bool whole = std::abs(*value) < 1e15 && *value == std::floor(*value);
  char* end =
      whole ? std::to_chars(digits.begin(), digits.end(), static_cast<std::int64_t>(*value)).ptr
            : std::to_chars(digits.begin(), digits.end(), *value).ptr;
  raw({digits.data(), end});
}

void JsonWriter::count(std::uint64_t value) {
  raw(std::to_string(value));
}

void JsonWriter::raw(std::string_view json) {
  separate();
  put(json);
}

void JsonWriter::value(const Json& json) {
  switch (json.kind) {
    case Json::Kind::null:
      return raw("null");
    case Json::Kind::boolean:
      return boolean(json.number != 0);
    case Json::Kind::integer:
      return raw(json.text);
    case Json::Kind::real:
      return number(json.number);
    case Json::Kind::string:
      return string(json.text);
    case Json::Kind::list:
      open_list();
      for (const Json& item : json.items) {
        value(item);
      }
      return close();
    case Json::Kind::object:
      open_object();
      for (const Json& member : json.items) {
        key(member.key).value(member);
      }
      return close();
  }
}

std::string JsonWriter::finish() {
  block_.push_back('\n');
  pass_on_block();
  if (file_ != nullptr) {
    file_->commit();
  }
  return std::move(text_);
}

std::string json_text(const Json& json) {
  JsonWriter writer;
  writer.value(json);
  std::string text = writer.finish();
  text.pop_back();
  return text;
}

}  // namespace jsrin

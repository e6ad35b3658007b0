#include "io/network/numbers.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "io/text.hpp"

namespace jsrin {
namespace {

bool starts_with_digit(std::string_view text) {
  return !text.empty() && text.front() >= '0' && text.front() <= '9';
}

/// One to three digits, and then groups of exactly three.
bool groups_thousands(std::string_view digits, char separator) {
  if (digits.starts_with('-') || digits.starts_with('+')) {
    digits.remove_prefix(1);
  }
  if (digits.size() < 5 || digits.size() % 4 == 0 || digits.front() == '0') {
    return false;
  }
  for (std::size_t place = 1; place <= digits.size(); ++place) {
    const char letter = digits[digits.size() - place];
    if (place % 4 == 0 ? letter != separator : letter < '0' || letter > '9') {
      return false;
    }
  }
  return true;
}

void replace_every(std::string& text, std::string_view old_part, char new_part) {
  for (std::size_t at = text.find(old_part); at != std::string::npos;
       at = text.find(old_part, at + 1)) {
    text.replace(at, old_part.size(), 1, new_part);
  }
}

/// Everything but a plain number with a decimal point.
std::optional<WrittenNumber> read_marked_number(std::string text) {
  replace_every(text, "\u2212", '-');
  for (const std::string_view gap : {"\u00A0", "\u202F", "\u2019", "'"}) {
    replace_every(text, gap, ' ');
  }
  WrittenNumber number;
  std::size_t mark = text.find_last_of(".,");
  if (mark != std::string::npos && text.find(text[mark]) != mark) {
    number.decimal_mark = text[mark] == ',' ? '.' : ',';  // a mark that repeats groups thousands
    mark = std::string::npos;
  } else if (mark != std::string::npos) {
    number.decimal_mark = text[mark];
    number.ambiguous = groups_thousands(text, text[mark]);
  }
  std::string whole = text.substr(0, mark);
  if (const std::size_t gap = whole.find_first_of(" .,"); gap != std::string::npos) {
    const char separator = whole[gap];
    if (!groups_thousands(whole, separator)) {
      return std::nullopt;
    }
    std::erase(whole, separator);
  }
  const auto value =
      parse_number(mark == std::string::npos ? whole : whole + "." + text.substr(mark + 1));
  if (!value) {
    return std::nullopt;
  }
  number.value = *value;
  return number;
}

}  // namespace

std::optional<WrittenNumber> read_written_number(std::string_view text) {
  constexpr std::size_t kLongestNumber = 400;
  if (text.size() > kLongestNumber) {
    return std::nullopt;
  }
  const bool percent = text.ends_with('%');
  if (percent) {
    text = trim(text.substr(0, text.size() - 1));
  }
  std::optional<WrittenNumber> number;
  if (const auto value = parse_number(text)) {
    const char mark = text.find('.') == std::string_view::npos ? '\0' : '.';
    number = {*value, mark, groups_thousands(text, '.')};
  } else {
    number = read_marked_number(std::string(text));
  }
  if (number && percent) {
    number->value /= 100;
  }
  return number;
}

std::optional<WrittenFigure> read_written_figure(std::string_view text) {
  constexpr std::size_t kLongestUnit = 20;
  if (const auto number = read_written_number(text)) {
    return WrittenFigure{*number};
  }
  const std::size_t end = text.find_last_of("0123456789") + 1;
  std::string_view unit = trim(text.substr(end));
  if (unit.starts_with("\u202F")) {
    unit.remove_prefix(std::string_view("\u202F").size());
  }
  const auto number = read_written_number(text.substr(0, end));
  return number && unit.size() <= kLongestUnit ? std::optional(WrittenFigure{*number, unit})
                                               : std::nullopt;
}

std::string with_unit(std::string_view text, std::string_view unit) {
  const bool is_bare =
      !is_missing_figure(unit) && read_written_number(text) && !text.ends_with('%');
  return is_bare ? std::string(text) + ' ' + std::string(unit) : std::string(text);
}

bool is_missing_figure(std::string_view text) {
  static constexpr auto kWords = std::to_array<std::string_view>(
      {"nan", "-nan", "+nan", "na",      "n/a",     "n.a.", "n/e", "#n/a", "<na>",   "null",
       "\\n", "none", "nil",  "missing", "unknown", "?",    "-",   "--",   "\u2013", "\u2014"});
  if (text.empty() || starts_with_digit(text)) {
    return text.empty();
  }
  return std::find(kWords.begin(), kWords.end(), lower_case(text)) != kWords.end();
}

bool is_missing_name(std::string_view text) {
  return text == "NaN" || text == "nan" || text == "N/A" || text == "#N/A" || text == "<NA>";
}

bool is_error_value(std::string_view text) {
  if (text.starts_with('#')) {
    return text.size() > 3 && (text.ends_with('!') || text.ends_with('?')) &&
           text.find_first_of("abcdefghijklmnopqrstuvwxyz ") == std::string_view::npos;
  }
  // LibreOffice's own, as in "Err:502".
  return text.size() == 7 && text[3] == ':' && text.starts_with("Err:5");
}

bool is_unlimited_figure(std::string_view text) {
  if (starts_with_digit(text)) {
    return false;
  }
  const std::string word = lower_case(text.substr(text.starts_with('+') ? 1 : 0));
  return word == "inf" || word == "infinity" || word == "unlimited" || word == "\u221E";
}

}  // namespace jsrin

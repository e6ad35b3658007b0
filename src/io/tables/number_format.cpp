#include "io/tables/number_format.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text.hpp"
#include "io/units.hpp"

namespace jsrin {
namespace {

/// Takes the text up to `mark`, and the mark.
std::string_view take_until(std::string_view& code, char mark) {
  const std::string_view taken = code.substr(0, code.find(mark));
  code.remove_prefix(std::min(taken.size() + 1, code.size()));
  return taken;
}

bool is_among_letters(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

}  // namespace

NumberFormat::NumberFormat(std::string_view code) {
  constexpr std::size_t kPartsForNumbers = 3;
  while (!code.empty() && parts_.size() < kPartsForNumbers) {
    parts_.push_back(take_part(code));
  }
}

/// The numbers of ECMA-376, part 1, 18.8.30, with those for East Asia.
NumberFormat NumberFormat::built_in(unsigned number) {
  const bool is_time = (number >= 14 && number <= 22) || (number >= 27 && number <= 36) ||
                       (number >= 45 && number <= 47) || (number >= 50 && number <= 58);
  return NumberFormat(is_time ? "hh:mm" : number == 9 || number == 10 ? "0%" : "");
}

NumberFormat::Part NumberFormat::take_part(std::string_view& code) {
  constexpr std::string_view kGeneral = "general";
  Part part;
  bool has_placeholder = false;
  std::string prefix;
  std::string literal;
  double thousands = 1;  // each comma after the last digit divides by 1,000
  while (!code.empty() && code.front() != ';') {
    const bool is_general = lower_case(code.substr(0, kGeneral.size())) == kGeneral;
    const char letter = is_general ? '0' : code.front();
    code.remove_prefix(is_general ? kGeneral.size() : 1);
    if (letter == '"') {
      literal += take_until(code, '"');
    } else if (letter == '[') {
      const std::string_view inside = take_until(code, ']');
      const std::size_t number = std::min(inside.find_first_not_of("<>="), inside.size());
      if (inside.starts_with('$')) {
        literal += inside.substr(0, inside.find('-')).substr(1);
      } else if (number > 0) {
        part.comparison = inside.substr(0, number);
        part.limit = parse_number(inside.substr(number)).value_or(0);
      }
    } else if (is_among_letters(letter, "\\_*")) {
      // The other two only make room.
      literal += letter == '\\' ? code.substr(0, 1) : "";
      code.remove_prefix(std::min<std::size_t>(1, code.size()));
    } else if (is_among_letters(letter, "0#?@")) {
      prefix = has_placeholder ? prefix : literal;
      has_placeholder = true;
      literal.clear();
      thousands = 1;
    } else if (!has_placeholder && is_among_letters(letter, "dmyhsDMYHS")) {
      has_placeholder = part.shows_time = true;
    } else if (letter == ',') {
      thousands *= 1000;
    } else if (letter != '.') {
      part.scale *= letter == '%' ? 100 : 1;
      literal += letter;
    }
  }
  code.remove_prefix(std::min<std::size_t>(1, code.size()));
  // A single letter in front makes a name, as in "M12".
  const bool unit_is_in_front = trim(literal).empty() && trim(prefix).size() > 1;
  if (has_placeholder && !part.shows_time) {
    part.read_unit(trim(unit_is_in_front ? prefix : literal), thousands);
  }
  return part;
}

void NumberFormat::Part::read_unit(std::string_view text, double thousands) {
  // The "M" of 0.0,,"M" only shortens the number.
  if (is_unit_of_figure(text) && (thousands == 1 || text.size() > 1)) {
    unit = text;
    scale /= thousands;
  } else if (!is_weight_unit(text) && text.size() > 1 &&
             (text.ends_with('B') || text.find('/') != std::string_view::npos)) {
    unknown_unit = text;
  }
}

bool NumberFormat::Part::is_for(double value) const {
  const char relation = value < limit ? '<' : value > limit ? '>' : '=';
  return comparison.empty() || is_among_letters(relation, comparison);
}

std::optional<std::string> NumberFormat::with_its_unit(double value) const {
  // Without stated ranges the later parts are for numbers below 0 and for 0, in the same unit.
  const auto part = std::find_if(parts_.begin(), parts_.end(),
                                 [&](const Part& each) { return each.is_for(value); });
  if (part == parts_.end() || part->unit.empty()) {
    return std::nullopt;
  }
  return fmt::format("{:.15g} {}", value * part->scale, part->unit);
}

}  // namespace jsrin

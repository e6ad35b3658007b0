#include "io/tables/date_styles.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "io/tables/sheet_xml.hpp"
#include "io/times/written_time.hpp"

namespace jsrin {
namespace {

/// The numbers of ECMA-376, part 1, 18.8.30, with those for East Asia.
bool is_built_in_time_format(unsigned format) {
  return (format >= 14 && format <= 22) || (format >= 27 && format <= 36) ||
         (format >= 45 && format <= 47) || (format >= 50 && format <= 58);
}

/// By the first placeholder that is not quoted, escaped or in brackets.
bool is_time_format(std::string_view written) {
  const std::string code = lower_case(written);
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char letter = code[at];
    if (letter == '"' || letter == '[') {
      at = std::min(code.find(letter == '"' ? '"' : ']', at + 1), code.size());
    } else if (letter == '\\' || letter == '_' || letter == '*') {
      ++at;
    } else if (std::string_view("0#?@gdmyhs").find(letter) != std::string_view::npos) {
      return std::string_view("dmyhs").find(letter) != std::string_view::npos;
    }
  }
  return false;
}

}  // namespace

DateStyles::DateStyles(const Source& book, const Source& styles) {
  xml::for_each_element(book, "workbookPr", [&](pugi::xml_node properties) {
    from_1904_ = from_1904_ || properties.attribute("date1904").as_bool();
  });
  std::map<unsigned, bool> own_formats;
  xml::for_each_element(styles, "numFmt", [&](pugi::xml_node format) {
    own_formats.emplace(format.attribute("numFmtId").as_uint(),
                        is_time_format(format.attribute("formatCode").value()));
  });
  xml::for_each_element(styles, "cellXfs", [&](pugi::xml_node list) {
    for (const pugi::xml_node style : xml::children(list, "xf")) {
      const unsigned format = style.attribute("numFmtId").as_uint();
      const auto own = own_formats.find(format);
      shows_time_.push_back(own == own_formats.end() ? is_built_in_time_format(format)
                                                     : own->second);
    }
  });
}

std::optional<std::string> DateStyles::shown(std::size_t style, std::string_view stored) const {
  constexpr double kDaysFrom1904To1970 = 24'107;
  constexpr double kFirstDate = 1000;  // fewer days are hours past midnight, not a date in 1902
  const auto days =
      style < shows_time_.size() && shows_time_[style] ? parse_number(stored) : std::nullopt;
  if (!days || *days < 0) {
    return std::nullopt;
  }
  if (*days < kFirstDate) {
    return shown_time(TimeKind::clock, *days * kDay);
  }
  // Filling a column by dragging leaves times a few milliseconds off.
  const double seconds =
      (*days - (from_1904_ ? kDaysFrom1904To1970 : kSpreadsheetDaysTo1970)) * kDay;
  const double whole = std::round(seconds);
  return shown_time(TimeKind::date, std::abs(seconds - whole) < 0.01 ? whole : seconds);
}

}  // namespace jsrin

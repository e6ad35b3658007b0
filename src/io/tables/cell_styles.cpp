#include "io/tables/cell_styles.hpp"

#include <cmath>
#include <map>

#include "io/tables/sheet_xml.hpp"
#include "io/times/written_time.hpp"

namespace jsrin {

CellStyles::CellStyles(const Source& book, const Source& styles) {
  xml::for_each_element(book, "workbookPr", [&](pugi::xml_node properties) {
    from_1904_ = from_1904_ || properties.attribute("date1904").as_bool();
  });
  std::map<unsigned, NumberFormat> own_formats;
  xml::for_each_element(styles, "numFmt", [&](pugi::xml_node format) {
    own_formats.emplace(format.attribute("numFmtId").as_uint(),
                        NumberFormat(format.attribute("formatCode").value()));
  });
  xml::for_each_element(styles, "cellXfs", [&](pugi::xml_node list) {
    for (const pugi::xml_node style : xml::children(list, "xf")) {
      const unsigned format = style.attribute("numFmtId").as_uint();
      const auto own = own_formats.find(format);
      formats_.push_back(own == own_formats.end() ? NumberFormat::built_in(format) : own->second);
    }
  });
}

std::optional<std::string> CellStyles::shown(std::size_t style, std::string_view stored) const {
  constexpr double kDaysFrom1904To1970 = 24'107;
  constexpr double kFirstDate = 1000;  // fewer days are hours past midnight, not a date in 1902
  const auto days = style < formats_.size() ? parse_number(stored) : std::nullopt;
  if (!days) {
    return std::nullopt;
  }
  if (!formats_[style].shows_time() || *days < 0) {
    return formats_[style].with_its_unit(*days);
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

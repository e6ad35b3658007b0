#include "io/tables/sheet_xml.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "io/network/numbers.hpp"
#include "io/packed/unpacked_size.hpp"
#include "io/tables/merged_cells.hpp"
#include "io/tables/sheet_doubts.hpp"
#include "model/limits.hpp"

namespace jsrin::xml {
namespace {

constexpr std::size_t kMostSheetRows = 1'048'576;

[[noreturn]] void fail_as_damaged(const Source& source) {
  throw InputError(fmt::format("{}: the workbook is damaged; save it again", source.name));
}

/// A string is one run of text or several. Its phonetic guide is no part of it.
std::string rich_text(pugi::xml_node string) {
  std::string joined;
  for (const pugi::xml_node part : string.children()) {
    const std::string_view kind = local_name(part);
    joined += (kind == "r" ? child(part, "t") : kind == "t" ? part : pugi::xml_node()).text().get();
  }
  constexpr std::string_view kEscapedReturn = "_x000D_";
  std::string line;
  for (std::size_t at = 0; at < joined.size(); ++at) {
    if (joined.compare(at, kEscapedReturn.size(), kEscapedReturn) == 0) {
      at += kEscapedReturn.size() - 1;
    } else {
      line += joined[at];
    }
  }
  return line;
}

/// With the 15 digits that a spreadsheet shows, so that the id 1.0 is "1".
std::string shown_number(const std::string& stored) {
  const auto value = parse_number(stored);
  const bool whole = stored.find_first_not_of("-0123456789") == std::string::npos;
  return value && !whole ? fmt::format("{:.15g}", *value) : stored;
}

/// The position of the ">" that ends a tag, past any in its attributes' values.
std::size_t end_of_tag(std::string_view markup, std::size_t inside) {
  std::size_t at = markup.find_first_of(">\"'", inside);
  while (at != std::string_view::npos && markup[at] != '>') {
    at = markup.find_first_of(">\"'", std::min(markup.find(markup[at], at + 1), markup.size()) + 1);
  }
  return at;
}

class SheetWriter {
 public:
  SheetWriter(const Source& source, const BookParts& book)
      : source_(source), book_(book), merged_(source) {}

  void add_row(pugi::xml_node row) {
    const std::size_t number = row.attribute("r").as_ullong(rows_ + 1);
    if (number <= rows_ || number > std::max(kMostSheetRows, rows_ + 1)) {
      fail_as_damaged(source_);
    }
    text_.append(number - rows_ - 1, '\n');
    rows_ = number;
    read_cells(row);
    merged_.fill(number, cells_);
    if (!cells_.empty() && row.attribute("hidden").as_bool()) {
      doubts_.add_hidden_row();
    }
    std::size_t written = 0;
    for (const auto& [column, value] : cells_) {
      text_.append(column - std::max<std::size_t>(written, 1), ',');
      add_cell(value);
      written = column;
    }
    // A sheet leaves out the empty cells at a row's end, which would look like a row cut short.
    widest_ = std::max(widest_, written);
    text_.append(written == 0 ? 0 : widest_ - written, ',');
    text_ += '\n';
    require_unpacked_size(source_.name, book_.packed_size, text_.size());
  }

  SheetText finish() && { return {std::move(text_), doubts_.warnings()}; }

 private:
  void read_cells(pugi::xml_node row) {
    cells_.clear();
    std::size_t column = 0;
    std::size_t size = text_.size();
    for (const pugi::xml_node cell : children(row, "c")) {
      const std::string_view reference = cell.attribute("r").value();
      const std::size_t stated = column_of(reference);
      if ((stated != 0 && stated <= column) || std::max(stated, column + 1) > limits::kColumns) {
        fail_as_damaged(source_);
      }
      column = std::max(stated, column + 1);
      if (std::string value = value_of(cell, reference); !trim(value).empty()) {
        require_unpacked_size(source_.name, book_.packed_size, size += value.size());
        cells_.emplace_back(column, std::move(value));
      }
    }
  }

  std::string value_of(pugi::xml_node cell, std::string_view reference) {
    const std::string_view type = cell.attribute("t").value();
    if (type == "inlineStr") {
      return typed_text(reference, rich_text(child(cell, "is")));
    }
    std::string stored = text(child(cell, "v"));
    if (type == "s" && !stored.empty()) {
      return typed_text(reference, shared_string(stored));
    }
    if (!child(cell, "f").empty()) {
      if (stored.empty() && type != "str") {
        refuse_formula(reference);
      }
      doubts_.add_formula(stored);
      // It is refused only where it is used.
      if (book_.awaits_calculation && stored == "0") {
        return std::string(kNotCalculated);
      }
    }
    if (stored.empty() || type == "str" || type == "e" || type == "d") {
      return stored;
    }
    if (type == "b") {
      return stored == "1" ? "true" : "false";
    }
    const std::size_t style = cell.attribute("s").as_uint();
    if (const std::string_view unit = book_.styles.unknown_unit(style); !unit.empty()) {
      doubts_.add_unknown_unit(reference, unit);
    }
    const auto styled = book_.styles.shown(style, stored);
    return styled ? *styled : shown_number(stored);
  }

  std::string typed_text(std::string_view reference, std::string value) {
    doubts_.add_text(reference, value);
    return value;
  }

  [[noreturn]] void refuse_formula(std::string_view reference) const {
    throw InputError(fmt::format(
        "{}: line {}: the formula in cell {} has no saved result; open the workbook in a "
        "spreadsheet program and save it",
        source_.name, rows_, in_quotes(reference)));
  }

  [[nodiscard]] const std::string& shared_string(std::string_view digits) const {
    std::size_t position = book_.strings.size();
    std::from_chars(digits.data(), digits.data() + digits.size(), position);
    if (position >= book_.strings.size()) {
      fail_as_damaged(source_);
    }
    return book_.strings[position];
  }

  void add_cell(std::string_view value) {
    const bool quoted = value.find_first_of(",\"") != std::string_view::npos;
    text_.append(quoted ? 1 : 0, '"');
    for (const char letter : value) {
      text_.append(letter == '"' ? 2 : 1, letter == '\n' || letter == '\r' ? ' ' : letter);
    }
    text_.append(quoted ? 1 : 0, '"');
    require_unpacked_size(source_.name, book_.packed_size, text_.size());
  }

  const Source& source_;
  const BookParts& book_;
  MergedCells merged_;
  SheetRow cells_;
  std::string text_;
  std::size_t rows_ = 0;
  std::size_t widest_ = 0;
  SheetDoubts doubts_;
};

}  // namespace

void for_each_element(const Source& source, std::string_view name,
                      const std::function<void(pugi::xml_node)>& read) {
  constexpr std::size_t kLongestElement = 20'000'000;
  const std::string_view markup = source.text;
  pugi::xml_document document;
  for (std::size_t start = markup.find('<'); start != std::string_view::npos;) {
    std::size_t end = std::min(markup.find_first_of(" \t\n/<>", start + 1), markup.size());
    const std::string_view tag = markup.substr(start + 1, end - start - 1);
    if (tag.substr(tag.find(':') + 1) == name) {
      const std::string closing = fmt::format("</{}", tag);
      end = end_of_tag(markup, end);
      if (end != std::string_view::npos && markup[end - 1] != '/') {
        end = markup.find('>', markup.find(closing, end));
      }
      if (end == std::string_view::npos || end - start > kLongestElement ||
          !document.load_buffer(&markup[start], end + 1 - start,
                                pugi::parse_default | pugi::parse_ws_pcdata_single,
                                pugi::encoding_utf8)) {
        fail_as_damaged(source);
      }
      read(document.document_element());
    }
    start = markup.find('<', end);
  }
}

std::vector<std::string> read_shared_strings(const Source& source) {
  std::vector<std::string> strings;
  for_each_element(source, "si", [&](pugi::xml_node string) {
    source.require_room(0, "values", strings.size(), limits::kValues);
    strings.push_back(rich_text(string));
  });
  return strings;
}

SheetText sheet_as_csv(const Source& source, const BookParts& book) {
  SheetWriter writer(source, book);
  for_each_element(source, "row", [&](pugi::xml_node row) { writer.add_row(row); });
  return std::move(writer).finish();
}

}  // namespace jsrin::xml

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/packed/zip.hpp"
#include "io/tables/sheet_xml.hpp"

namespace jsrin {

/// An .xlsx workbook. Throws InputError for any other zip archive.
class Workbook {
 public:
  struct Sheet {
    std::string name;
    std::string part;  ///< its name in the archive
    bool hidden = false;
  };

  Workbook(std::string bytes, std::string source);

  [[nodiscard]] const std::string& source() const { return archive_.source(); }
  [[nodiscard]] const std::vector<Sheet>& sheets() const { return sheets_; }

  /// What messages call the sheet.
  [[nodiscard]] std::string source(const Sheet& sheet) const;
  xml::SheetText text(const Sheet& sheet);

 private:
  std::string part(const std::string& name);

  ZipArchive archive_;
  std::vector<Sheet> sheets_;
  xml::BookParts parts_;
};

}  // namespace jsrin

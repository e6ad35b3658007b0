#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "io/files.hpp"
#include "io/tables/csv_writer.hpp"

namespace jsrin {

/// A table that goes to its file in blocks, so that a large one takes little memory.
class TableFile {
 public:
  TableFile(const std::filesystem::path& file, std::string_view header);

  CsvWriter& rows() { return table_; }
  template <class... Cells>
  void cells(const Cells&... cells) {
    table_.cells(cells...);
  }
  void end_row();
  /// Passes on the rows that were ended, if they fill a block.
  void pass_on();

 private:
  friend class TableFolder;
  void flush();

  OutputFile file_;
  CsvWriter table_;
};

/// The tables of one folder. None appears before commit().
class TableFolder {
 public:
  /// Makes the folder if need be.
  explicit TableFolder(std::filesystem::path folder);

  /// The header has its commas already. Its row is left open, for further cells.
  TableFile& open(const std::string& name, std::string_view header);
  void commit();

 private:
  std::filesystem::path folder_;
  std::map<std::string, TableFile> files_;
};

/// Whether a folder of tables may get a file of this name.
bool is_name_of_table(std::string_view name);

}  // namespace jsrin

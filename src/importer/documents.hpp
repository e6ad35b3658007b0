#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/network/reading.hpp"
#include "io/tables/workbook.hpp"
#include "io/text.hpp"
#include "jsrin/import.hpp"

namespace jsrin {

/// A file's or a sheet's decoded text.
struct Document {
  std::string name;
  std::string text;
  bool is_sheet = false;

  [[nodiscard]] Source source() const { return {name, text}; }
};

bool is_folder(const Input& input);

/// Where an import's network and tables come from: a file each, or the sheets of a workbook.
class Documents {
 public:
  Documents(const ImportOptions& options, Reading& reading)
      : options_(options), reading_(reading) {}

  /// Comes first.
  Document network(const Input& input);

  /// The table of nodes, slices, quotas or users that the options name, or else the network's
  /// sheet.
  std::optional<Document> table(ItemKind kind);

  /// That of the options. The network's own workbook may be named for it.
  Document chains(const Input& input);

  /// Likewise, a table of prices or carbon.
  Document tariff(const Input& input);

  /// The file's text or, of a workbook, the sheet for this kind of table or else the first that
  /// holds a table.
  Document open(const Input& input, ItemKind kind);

  /// Comes last.
  void warn_of_unread_sheets();

 private:
  enum class Sheets { in_view, all };

  /// A workbook, and which of its sheets are still to be read.
  struct Book {
    Book(std::string bytes, std::string name, Remarks& told);

    std::optional<Document> take_named(ItemKind kind, Sheets among);
    /// The first in view with one of these words in its name.
    std::optional<Document> take_called(std::initializer_list<std::string_view> words);
    std::optional<Document> take_links(const Naming& naming, Sheets among);
    /// Where none in view is named for the table: the first that holds one, or else a hidden one.
    Document take_unnamed(ItemKind kind, const Naming& naming);
    Document take(std::size_t position);

    Workbook workbook;
    std::vector<Workbook::Sheet> unread;
    Remarks* remarks;
  };

  /// Null unless the input is the workbook that the network is from.
  Book* network_book_in(const Input& input);
  Document open(const Input& input, ItemKind kind, std::initializer_list<std::string_view> words);
  void warn_of_unread(Book& book);

  const ImportOptions& options_;
  Reading& reading_;
  std::optional<Book> network_book_;
};

}  // namespace jsrin

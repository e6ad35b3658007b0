#include "importer/documents.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "io/files.hpp"
#include "io/packed/gzip.hpp"
#include "io/tables/header.hpp"
#include "io/tables/matrix.hpp"
#include "io/tables/readers.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

/// More sheets than this are not opened merely to see what they hold.
constexpr std::size_t kMostSheetsOpened = 20;

/// "node list" for NodeList.
std::string in_words(std::string_view name) {
  std::string words;
  for (const char letter : name) {
    if (letter >= 'A' && letter <= 'Z' && !words.empty() && words.back() >= 'a' &&
        words.back() <= 'z') {
      words += ' ';
    }
    words += letter;
  }
  words = lower_case(words);
  if (words.ends_with("list")) {
    words.insert(words.rfind("list"), " ");
  }
  return words;
}

/// By the word of its name that comes last, so that "User nodes" holds nodes.
std::optional<ItemKind> kind_of_sheet(const Workbook::Sheet& sheet) {
  constexpr auto kWords = std::to_array<std::pair<std::string_view, ItemKind>>({
      {"link", ItemKind::link},
      {"edge", ItemKind::link},
      {"adjacency", ItemKind::link},
      {"node", ItemKind::node},
      {"site", ItemKind::node},
      {"slice", ItemKind::slice},
      {"user", ItemKind::user},
      {"demand", ItemKind::user},
      {"traffic", ItemKind::user},
  });
  const std::string name = in_words(sheet.name);
  const auto is_letter = [&](std::size_t at) {
    return at < name.size() && name[at] >= 'a' && name[at] <= 'z';
  };
  std::optional<ItemKind> kind;
  for (std::size_t start = 0; start < name.size(); ++start) {
    for (const auto& [word, meant] : kWords) {
      const std::size_t end = start + word.size();
      if (!is_letter(start - 1) && name.compare(start, word.size(), word) == 0 &&
          (!is_letter(end) || (name[end] == 's' && !is_letter(end + 1)))) {
        kind = meant;
      }
    }
  }
  return kind;
}

/// A cover sheet has neither a header of ours nor a row of figures, as a matrix would.
bool holds_table(const Source& source, ItemKind kind, Naming naming) {
  constexpr std::size_t kRowsTried = 50;
  naming.read_times(true);
  const auto is_key = [&](const std::string& cell) {
    return naming.read(kind, cell).spelling != nullptr;
  };
  const auto is_number = [](const std::string& cell) { return parse_number(cell).has_value(); };
  CsvRows rows(source, ',');
  for (std::size_t tried = 0; tried < kRowsTried && rows.next(); ++tried) {
    const auto cells = rows.cells();
    if (std::count_if(cells.begin(), cells.end(), is_key) > 1 ||
        std::count_if(cells.begin(), cells.end(), is_number) > 1) {
      return true;
    }
  }
  return header_names(source, kind, naming, {Key::node}) || find_matrix(source, kind, naming);
}

std::string unpacked_bytes(const Input& input) {
  return without_gzip(input.bytes ? *input.bytes : read_bytes(input.file), source_name(input.file));
}

}  // namespace

bool is_folder(const Input& input) {
  std::error_code ignored;
  return !input.bytes && std::filesystem::is_directory(input.file, ignored);
}

Documents::Book::Book(std::string bytes, std::string name, Remarks& told)
    : workbook(std::move(bytes), std::move(name)), unread(workbook.sheets()), remarks(&told) {
  // Of two sheets for one table, the one in view with the plainer name counts: "links", not "old
  // links".
  std::stable_sort(unread.begin(), unread.end(), [](const auto& one, const auto& other) {
    const auto rank = [](const Workbook::Sheet& sheet) {
      return std::pair(sheet.hidden, kind_of_sheet(sheet) ? sheet.name.size() : 0);
    };
    return rank(one) < rank(other);
  });
}

Document Documents::Book::take(std::size_t position) {
  xml::SheetText text = workbook.text(unread[position]);
  Document document{workbook.source(unread[position]), std::move(text.csv), true};
  if (unread[position].hidden && !trim(document.text).empty()) {
    remarks->warnings.push_back(document.name +
                                ": the sheet is hidden, but is read, since none in view has this "
                                "table; delete or rename it if it is out of date");
  }
  for (const std::string& warning : text.warnings) {
    remarks->warnings.push_back(document.name + ": " + warning);
  }
  unread.erase(unread.begin() + static_cast<std::ptrdiff_t>(position));
  return document;
}

std::optional<Document> Documents::Book::take_named(ItemKind kind, Sheets among) {
  for (std::size_t position = 0; position < unread.size(); ++position) {
    const std::string name = lower_case(unread[position].name);
    const bool holds_stages = kind == ItemKind::stage && !kind_of_sheet(unread[position]) &&
                              has_word(name, {"chain", "chains", "service", "services"});
    const bool is_called = holds_stages || name.find(kind_name(kind)) != std::string::npos ||
                           (kind == ItemKind::group && name.find("srlg") != std::string::npos);
    if ((among == Sheets::all || !unread[position].hidden) &&
        (kind < ItemKind::profile ? kind_of_sheet(unread[position]) == kind : is_called)) {
      return take(position);
    }
  }
  return std::nullopt;
}

std::optional<Document> Documents::Book::take_called(
    std::initializer_list<std::string_view> words) {
  for (std::size_t position = 0; position < unread.size(); ++position) {
    if (!unread[position].hidden && has_word(unread[position].name, words)) {
      return take(position);
    }
  }
  return std::nullopt;
}

std::optional<Document> Documents::Book::take_links(const Naming& naming, Sheets among) {
  std::optional<Document> links = take_named(ItemKind::link, among);
  for (std::size_t position = 0; !links && position < std::min(unread.size(), kMostSheetsOpened);
       ++position) {
    const Workbook::Sheet& sheet = unread[position];
    if ((among == Sheets::all || !sheet.hidden) && !kind_of_sheet(sheet) &&
        holds_links({"", workbook.text(sheet).csv}, naming)) {
      links = take(position);
    }
  }
  return links;
}

Document Documents::Book::take_unnamed(ItemKind kind, const Naming& naming) {
  for (std::size_t position = 0; position < std::min(unread.size(), kMostSheetsOpened);
       ++position) {
    const Workbook::Sheet& sheet = unread[position];
    if (unread.size() > 1 && !sheet.hidden && !kind_of_sheet(sheet) &&
        holds_table({workbook.source(sheet), workbook.text(sheet).csv}, kind, naming)) {
      return take(position);
    }
  }
  auto hidden = take_named(kind, Sheets::all);
  return hidden ? std::move(*hidden) : take(0);
}

Document Documents::network(const Input& input) {
  std::string name = source_name(input.file);
  std::string bytes = unpacked_bytes(input);
  if (!is_zip(bytes)) {
    return {name, decode_text(std::move(bytes), name)};
  }
  Book& book = network_book_.emplace(std::move(bytes), name, reading_.remarks);
  for (const Sheets among : {Sheets::in_view, Sheets::all}) {
    if (auto links = book.take_links(reading_.naming, among)) {
      return std::move(*links);
    }
  }
  auto sites = book.take_named(ItemKind::node, Sheets::in_view);
  return sites ? std::move(*sites) : book.take_unnamed(ItemKind::node, reading_.naming);
}

std::optional<Document> Documents::table(ItemKind kind) {
  const std::optional<Input>& input = kind == ItemKind::node    ? options_.nodes
                                      : kind == ItemKind::slice ? options_.slices
                                      : kind == ItemKind::quota ? options_.quotas
                                                                : options_.users;
  if (!input) {
    const bool drawn = kind == ItemKind::user && options_.draw_users;
    auto sheet =
        network_book_ && !drawn ? network_book_->take_named(kind, Sheets::all) : std::nullopt;
    // A template has a sheet for every table, filled in or not.
    if (sheet && trim(sheet->source().text).empty()) {
      sheet.reset();
    }
    return sheet;
  }
  if (kind == ItemKind::user && is_folder(*input)) {
    throw InputError(
        source_name(input->file) +
        ": is a folder; jsrin timeline takes one with a traffic matrix for each period");
  }
  return open(*input, kind);
}

Documents::Book* Documents::network_book_in(const Input& input) {
  const bool is_same =
      network_book_ && !input.bytes && source_name(input.file) == network_book_->workbook.source();
  return is_same ? &*network_book_ : nullptr;
}

Document Documents::chains(const Input& input) {
  if (Book* book = network_book_in(input)) {
    if (auto sheet = book->take_named(ItemKind::stage, Sheets::all)) {
      return std::move(*sheet);
    }
  }
  return open(input, ItemKind::stage);
}

Document Documents::tariff(const Input& input) {
  return open(input, ItemKind::node, {"tariff", "tariffs", "price", "prices", "carbon", "co"});
}

Document Documents::open(const Input& input, ItemKind kind) {
  return kind == ItemKind::profile ? open(input, kind, {"profile", "curve", "curves"})
                                   : open(input, kind, {});
}

/// A sheet with one of the `words` in its name comes before any other.
Document Documents::open(const Input& input, ItemKind kind,
                         std::initializer_list<std::string_view> words) {
  if (Book* book = network_book_in(input)) {
    if (auto sheet = book->take_called(words)) {
      return std::move(*sheet);
    }
  }
  std::string name = source_name(input.file);
  std::string bytes = unpacked_bytes(input);
  if (!is_zip(bytes)) {
    return Document{name, decode_text(std::move(bytes), name)};
  }
  Book book(std::move(bytes), name, reading_.remarks);
  if (auto sheet = book.take_called(words)) {
    return std::move(*sheet);
  }
  if (auto sheet = book.take_named(kind, Sheets::in_view)) {
    return std::move(*sheet);
  }
  Document first = book.take_unnamed(kind, reading_.naming);
  warn_of_unread(book);
  return first;
}

void Documents::warn_of_unread_sheets() {
  if (network_book_) {
    warn_of_unread(*network_book_);
  }
}

void Documents::warn_of_unread(Book& book) {
  std::vector<std::string> names;
  names.reserve(book.unread.size());
  for (const Workbook::Sheet& sheet : book.unread) {
    names.push_back(in_quotes(sheet.name));
  }
  const bool has_quotas = std::ranges::any_of(book.unread, [](const Workbook::Sheet& sheet) {
    return has_word(sheet.name, {"quota", "quotas"});
  });
  const bool has_stages = std::ranges::any_of(book.unread, [](const Workbook::Sheet& sheet) {
    return has_word(sheet.name, {"chains", "stages"});
  });
  const bool is_for_studies = std::ranges::any_of(book.unread, [](const Workbook::Sheet& sheet) {
    return has_word(sheet.name, {"curve", "profile", "tariff", "srlg"});
  });
  if (!names.empty()) {
    reading_.remarks.warnings.push_back(fmt::format(
        "{}: passed over {}: {}; the sheets called links, nodes, users and slices are read, unless "
        "an option takes their place{}{}{}",
        book.workbook.source(), counted(names.size(), "sheet"), a_few_of(names),
        has_quotas && !options_.quotas ? "; --sharing local reads one of quotas too" : "",
        has_stages && !options_.chains ? "; --chains takes this workbook for its stages" : "",
        is_for_studies ? "; --profile, --tariff and --groups each find their own sheet in it"
                       : ""));
  }
}

}  // namespace jsrin

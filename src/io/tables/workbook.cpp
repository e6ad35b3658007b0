#include "io/tables/workbook.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <map>
#include <utility>

#include "jsrin/error.hpp"

namespace jsrin {
namespace {

struct Relationship {
  std::string type;
  std::string part;
};

/// By their ids. A target is relative to `folder`, unless it starts with a slash.
std::map<std::string, Relationship> read_relationships(const Source& source,
                                                       const std::filesystem::path& folder) {
  std::map<std::string, Relationship> found;
  xml::for_each_element(source, "Relationship", [&](pugi::xml_node element) {
    const auto part = folder / element.attribute("Target").value();
    found[element.attribute("Id").value()] = {element.attribute("Type").value(),
                                              part.lexically_normal().relative_path()};
  });
  return found;
}

std::string part_of_type(const std::map<std::string, Relationship>& relationships,
                         std::string_view type) {
  for (const auto& [id, relationship] : relationships) {
    if (relationship.type.ends_with(type)) {
      return relationship.part;
    }
  }
  return {};
}

std::string relationship_id(pugi::xml_node sheet) {
  const auto is_id = [](pugi::xml_attribute attribute) {
    return std::string_view(attribute.name()).ends_with(":id");
  };
  return sheet.find_attribute(is_id).value();
}

[[noreturn]] void refuse_other_zip(ZipArchive& archive) {
  constexpr std::size_t kNamesShown = 5;
  if (archive.read("mimetype").value_or("").find("opendocument") != std::string::npos) {
    throw InputError(archive.source() +
                     ": the file is an OpenDocument file; save it as .xlsx or as CSV");
  }
  std::vector<std::string> names = archive.first_names(kNamesShown);
  for (std::string& name : names) {
    name = in_quotes(name);
  }
  throw InputError(
      fmt::format("{}: the file is a zip archive with {}, and no .xlsx workbook; unpack it, or "
                  "save it as .xlsx "
                  "or as CSV",
                  archive.source(), a_few_of(names)));
}

}  // namespace

Workbook::Workbook(std::string bytes, std::string source)
    : archive_(std::move(bytes), std::move(source)) {
  const std::string& name = archive_.source();
  const std::string top = archive_.read("_rels/.rels").value_or("");
  const std::filesystem::path book =
      part_of_type(read_relationships({name, decode_text(top, name)}, "/"), "/officeDocument");
  if (book.extension() != ".xml" || !book.filename().string().starts_with("workbook")) {
    refuse_other_zip(archive_);
  }
  const std::filesystem::path listing = book.parent_path() / "_rels" / book.filename();
  const auto relationships =
      read_relationships({name, part(listing.string() + ".rels")}, "/" / book.parent_path());
  xml::for_each_element({name, part(book)}, "sheet", [&](pugi::xml_node sheet) {
    const auto target = relationships.find(relationship_id(sheet));
    if (target != relationships.end() && target->second.type.ends_with("/worksheet")) {
      const std::string_view state = sheet.attribute("state").as_string("visible");
      sheets_.push_back({decode_text(sheet.attribute("name").value(), name), target->second.part,
                         state != "visible"});
    }
  });
  if (sheets_.empty()) {
    throw InputError(name + ": the workbook has no sheet");
  }
  if (const std::string strings = part_of_type(relationships, "/sharedStrings"); !strings.empty()) {
    parts_.strings = xml::read_shared_strings({name, part(strings)});
  }
  if (const auto styles = archive_.read(part_of_type(relationships, "/styles"))) {
    parts_.styles = CellStyles({name, part(book)}, {name, decode_text(*styles, name)});
  }
  parts_.packed_size = archive_.size();
  xml::for_each_element({name, part(book)}, "calcPr", [&](pugi::xml_node calculation) {
    parts_.awaits_calculation = calculation.attribute("fullCalcOnLoad").as_bool() ||
                                !calculation.attribute("calcOnSave").as_bool(true);
  });
}

std::string Workbook::part(const std::string& name) {
  std::optional<std::string> bytes = archive_.read(name);
  if (!bytes) {
    throw InputError(fmt::format("{}: the workbook lacks its part {}; save it again", source(),
                                 in_quotes(name)));
  }
  return decode_text(std::move(*bytes), source());
}

std::string Workbook::source(const Sheet& sheet) const {
  return fmt::format("{}, sheet {}", source(), in_quotes(sheet.name));
}

xml::SheetText Workbook::text(const Sheet& sheet) {
  const std::string name = source(sheet);
  xml::SheetText text = xml::sheet_as_csv({name, part(sheet.part)}, parts_);
  text.csv = decode_text(std::move(text.csv), name);
  return text;
}

}  // namespace jsrin

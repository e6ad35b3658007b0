#pragma once

#include <initializer_list>
#include <optional>
#include <string_view>

#include "io/network/naming.hpp"
#include "io/tables/csv_rows.hpp"

namespace jsrin {

/// Stands on the header: of the first rows under each separator, the one that names the most keys.
/// What is above it is a title. Nothing if no row names a key.
std::optional<CsvRows> find_header(const Source& source, ItemKind kind, const Naming& naming);

/// Where no row names a key, the first of the widest near the top.
std::optional<CsvRows> likely_header(const Source& source, ItemKind kind, const Naming& naming);

/// Whether there is a header that names all these keys.
bool header_names(const Source& source, ItemKind kind, const Naming& naming,
                  std::initializer_list<Key> keys);

/// Whether a row or column of this name holds the sums of the others.
bool is_total(std::string_view name);

/// Refuses a file that lacks the columns `wanted`, saying what it has and what it looks like. `key`
/// is the one to show in an example of --map, if it is not the one that names the rows.
[[noreturn]] void refuse_header(const Source& source, ItemKind kind, const Naming& naming,
                                std::string_view wanted, std::string_view key = {});

/// Refuses a file that holds a table of links and one of nodes, each under its heading.
void refuse_sections(const Source& source);

}  // namespace jsrin

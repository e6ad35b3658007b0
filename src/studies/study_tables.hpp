#pragma once

#include <string>

#include "io/tables/csv_writer.hpp"
#include "jsrin/failures.hpp"
#include "jsrin/timeline.hpp"

namespace jsrin {

/// to_csv(), for either kind of reader.
std::string study_table(const Timeline& timeline, CsvFor reader);
std::string study_table(const Failures& failures, CsvFor reader);

}  // namespace jsrin

#pragma once

#include <string>
#include <vector>

#include "io/tables/csv_writer.hpp"
#include "jsrin/failures.hpp"
#include "jsrin/timeline.hpp"

namespace jsrin {

/// to_csv(), for either kind of reader.
std::string study_table(const Timeline& timeline, CsvFor reader);
std::string study_table(const Failures& failures, CsvFor reader);

/// The planner's own ids of the links that fail, each once.
std::vector<std::string> own_ids_of(const InstanceData& data, const Failure& failure);

}  // namespace jsrin

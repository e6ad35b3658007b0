#pragma once

#include <string>
#include <vector>

#include "io/network/record.hpp"

namespace jsrin {

/// What a node has or a stage needs: from a column for each kind, and from a cell such as
/// "gpu=1; memory=4 GB", which may also be JSON. Sizes are converted to GB.
std::vector<Amount> read_record_amounts(Record& record);

/// Replaces the kind's amount, or adds it.
void set_amount(std::vector<Amount>& amounts, const Amount& amount);

}  // namespace jsrin

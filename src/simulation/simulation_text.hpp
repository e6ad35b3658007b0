#pragma once

#include "io/tables/csv_writer.hpp"
#include "jsrin/simulate.hpp"

namespace jsrin {

std::string simulation_table(const Simulation& simulation, CsvFor reader);

}  // namespace jsrin

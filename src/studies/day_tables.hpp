#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "io/tables/config_tables.hpp"
#include "jsrin/periods.hpp"

namespace jsrin {

/// Writes what to configure in each period, and what is asleep when (docs/tables.md).
class DayTables {
 public:
  DayTables(const std::filesystem::path& folder, const Period& first, bool in_hours);

  void add(const Period& period, const Plan& plan, const Verdict& verdict);
  /// No file appears before this.
  void commit();

 private:
  /// Periods in a row, in which the same part of one place is asleep.
  struct Nap {
    int units;
    int asleep;  ///< of those
    std::string from;
    std::string until;
    double length = 0;
    std::size_t next_period = 0;  ///< the position after its last
  };

  TableFolder folder_;
  ConfigTables config_;
  bool in_hours_;
  std::size_t periods_ = 0;
  std::map<std::pair<PlaceKind, std::size_t>, std::vector<Nap>> naps_;
};

}  // namespace jsrin

#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/tables/sleepers.hpp"
#include "io/tables/table_folder.hpp"

// What engineering loads into the network to run a plan (docs/tables.md).
namespace jsrin {

/// Writes one of the tables, for one plan or for a series of plans of one network.
class ConfigTable {
 public:
  /// The slices' quotas at one kind of place, or without a kind what is awake. `labels` must stay
  /// alive.
  ConfigTable(const InstanceData& network, const PlaceLabels& labels,
              std::optional<PlaceKind> kind);

  [[nodiscard]] std::string file_name() const;
  /// The header starts with these, which need no quotes.
  [[nodiscard]] std::string_view first_columns() const;
  void end_header(CsvWriter& table) const;
  /// The plan is valid. Each row starts with the `time`, if there is one.
  void write_rows(CsvWriter& table, const Instance& instance, const Plan& plan,
                  const Verdict& verdict, std::optional<std::string_view> time,
                  const std::function<void()>& after_row) const;

 private:
  void write_place(CsvWriter& table, const InstanceData& data,
                   const DividedCapacity& capacity) const;

  const PlaceLabels* labels_;
  std::optional<PlaceKind> kind_;
  std::string unit_;                                              ///< of the loads, or of the power
  std::vector<std::pair<std::string, std::string>> slice_names_;  ///< [slice]: SST and SD
};

/// All of them, in a folder.
class ConfigTables {
 public:
  /// `first` is the instance of the first plan. With `has_times`, each row has a time.
  ConfigTables(TableFolder& folder, const InstanceData& first, bool has_times);
  ConfigTables(const ConfigTables&) = delete;
  ConfigTables& operator=(const ConfigTables&) = delete;

  void add(const Instance& instance, const Plan& plan, const Verdict& verdict,
           std::optional<std::string_view> time = {});
  [[nodiscard]] const PlaceLabels& labels() const { return labels_; }

 private:
  PlaceLabels labels_;
  std::vector<std::pair<ConfigTable, TableFile*>> tables_;
};

/// One table of a plan, for a program to read. Throws InputError if the plan is not valid.
std::string config_csv(const Instance& instance, const Plan& plan, std::optional<PlaceKind> kind);

/// Throws InputError unless the plan keeps to every rule.
Verdict verdict_for_tables(const Instance& instance, const Plan& plan);

}  // namespace jsrin

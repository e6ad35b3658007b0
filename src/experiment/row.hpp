#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "experiment/sweep_state.hpp"
#include "support/version.hpp"

// A row of results is one line of CSV. It ends with the spec's fingerprint, which thereby also
// shows that the row was written to its end.
namespace jsrin::experiment {

inline constexpr int kResultsVersion = 3;

inline constexpr std::array<std::string_view, 15> kMeasures{
    "accepted",          "rejected",     "objective",   "energy",      "energy_compute",
    "energy_activation", "energy_links", "bandwidth",   "bound",       "gap",
    "seconds",           "delay",        "worst_delay", "awake_nodes", "energy_per_user"};
/// Version 1 has only so many of them, and no further ones.
inline constexpr std::size_t kMeasuresOfVersionOne = 11;

/// With a slice's id, the name of the part of its users that are admitted.
inline constexpr std::string_view kAcceptancePrefix = "acceptance.";

struct Row {
  std::size_t run = 0;
  std::string status;  ///< "optimal", "feasible", "invalid" or "failed"
  std::array<std::optional<double>, kMeasures.size()> measures;
  /// Acceptance by slice, and a function's own measures. All are finite.
  std::map<std::string, double> further;
  std::string message;
  std::string made_by = release_version();  ///< empty in a row from before version 3

  [[nodiscard]] bool succeeded() const { return status == "optimal" || status == "feasible"; }
  [[nodiscard]] std::optional<double> measure(const std::string& name) const;
};

/// Those of one file. Which further ones there are is known only as the rows come in.
struct Columns {
  int version = kResultsVersion;
  std::vector<std::string> further;

  [[nodiscard]] std::span<const std::string_view> fixed() const;
  /// The fixed and the further.
  [[nodiscard]] std::vector<std::string> measures() const;
  /// With those that the row needs. Their order does not depend on that of the rows.
  [[nodiscard]] Columns widened_for(const Row& row) const;
};

/// Throws InputError unless a function's own measure may have this name.
void require_measure_name(const Spec& spec, const std::string& name);

/// Text as a cell holds it: on one line, and never a spreadsheet's formula.
std::string text_cell(std::string_view text);
std::string number_cell(std::optional<double> number);
/// The cells for a setting's values, in the order of Spec::varied.
std::vector<std::string> setting_cells(const Spec& spec, std::size_t setting);
/// With its line end.
std::string csv_line(const std::vector<std::string>& cells);

std::string header_line(const Spec& spec, const Columns& columns = {});
/// Nothing if the line, without its end, is no header for this spec.
std::optional<Columns> parse_header(const Spec& spec, std::string_view line);

/// A row as it stands in a file. The readers take a line without its end, and throw InputError with
/// the cause unless it is this sweep's.
std::string row_line(const Sweep::State& sweep, const Row& row, const Columns& columns);
Row parse_row(const Sweep::State& sweep, std::string_view line, const Columns& columns);

/// A row as a run gives it. It has no header, so each further measure follows a cell with its name.
std::string row_line(const Sweep::State& sweep, const Row& row);
Row parse_row(const Sweep::State& sweep, std::string_view line);

}  // namespace jsrin::experiment

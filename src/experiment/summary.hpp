#pragma once

#include <map>
#include <string>

#include "experiment/row.hpp"
#include "experiment/statistics.hpp"

namespace jsrin::experiment {

/// By the number of their run.
using Rows = std::map<std::size_t, Row>;

/// The method's position. Throws InputError if the options name one that the spec lacks.
std::optional<std::size_t> method_compared_with(const Spec& spec, const SummaryOptions& options);

/// One line for each setting and method that has a row. Means are over the runs that succeeded.
struct Summary {
  using Estimates = std::map<std::string, Estimate>;

  struct Line {
    std::size_t setting = 0;
    std::size_t method = 0;
    std::size_t runs = 0;
    std::size_t failed = 0;
    std::size_t optimal = 0;
    Estimates means;
    /// The seeds on which the method that it is compared with succeeded too. That method has none.
    std::size_t pairs = 0;
    Estimates differences;  ///< its own less the other's, over those seeds
  };

  Summary(const Spec& source, const Columns& columns, const Rows& rows,
          const SummaryOptions& options);

  const Spec& spec;
  int version;                        ///< of the results
  std::vector<std::string> measures;  ///< all that the results have
  std::vector<std::string> shown;     ///< in a table for a person; perhaps not among those
  std::optional<std::size_t> against;
  std::vector<Line> lines;
  const Row* first_failure = nullptr;
};

/// Four digits of the mean, or of its margin if that is larger, and both to the same place. Each is
/// empty if there is none.
struct RoundedEstimate {
  RoundedEstimate(const Summary::Estimates& estimates, const std::string& measure);

  std::string mean;
  std::string margin;
};

std::string summary_csv(const Summary& summary);

/// In aligned columns, with the cause of the first failure.
std::string summary_table(const Summary& summary);

std::string summary_latex(const Summary& summary);

}  // namespace jsrin::experiment

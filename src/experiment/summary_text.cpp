#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "experiment/summary.hpp"

namespace jsrin::experiment {
namespace {

using Cells = std::vector<std::string>;

Cells label_headings(const Spec& spec) {
  Cells cells;
  std::transform(spec.varied.begin(), spec.varied.end(), std::back_inserter(cells), text_cell);
  cells.emplace_back("method");
  return cells;
}

Cells label_cells(const Spec& spec, const Summary::Line& line) {
  Cells cells = setting_cells(spec, line.setting);
  cells.push_back(text_cell(spec.methods[line.method].name));
  return cells;
}

Cells leading_headings(const Spec& spec) {
  Cells cells = label_headings(spec);
  cells.insert(cells.end(), {"runs", "failed", "optimal"});
  return cells;
}

Cells leading_cells(const Spec& spec, const Summary::Line& line) {
  Cells cells = label_cells(spec, line);
  cells.insert(cells.end(), {std::to_string(line.runs), std::to_string(line.failed),
                             std::to_string(line.optimal)});
  return cells;
}

void add_exact_headings(const Summary& summary, std::string_view prefix, Cells& cells) {
  for (const std::string& measure : summary.measures) {
    cells.push_back(fmt::format("{}{}_mean", prefix, measure));
    cells.push_back(fmt::format("{}{}_ci95", prefix, measure));
  }
}

void add_exact(const Summary& summary, const Summary::Estimates& estimates, Cells& cells) {
  for (const std::string& measure : summary.measures) {
    const Estimate estimate = estimates.contains(measure) ? estimates.at(measure) : Estimate();
    cells.insert(cells.end(), {number_cell(estimate.mean), number_cell(estimate.margin)});
  }
}

void add_rounded(const Summary& summary, const Summary::Estimates& estimates, Cells& cells) {
  for (const std::string& measure : summary.shown) {
    const auto [mean, margin] = RoundedEstimate(estimates, measure);
    cells.push_back(
        mean.empty() ? "-" : fmt::format("{}{}{}", mean, margin.empty() ? "" : " ± ", margin));
  }
}

std::string aligned(const std::vector<Cells>& lines) {
  std::vector<std::size_t> widths(lines.front().size());
  for (const Cells& line : lines) {
    for (std::size_t column = 0; column < line.size(); ++column) {
      widths[column] = std::max(widths[column], line[column].size());
    }
  }
  std::string text;
  for (const Cells& line : lines) {
    for (std::size_t column = 0; column + 1 < line.size(); ++column) {
      text += fmt::format("{:{}}  ", line[column], widths[column]);
    }
    text += line.back() + "\n";
  }
  return text;
}

std::string table_of_means(const Summary& summary) {
  std::vector<Cells> lines{leading_headings(summary.spec)};
  std::ranges::transform(summary.shown, std::back_inserter(lines.front()), printable);
  for (const Summary::Line& line : summary.lines) {
    add_rounded(summary, line.means, lines.emplace_back(leading_cells(summary.spec, line)));
  }
  return aligned(lines) + "Means over the seeds, ± half of their 95% interval.\n";
}

std::string table_of_differences(const Summary& summary, std::size_t against) {
  std::vector<Cells> lines{label_headings(summary.spec)};
  lines.front().emplace_back("pairs");
  std::ranges::transform(summary.shown, std::back_inserter(lines.front()), printable);
  for (const Summary::Line& line : summary.lines) {
    if (line.method != against) {
      Cells& cells = lines.emplace_back(label_cells(summary.spec, line));
      cells.push_back(std::to_string(line.pairs));
      add_rounded(summary, line.differences, cells);
    }
  }
  return fmt::format("\n{}Each method less {} on the same seed, likewise.\n", aligned(lines),
                     text_cell(summary.spec.methods[against].name));
}

}  // namespace

std::string summary_csv(const Summary& summary) {
  const Spec& spec = summary.spec;
  Cells headings = leading_headings(spec);
  add_exact_headings(summary, "", headings);
  if (summary.against) {
    headings.insert(headings.end(), {"against", "pairs"});
    add_exact_headings(summary, "diff.", headings);
  }
  headings.emplace_back("format");
  std::string text = csv_line(headings);
  for (const Summary::Line& line : summary.lines) {
    Cells cells = leading_cells(spec, line);
    add_exact(summary, line.means, cells);
    if (summary.against) {
      cells.insert(cells.end(),
                   {text_cell(spec.methods[*summary.against].name), std::to_string(line.pairs)});
      add_exact(summary, line.differences, cells);
    }
    cells.emplace_back(summary.version == 1 && !summary.against ? "jsrin-summary/1"
                                                                : "jsrin-summary/2");
    text += csv_line(cells);
  }
  return text;
}

std::string summary_table(const Summary& summary) {
  std::string text = table_of_means(summary);
  if (summary.against) {
    text += table_of_differences(summary, *summary.against);
  }
  for (const std::string& measure : summary.shown) {
    if (std::ranges::count(summary.measures, measure) == 0) {
      text += fmt::format("No run has the measure {}; there are {}.\n", in_quotes(measure),
                          fmt::join(summary.measures, ", "));
    }
  }
  if (summary.version == 1) {
    text +=
        "These results are of version 1, which keeps no measure after seconds; for the later "
        "ones, and a function's own, write to a new file.\n";
  }
  if (const Row* row = summary.first_failure) {
    text += fmt::format("The first failure is run {}, of {}: {}\n", row->run,
                        text_cell(summary.spec.methods[summary.spec.key(row->run).method].name),
                        printable(row->message));
  }
  return text;
}

}  // namespace jsrin::experiment

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "experiment/summary.hpp"

namespace jsrin::experiment {
namespace {

/// Text that LaTeX prints as it is, in any font encoding.
std::string latex_text(std::string_view text) {
  static const std::map<char, std::string_view> commands{
      {'\\', R"(\textbackslash{})"}, {'^', R"(\textasciicircum{})"}, {'~', R"(\textasciitilde{})"},
      {'<', R"(\textless{})"},       {'>', R"(\textgreater{})"},     {'|', R"(\textbar{})"},
      {'`', R"(\textasciigrave{})"}, {'"', R"(\texttt{\char34})"}};
  std::string escaped;
  for (const char letter : printable(text)) {
    if (const auto command = commands.find(letter); command != commands.end()) {
      escaped += command->second;
    } else if (std::string_view("{}$&#_%").find(letter) != std::string_view::npos) {
      escaped += {'\\', letter};
    } else if (letter == '[' || letter == '*' || (letter == '-' && escaped.ends_with('-'))) {
      // The end of the row before would take the first two for its own, and the last makes a dash.
      escaped += {'{', letter, '}'};
    } else {
      escaped += letter;
    }
  }
  return escaped;
}

/// With the number of its values, unless that is `runs`.
std::string latex_estimate(const Summary::Estimates& estimates, const std::string& measure,
                           std::size_t runs) {
  const auto [mean, margin] = RoundedEstimate(estimates, measure);
  if (mean.empty()) {
    return "--";
  }
  const std::size_t count = estimates.at(measure).count;
  return "$" + mean + (margin.empty() ? "" : R"( \pm )" + margin) + "$" +
         (count == runs ? "" : fmt::format(" ({})", count));
}

std::string latex_row(const std::vector<std::string>& cells) {
  return fmt::format("{} \\\\\n", fmt::join(cells, " & "));
}

std::vector<std::string> latex_headings(const Summary& summary) {
  std::vector<std::string> cells;
  std::ranges::transform(summary.spec.varied, std::back_inserter(cells), latex_text);
  cells.insert(cells.end(), {"method", "$n$"});
  for (const std::string& measure : summary.shown) {
    cells.push_back(latex_text(measure));
    if (summary.against) {
      cells.push_back(R"($\Delta$ )" + latex_text(measure));
    }
  }
  return cells;
}

std::vector<std::string> latex_cells(const Summary& summary, const Summary::Line& line) {
  const Spec& spec = summary.spec;
  std::vector<std::string> cells;
  cells.reserve(spec.varied.size());
  for (const std::string& name : spec.varied) {
    cells.push_back(latex_text(spec.settings[line.setting].values.at(name)));
  }
  cells.push_back(latex_text(spec.methods[line.method].name));
  cells.push_back(std::to_string(line.runs - line.failed));
  for (const std::string& measure : summary.shown) {
    cells.push_back(latex_estimate(line.means, measure, line.runs - line.failed));
    if (summary.against) {
      cells.push_back(latex_estimate(line.differences, measure, line.runs - line.failed));
    }
  }
  return cells;
}

}  // namespace

std::string summary_latex(const Summary& summary) {
  std::string text =
      "% Means over the n runs that succeeded, with half of their 95% interval.\n"
      "% A count in brackets is that of the runs, where fewer have a value.\n";
  if (summary.against) {
    text +=
        fmt::format("% Delta is the difference from {}, over the seeds on which both succeeded.\n",
                    latex_text(summary.spec.methods[*summary.against].name));
  }
  const std::vector<std::string> headings = latex_headings(summary);
  const std::size_t labels = summary.spec.varied.size() + 1;
  text += "\\begin{tabular}{" + std::string(labels, 'l') +
          std::string(headings.size() - labels, 'r') + "}\n\\hline\n" + latex_row(headings);
  const Summary::Line* previous = nullptr;
  for (const Summary::Line& line : summary.lines) {
    const bool starts_block = previous == nullptr || (previous->setting != line.setting &&
                                                      summary.spec.methods.size() > 1);
    text += (starts_block ? "\\hline\n" : "") + latex_row(latex_cells(summary, line));
    previous = &line;
  }
  return text + "\\hline\n\\end{tabular}\n";
}

}  // namespace jsrin::experiment

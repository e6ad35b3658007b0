#include "linear/model_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "jsrin/error.hpp"

namespace jsrin {
namespace {

struct Side {
  const char* lp_sign;
  char mps_type;
  double value;
};

Side side_of(const LinearModel::Row& row) {
  if (row.lower == row.upper) {
    return {"=", 'E', row.upper};
  }
  return std::isfinite(row.upper) ? Side{"<=", 'L', row.upper} : Side{">=", 'G', row.lower};
}

void write_sum(std::string& text, const LinearModel& model,
               const std::vector<LinearModel::Term>& terms) {
  // Some readers take at most 255 characters a line.
  constexpr std::size_t kLineLength = 80;
  std::size_t line_start = text.size();
  for (const LinearModel::Term& term : terms) {
    if (text.size() - line_start > kLineLength) {
      text += "\n  ";
      line_start = text.size();
    }
    fmt::format_to(std::back_inserter(text), " {} {} {}", term.coefficient < 0 ? '-' : '+',
                   std::abs(term.coefficient), model.variables[term.variable].name);
  }
}

void write_mps_columns(std::string& text, const LinearModel& model) {
  const auto out = std::back_inserter(text);
  struct Entry {
    const LinearModel::Row* row;
    double coefficient;
  };
  std::vector<std::vector<Entry>> columns(model.variables.size());
  for (const LinearModel::Row& row : model.rows) {
    for (const LinearModel::Term& term : row.terms) {
      if (term.coefficient != 0) {
        columns[term.variable].push_back({&row, term.coefficient});
      }
    }
  }
  for (const bool integer : {false, true}) {
    text += integer ? "    MARKER 'MARKER' 'INTORG'\n" : "COLUMNS\n";
    for (std::size_t position = 0; position < columns.size(); ++position) {
      const LinearModel::Variable& variable = model.variables[position];
      if (variable.integer != integer) {
        continue;
      }
      fmt::format_to(out, "    {} objective {}\n", variable.name, variable.gain + 0.0);
      for (const Entry& entry : columns[position]) {
        fmt::format_to(out, "    {} {} {}\n", variable.name, entry.row->name, entry.coefficient);
      }
    }
  }
  text += "    MARKER 'MARKER' 'INTEND'\n";
}

/// The largest sum, in size, that the variables' bounds allow.
double reach_of(const LinearModel::Row& row, const LinearModel& model) {
  double reach = 0;
  for (const LinearModel::Term& term : row.terms) {
    const LinearModel::Variable& variable = model.variables[term.variable];
    reach += std::abs(term.coefficient) * std::max(-variable.lower, variable.upper);
  }
  return reach;
}

void require_below_infinity(double figure, std::string_view role, const std::string& name) {
  if (std::abs(figure) >= kSolversInfinity) {
    throw InputError(fmt::format(
        "{} of {} would be {:g}, and solvers take {:g} and more for infinity; give the instance in "
        "larger units, or with a smaller alpha",
        role, name, figure, kSolversInfinity));
  }
}

}  // namespace

void keep_below_infinity(LinearModel& model) {
  std::erase_if(model.rows, [&](const LinearModel::Row& row) {
    return !std::isfinite(row.lower) && row.upper >= kSolversInfinity &&
           reach_of(row, model) <= row.upper;
  });
  double gains = 0;
  for (const LinearModel::Variable& variable : model.variables) {
    require_below_infinity(variable.gain, "the objective coefficient", variable.name);
    require_below_infinity(variable.upper, "the bound", variable.name);
    gains += std::max(0.0, variable.gain) * variable.upper;
  }
  require_below_infinity(gains, "the sum of the gains", "the objective");
  for (const LinearModel::Row& row : model.rows) {
    require_below_infinity(side_of(row).value, "the limit", row.name);
    for (const LinearModel::Term& term : row.terms) {
      require_below_infinity(term.coefficient, "a coefficient", row.name);
    }
  }
}

std::string to_lp_text(const LinearModel& model, const std::vector<std::string>& comments) {
  std::string text;
  const auto out = std::back_inserter(text);
  for (const std::string& comment : comments) {
    fmt::format_to(out, "\\ {}\n", comment);
  }
  std::vector<LinearModel::Term> objective;
  objective.reserve(model.variables.size());
  for (int position = 0; position < std::ssize(model.variables); ++position) {
    objective.push_back({position, model.variables[position].gain});
  }
  text += "Maximize\n objective:";
  write_sum(text, model, objective);
  text += "\nSubject To\n";
  for (const LinearModel::Row& row : model.rows) {
    fmt::format_to(out, " {}:", row.name);
    write_sum(text, model, row.terms);
    fmt::format_to(out, " {} {}\n", side_of(row).lp_sign, side_of(row).value);
  }
  text += "Bounds\n";
  std::string integers;
  for (const LinearModel::Variable& variable : model.variables) {
    fmt::format_to(out, " {} <= {} <= {}\n", variable.lower, variable.name, variable.upper);
    if (variable.integer) {
      integers += " " + variable.name + "\n";
    }
  }
  text += integers.empty() ? "End\n" : "Generals\n" + integers + "End\n";
  return text;
}

std::string to_mps_text(const LinearModel& model, const std::vector<std::string>& comments) {
  std::string text;
  const auto out = std::back_inserter(text);
  for (const std::string& comment : comments) {
    fmt::format_to(out, "* {}\n", comment);
  }
  text += "NAME jsrin\nOBJSENSE\n    MAX\nROWS\n N  objective\n";
  for (const LinearModel::Row& row : model.rows) {
    fmt::format_to(out, " {}  {}\n", side_of(row).mps_type, row.name);
  }
  write_mps_columns(text, model);
  text += "RHS\n";
  for (const LinearModel::Row& row : model.rows) {
    if (side_of(row).value != 0) {
      fmt::format_to(out, "    RHS {} {}\n", row.name, side_of(row).value);
    }
  }
  text += "BOUNDS\n";
  for (const LinearModel::Variable& variable : model.variables) {
    if (variable.lower != 0) {
      fmt::format_to(out, " LO BOUND     {} {}\n", variable.name, variable.lower);
    }
    fmt::format_to(out, " UP BOUND     {} {}\n", variable.name, variable.upper);
  }
  text += "ENDATA\n";
  return text;
}

}  // namespace jsrin

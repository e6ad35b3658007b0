#pragma once

#include <string>
#include <utility>
#include <vector>

namespace jsrin {

/// A linear or mixed-integer program that maximises, tied to no solver. Names are for export and
/// may be empty.
struct LinearModel {
  struct Variable {
    double lower;
    double upper;
    double gain;  ///< its coefficient in the objective
    bool integer = false;
    std::string name;
  };
  struct Term {
    int variable;
    double coefficient;
  };
  struct Row {
    double lower;
    double upper;
    std::vector<Term> terms;
    std::string name;
  };

  int add_variable(Variable variable) {
    variables.push_back(std::move(variable));
    return static_cast<int>(variables.size()) - 1;
  }

  int add_row(Row row) {
    rows.push_back(std::move(row));
    return static_cast<int>(rows.size()) - 1;
  }

  std::vector<Variable> variables;
  std::vector<Row> rows;
};

}  // namespace jsrin

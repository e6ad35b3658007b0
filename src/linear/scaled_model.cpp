#include "linear/scaled_model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linear/highs.hpp"
#include "model/tolerances.hpp"

namespace jsrin {
namespace {

/// Scaling by a power of two loses no digit.
double power_of_two_near(double value) {
  return value > 0 && std::isfinite(value) ? std::ldexp(1.0, std::ilogb(value)) : 1;
}

/// Takes out the terms that are lost in HiGHS's tolerance, and widens the row by all that they
/// could add up to. With such terms, its presolve has cut off valid solutions.
void relax_faint_terms(const std::vector<LinearModel::Variable>& variables, LinearModel::Row& row) {
  std::erase_if(row.terms, [&](const LinearModel::Term& term) {
    const double at_lower = term.coefficient * variables[term.variable].lower;
    const double at_upper = term.coefficient * variables[term.variable].upper;
    if (!(std::abs(at_upper - at_lower) < kFaintTerm)) {
      return false;
    }
    row.lower -= std::max(at_lower, at_upper);
    row.upper -= std::min(at_lower, at_upper);
    return true;
  });
}

}  // namespace

ScaledModel::ScaledModel(LinearModel model) : model_(std::move(model)) {
  for (LinearModel::Variable& variable : model_.variables) {
    const double unit = variable.integer ? 1 : power_of_two_near(variable.upper);
    units_.push_back(unit);
    variable.lower /= unit;
    variable.upper /= unit;
    variable.gain *= unit;
  }
  const auto is_zero = [&](int variable) {
    return model_.variables[variable].lower == 0 && model_.variables[variable].upper == 0;
  };
  for (int variable = 0; variable < std::ssize(units_); ++variable) {
    if (is_zero(variable)) {
      model_.variables[variable].gain = 0;
    }
  }
  for (LinearModel::Row& row : model_.rows) {
    std::erase_if(row.terms, [&](const LinearModel::Term& term) {
      return term.coefficient == 0 || is_zero(term.variable);
    });
    double largest = 0;
    for (LinearModel::Term& term : row.terms) {
      term.coefficient *= units_[term.variable];
      largest = std::max(largest, std::abs(term.coefficient));
    }
    const double unit = power_of_two_near(largest);
    row.lower /= unit;
    row.upper /= unit;
    for (LinearModel::Term& term : row.terms) {
      term.coefficient /= unit;
    }
  }
}

LinearModel ScaledModel::resolvable() const {
  LinearModel relaxed = model_;
  for (LinearModel::Row& row : relaxed.rows) {
    relax_faint_terms(relaxed.variables, row);
  }
  return relaxed;
}

std::vector<double> ScaledModel::to_scaled(std::vector<double> values) const {
  for (std::size_t variable = 0; variable < values.size(); ++variable) {
    values[variable] /= units_[variable];
  }
  return values;
}

std::vector<double> ScaledModel::to_original(std::vector<double> values) const {
  for (std::size_t variable = 0; variable < values.size(); ++variable) {
    values[variable] *= units_[variable];
  }
  return values;
}

std::vector<double> ScaledModel::polish(std::vector<double> values,
                                        const std::function<bool()>& should_stop) const {
  constexpr int kFixed = -1;
  LinearModel rest;
  std::vector<int> in_rest(values.size(), kFixed);
  for (std::size_t position = 0; position < values.size(); ++position) {
    const LinearModel::Variable& variable = model_.variables[position];
    if (variable.integer) {
      values[position] = std::round(values[position]);
    } else {
      in_rest[position] = rest.add_variable({variable.lower, variable.upper, variable.gain});
    }
  }
  for (const LinearModel::Row& row : model_.rows) {
    LinearModel::Row kept{row.lower, row.upper};
    for (const LinearModel::Term& term : row.terms) {
      if (in_rest[term.variable] == kFixed) {
        kept.lower -= term.coefficient * values[term.variable];
        kept.upper -= term.coefficient * values[term.variable];
      } else {
        kept.terms.push_back({in_rest[term.variable], term.coefficient});
      }
    }
    if (!kept.terms.empty()) {
      rest.add_row(std::move(kept));
    }
  }
  if (const std::optional<LpOptimum> optimum = solve_lp(rest, should_stop)) {
    for (std::size_t position = 0; position < values.size(); ++position) {
      if (in_rest[position] != kFixed) {
        values[position] = optimum->values[in_rest[position]];
      }
    }
  }
  return values;
}

}  // namespace jsrin

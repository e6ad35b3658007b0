#include "linear/highs.hpp"

#include <Highs.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <future>
#include <memory>
#include <mutex>
#include <utility>

#include "jsrin/error.hpp"
#include "linear/leftover_threads.hpp"
#include "model/tolerances.hpp"

namespace jsrin {
namespace {

/// HiGHS minimises, and wants costs of at most about 1e6: its costs are the gains times this.
double cost_per_gain(const LinearModel& model) {
  double largest = 0;
  for (const LinearModel::Variable& variable : model.variables) {
    largest = std::max(largest, std::abs(variable.gain));
  }
  const int exponent = largest > 0 ? std::ilogb(largest) : 0;
  return -std::ldexp(1.0, std::clamp(exponent, 0, 20) - exponent);
}

HighsLp to_highs(const LinearModel& model, double factor, bool integers) {
  HighsLp lp;
  lp.num_col_ = static_cast<HighsInt>(model.variables.size());
  lp.num_row_ = static_cast<HighsInt>(model.rows.size());
  // If this list could grow, GCC 11 would export the code for that under a name of HiGHS's.
  lp.integrality_.assign(integers ? model.variables.size() : 0, HighsVarType::kContinuous);
  for (const LinearModel::Variable& variable : model.variables) {
    if (integers && variable.integer) {
      lp.integrality_[lp.col_cost_.size()] = HighsVarType::kInteger;
    }
    lp.col_cost_.push_back(variable.gain * factor);
    lp.col_lower_.push_back(variable.lower);
    lp.col_upper_.push_back(variable.upper);
  }
  HighsSparseMatrix& matrix = lp.a_matrix_;
  matrix.format_ = MatrixFormat::kRowwise;
  matrix.num_col_ = lp.num_col_;
  matrix.num_row_ = lp.num_row_;
  matrix.start_.assign(1, 0);
  for (const LinearModel::Row& row : model.rows) {
    lp.row_lower_.push_back(row.lower);
    lp.row_upper_.push_back(row.upper);
    for (const LinearModel::Term& term : row.terms) {
      matrix.index_.push_back(term.variable);
      matrix.value_.push_back(term.coefficient);
    }
    matrix.start_.push_back(static_cast<HighsInt>(matrix.index_.size()));
  }
  return lp;
}

void load(Highs& highs, HighsLp lp) {
  highs.setOptionValue("output_flag", false);
  highs.setOptionValue("threads", 1);
  highs.setOptionValue("large_matrix_value", kHighsInf);
  if (highs.passModel(std::move(lp)) == HighsStatus::kError) {
    throw InternalError("HiGHS refused a model");
  }
}

bool zero_satisfies_rows(const LinearModel& model) {
  return std::all_of(model.rows.begin(), model.rows.end(),
                     [](const LinearModel::Row& row) { return row.lower <= 0 && 0 <= row.upper; });
}

MipResult solve_without_integers(const LinearModel& model, const MipOptions& options) {
  std::optional<LpOptimum> optimum = solve_lp(model, options.should_stop);
  if (!optimum) {
    return {};
  }
  return {std::move(optimum->values), optimum->objective, true};
}

/// One MIP solve, shared by the thread that runs HiGHS and the caller who waits for it. Once it has
/// ended for the caller, the callbacks are never used again.
class MipSolve {
 public:
  MipSolve(const LinearModel& model, MipOptions options)
      : factor_(cost_per_gain(model)),
        lp_(to_highs(model, factor_, true)),
        options_(std::move(options)) {}

  void run() {
    Highs highs;
    load(highs, std::move(lp_));
    highs.setOptionValue("mip_rel_gap", 0.0);
    highs.setOptionValue("mip_abs_gap", options_.absolute_gap * -factor_);
    highs.setOptionValue("mip_feasibility_tolerance", kIntegerTolerance);
    highs.setOptionValue("time_limit", std::max(0.0, seconds_left()));
    if (!options_.start.empty()) {
      HighsSolution start;
      start.col_value = options_.start;
      highs.setSolution(start);
    }
    highs.setCallback([this](int event, const std::string&, const HighsCallbackOutput* output,
                             HighsCallbackInput* input, void*) {
      if (event == kCallbackMipImprovingSolution) {
        take_solution(output->mip_solution);
      } else {
        input->user_interrupt = take_bound(output->mip_dual_bound / factor_);
      }
    });
    highs.startCallback(kCallbackMipImprovingSolution);
    highs.startCallback(kCallbackMipInterrupt);
    highs.run();
    take_outcome(highs);
  }

  /// Whether the caller is to wait no longer.
  bool has_ended() {
    const std::lock_guard lock(mutex_);
    return poll();
  }

  /// Nothing changes it once the solve has ended or run() has returned.
  MipResult take_result() { return std::move(result_); }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] double seconds_left() const {
    return options_.seconds - std::chrono::duration<double>(Clock::now() - start_).count();
  }

  bool poll() {
    ended_ = ended_ || seconds_left() <= 0 || (options_.should_stop && options_.should_stop());
    return ended_;
  }

  // Each step polls under the lock, so a stop that follows from the steps alone comes at the same
  // one in every run.
  void take_solution(const std::vector<double>& values) {
    const std::lock_guard lock(mutex_);
    if (!ended_) {
      result_.values = values;
      if (options_.on_solution) {
        options_.on_solution(values);
      }
      poll();
    }
  }

  bool take_bound(double bound) {
    const std::lock_guard lock(mutex_);
    if (!ended_ && std::isfinite(bound)) {
      result_.bound = bound;
      if (options_.on_bound) {
        options_.on_bound(bound);
      }
    }
    return poll();
  }

  void take_outcome(const Highs& highs) {
    const std::lock_guard lock(mutex_);
    if (std::exchange(ended_, true)) {
      return;
    }
    if (highs.getInfo().primal_solution_status == kSolutionStatusFeasible) {
      result_.values = highs.getSolution().col_value;
    }
    if (highs.getModelStatus() == HighsModelStatus::kOptimal) {
      result_.bound = highs.getInfo().mip_dual_bound / factor_;
      result_.finished = true;
    } else if (highs.getModelStatus() == HighsModelStatus::kInfeasible) {
      result_ = {.bound = -kHighsInf, .finished = true};
    }
  }

  Clock::time_point start_ = Clock::now();
  double factor_;
  HighsLp lp_;
  MipOptions options_;
  std::mutex mutex_;
  bool ended_ = false;
  MipResult result_;
};

}  // namespace

std::optional<LpOptimum> solve_lp(const LinearModel& model,
                                  const std::function<bool()>& should_stop) {
  if (model.variables.empty()) {
    return zero_satisfies_rows(model)
               ? std::optional(LpOptimum{.prices = std::vector<double>(model.rows.size())})
               : std::nullopt;
  }
  const double factor = cost_per_gain(model);
  Highs highs;
  load(highs, to_highs(model, factor, false));
  highs.setOptionValue("primal_feasibility_tolerance", kHighsRowTolerance);
  highs.setOptionValue("dual_feasibility_tolerance", kHighsCostTolerance);
  if (should_stop) {
    highs.setCallback([&](int, const std::string&, const HighsCallbackOutput*,
                          HighsCallbackInput* input,
                          void*) { input->user_interrupt = should_stop(); });
    highs.startCallback(kCallbackSimplexInterrupt);
  }
  highs.run();
  if (highs.getModelStatus() != HighsModelStatus::kOptimal) {
    return std::nullopt;
  }
  const HighsSolution& solution = highs.getSolution();
  LpOptimum optimum{highs.getObjectiveValue() / factor, solution.col_value, solution.row_dual};
  for (double& price : optimum.prices) {
    price /= factor;
  }
  return optimum;
}

MipResult solve_mip(const LinearModel& model, const MipOptions& options) {
  if (std::none_of(model.variables.begin(), model.variables.end(),
                   std::mem_fn(&LinearModel::Variable::integer))) {
    return solve_without_integers(model, options);
  }
  const auto solve = std::make_shared<MipSolve>(model, options);
  std::future<void> thread = std::async(std::launch::async, [solve] { solve->run(); });
  const auto has_returned = [&] {
    return thread.wait_for(std::chrono::milliseconds(10)) == std::future_status::ready;
  };
  while (!has_returned() && !solve->has_ended()) {
  }
  if (has_returned()) {
    thread.get();
  } else {
    leave_running(std::move(thread));
  }
  return solve->take_result();
}

}  // namespace jsrin

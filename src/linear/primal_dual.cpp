#include "linear/primal_dual.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

#include "model/tolerances.hpp"

namespace jsrin {
namespace {

constexpr double kHuge = std::numeric_limits<double>::max();
/// One run changes the price weight by at most this factor, and all runs by at most the next.
constexpr double kMostReweighting = 2;
constexpr double kWidestWeight = 30;
/// Newton's method ends by itself, but for ties that rounding breaks both ways.
constexpr int kMostNewtonSteps = 30;
/// With fewer entries for each, threads would spend their time waiting for each other.
constexpr std::size_t kFewestEntriesPerPart = 20'000;
/// A block or row with no entries moves as if it had one of this size beside its total or limit.
constexpr double kStandInEntry = 1e-3;

/// A price that has had to climb may have to climb as far again.
double price_scale(const BlockLp::Row& row) {
  return row.scale + row.price;
}

/// The price at which a block's variables sum to its total, where each is its step times the price
/// above its threshold. The sum is convex in the price, so Newton's method finds it from `price`.
template <class Variable>
double balancing_price(const Variable* variables, const double* thresholds, int count, double total,
                       double price) {
  int active = -1;
  for (int newton = 0; newton < kMostNewtonSteps; ++newton) {
    double slope = 0;
    double offset = 0;
    const int before = std::exchange(active, 0);
    for (int index = 0; index < count; ++index) {
      const bool is_active = thresholds[index] < price;
      const double step = is_active ? variables[index].step : 0;
      slope += step;
      offset += step * thresholds[index];
      active += is_active ? 1 : 0;
    }
    if (active == before || (active == 0 && newton > 0)) {
      break;
    }
    if (active == 0) {
      const double* lowest = std::min_element(thresholds, thresholds + count);
      price = *lowest + total * variables[lowest - thresholds].inverse_step;
      active = 1;
    } else {
      price = (total + offset) / slope;
    }
  }
  return price;
}

}  // namespace

PrimalDual::PrimalDual(BlockLp& lp, double price_weight, const Workers& workers)
    : lp_(&lp),
      workers_(&workers),
      price_weight_(price_weight),
      variables_(lp.variables.size()),
      rows_(lp.rows.size()),
      prices_(lp.rows.size()) {
  const std::size_t count =
      std::clamp<std::size_t>(lp.entries.size() / kFewestEntriesPerPart, 1, workers.count());
  // A variable takes about as long as four entries.
  const auto size_up_to = [&](int variable) {
    return variable == 0
               ? 0
               : 4 * static_cast<std::size_t>(variable) + lp.variables[variable - 1].end_entry;
  };
  const std::size_t size = size_up_to(static_cast<int>(lp.variables.size()));
  int block = 0;
  int first = 0;
  for (std::size_t index = 1; index <= count; ++index) {
    Part& part = parts_.emplace_back(Part{block, block, std::vector<double>(lp.rows.size())});
    for (; block < std::ssize(lp.blocks) && size_up_to(first) * count < size * index; ++block) {
      const int end = lp.blocks[block].end_variable;
      part.thresholds.resize(std::max<std::size_t>(part.thresholds.size(), end - first));
      first = end;
    }
    part.end_block = block;
  }
}

// Pock and Chambolle's steps, for the LP as scaled by the variables' and the prices' scales.
void PrimalDual::restart() {
  const BlockLp& lp = *lp_;
  std::vector<double> reach(rows_.size());
  int entry = 0;
  for (std::size_t index = 0; index < variables_.size(); ++index) {
    const BlockLp::Variable& given = lp.variables[index];
    double pull = 0;
    for (; entry < given.end_entry; ++entry) {
      const auto [row, coefficient] = lp.entries[entry];
      pull += std::abs(coefficient) * price_scale(lp.rows[row]);
      reach[row] += std::abs(coefficient) * given.scale;
    }
    variables_[index] = {given.value, 0,           pull * price_weight_ / given.scale,
                         given.cost,  given.value, given.end_entry};
  }
  // A variable in no row could take any step, and takes the longest of its block.
  int first = 0;
  for (const BlockLp::Block& block : lp.blocks) {
    double least = kHuge;
    for (int index = first; index < block.end_variable; ++index) {
      const double inverse = variables_[index].inverse_step;
      least = inverse > 0 ? std::min(least, inverse) : least;
    }
    for (; first < block.end_variable; ++first) {
      Variable& variable = variables_[first];
      if (variable.inverse_step == 0) {
        variable.inverse_step = least < kHuge ? least : kStandInEntry / block.total;
      }
      variable.step = 1 / variable.inverse_step;
    }
  }
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    const BlockLp::Row& given = lp.rows[row];
    const double pull = std::max(reach[row], kStandInEntry * std::abs(given.limit) + kNegligible);
    rows_[row] = {price_weight_ * price_scale(given) / pull, given.price, given.limit};
    prices_[row] = given.price;
  }
}

template <bool kLast>
void PrimalDual::move_values(Part& part, double kept) {
  const BlockLp::Entry* const entries = lp_->entries.data();
  const double* const prices = prices_.data();
  double* const activities = part.activities.data();
  double* const thresholds = part.thresholds.data();
  int first = part.first_block == 0 ? 0 : lp_->blocks[part.first_block - 1].end_variable;
  int first_entry = first == 0 ? 0 : variables_[first - 1].end_entry;
  for (BlockLp::Block& block :
       std::span(lp_->blocks).subspan(part.first_block, part.end_block - part.first_block)) {
    Variable* const variables = variables_.data() + first;
    const int count = block.end_variable - first;
    first = block.end_variable;
    for (int index = 0, entry = first_entry; index < count; ++index) {
      const Variable& variable = variables[index];
      double threshold = variable.cost - variable.value * variable.inverse_step;
      for (; entry < variable.end_entry; ++entry) {
        threshold += entries[entry].coefficient * prices[entries[entry].row];
      }
      thresholds[index] = threshold;
    }
    const double total = block.total;
    const double price = balancing_price(variables, thresholds, count, total, block.price);
    block.price = price;
    for (int index = 0; index < count; ++index) {
      Variable& variable = variables[index];
      const double moved =
          std::min(std::max(variable.step * (price - thresholds[index]), 0.0), total);
      const double extrapolated = 2 * moved - variable.value;
      variable.value = kLast ? moved : variable.anchor + kept * (extrapolated - variable.anchor);
      if (extrapolated != 0) {
        for (int entry = first_entry; entry < variable.end_entry; ++entry) {
          activities[entries[entry].row] += entries[entry].coefficient * extrapolated;
        }
      }
      first_entry = variable.end_entry;
    }
  }
}

template <bool kLast>
void PrimalDual::move_prices(std::size_t first_row, std::size_t end_row, double kept) {
  double* const activities = parts_.front().activities.data();
  for (Part& part : std::span(parts_).subspan(1)) {
    for (std::size_t index = first_row; index < end_row; ++index) {
      activities[index] += std::exchange(part.activities[index], 0);
    }
  }
  for (std::size_t index = first_row; index < end_row; ++index) {
    const Row& row = rows_[index];
    const double price = prices_[index];
    const double moved = std::max(0.0, price + row.step * (activities[index] - row.limit));
    prices_[index] = kLast ? moved : row.anchor + kept * (2 * moved - price - row.anchor);
    activities[index] = 0;
  }
}

template <bool kLast>
void PrimalDual::step(double kept) {
  const std::size_t count = parts_.size();
  if (count == 1) {
    move_values<kLast>(parts_.front(), kept);
    move_prices<kLast>(0, rows_.size(), kept);
    return;
  }
  workers_->run(static_cast<int>(count),
                [&](int part, int /*worker*/) { move_values<kLast>(parts_[part], kept); });
  workers_->run(static_cast<int>(count), [&](int part, int /*worker*/) {
    move_prices<kLast>(rows_.size() * part / count, rows_.size() * (part + 1) / count, kept);
  });
}

/// The weight is right when values and prices move equally far, each measured in its own steps.
void PrimalDual::finish_run() {
  double value_move = 0;
  for (std::size_t index = 0; index < variables_.size(); ++index) {
    const Variable& variable = variables_[index];
    const double move = variable.value - variable.anchor;
    value_move += move * move * variable.inverse_step;
    lp_->variables[index].value = variable.value;
  }
  double price_move = 0;
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    const double move = prices_[row] - rows_[row].anchor;
    price_move += move * move / rows_[row].step;
    lp_->rows[row].price = prices_[row];
  }
  if (value_move > 0 && price_move > 0) {
    const double factor = std::sqrt(std::sqrt(price_move / value_move));
    price_weight_ *= std::clamp(factor, 1 / kMostReweighting, kMostReweighting);
    price_weight_ = std::clamp(price_weight_, 1 / kWidestWeight, kWidestWeight);
  }
}

void PrimalDual::run(int steps, Watch& watch) {
  restart();
  for (int done = 1; done < steps && !watch.stops_after(std::ssize(lp_->entries)); ++done) {
    step<false>(done / (done + 1.0));
  }
  step<true>(1);
  finish_run();
}

PrimalDual::Estimate PrimalDual::estimate() const {
  const BlockLp& lp = *lp_;
  std::vector<double> activities(lp.rows.size());
  double cost = 0;
  int entry = 0;
  for (const BlockLp::Variable& variable : lp.variables) {
    cost += variable.cost * variable.value;
    for (; entry < variable.end_entry; ++entry) {
      activities[lp.entries[entry].row] += lp.entries[entry].coefficient * variable.value;
    }
  }
  double penalty = 0;
  for (std::size_t row = 0; row < lp.rows.size(); ++row) {
    penalty += lp.rows[row].price * std::max(0.0, activities[row] - lp.rows[row].limit);
  }
  return {cost, penalty};
}

}  // namespace jsrin

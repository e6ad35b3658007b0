// Times our dense simplex beside HiGHS on LPs shaped like one slice's, as column generation poses
// them: a few columns are added, and the LP is solved again from its last basis.

#include <Highs.h>

#include <chrono>
#include <cmath>
#include <cstdio>

#include "linear/dense_simplex.hpp"
#include "support/random.hpp"

namespace {

using jsrin::ColumnLp;

constexpr int kResources = 20;
constexpr int kRounds = 8;
constexpr int kPrimalSimplex = 4;
constexpr int kSeries = 200;

/// Returns the LP as it stands after each round.
std::vector<ColumnLp> draw_series(int users, jsrin::Random& random) {
  std::vector<double> limits(users, 1);
  for (int resource = 0; resource < kResources; ++resource) {
    limits.push_back(random.uniform(0.05, 0.15) * users);
  }
  ColumnLp lp;
  lp.reset(limits);
  for (int user = 0; user < users; ++user) {
    lp.set_cost(user, 30);
  }
  std::vector<ColumnLp> series;
  for (int round = 0; round < kRounds; ++round) {
    for (int user = 0; user < users; ++user) {
      std::vector<ColumnLp::Entry> entries{{user, 1}};
      for (int hop = random.below(8); hop < kResources; hop += 1 + random.below(9)) {
        entries.push_back({users + hop, random.uniform(0.1, 0.7)});
      }
      lp.add_column(random.uniform(1, 4), entries);
    }
    series.push_back(lp);
  }
  return series;
}

double solve_by_dense_simplex(const std::vector<ColumnLp>& series) {
  jsrin::DenseSimplex simplex;
  jsrin::ColumnOptimum optimum;
  simplex.start(series.front(), {});
  for (const ColumnLp& lp : series) {
    if (!simplex.solve(lp, 1e6, optimum)) {
      return NAN;
    }
  }
  double cost = 0;
  for (const auto& [column, value] : optimum.basis) {
    cost += series.back().cost(column) * value;
  }
  return cost;
}

/// One HiGHS object, kept warm, with the primal simplex and no presolve: its best settings here.
double solve_by_highs(Highs& highs, const std::vector<ColumnLp>& series) {
  highs.clearModel();
  for (const double limit : series.front().limits()) {
    highs.addRow(limit, limit, 0, nullptr, nullptr);
  }
  std::vector<HighsInt> rows;
  std::vector<double> values;
  int column = 0;
  for (const ColumnLp& lp : series) {
    for (; column < lp.columns(); ++column) {
      rows.clear();
      values.clear();
      for (const ColumnLp::Entry& entry : lp.entries(column)) {
        rows.push_back(entry.row);
        values.push_back(entry.value);
      }
      highs.addCol(lp.cost(column), 0, kHighsInf, static_cast<HighsInt>(rows.size()), rows.data(),
                   values.data());
    }
    highs.run();
  }
  return highs.getObjectiveValue();
}

template <class Task>
double microseconds_of(Task task) {
  const auto start = std::chrono::steady_clock::now();
  task();
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start)
      .count();
}

}  // namespace

int main() {
  Highs highs;
  highs.setOptionValue("output_flag", false);
  highs.setOptionValue("threads", 1);
  highs.setOptionValue("simplex_strategy", kPrimalSimplex);
  highs.setOptionValue("presolve", "off");
  std::puts(
      "| users in the slice | ours, µs a solve | HiGHS, µs a solve | ratio |\n|---|---|---|---|");
  jsrin::Random random(1);
  int disagreements = 0;
  for (const int users : {5, 10, 20, 50}) {
    double ours = 0;
    double theirs = 0;
    for (int index = 0; index < kSeries; ++index) {
      const std::vector<ColumnLp> series = draw_series(users, random);
      double difference = 0;
      ours += microseconds_of([&] { difference += solve_by_dense_simplex(series); });
      theirs += microseconds_of([&] { difference -= solve_by_highs(highs, series); });
      disagreements += std::abs(difference) < 1e-5 ? 0 : 1;
    }
    std::printf("| %d | %.1f | %.1f | %.1f |\n", users, ours / (kSeries * kRounds),
                theirs / (kSeries * kRounds), theirs / ours);
  }
  std::printf("%d optima differ\n", disagreements);
  return disagreements == 0 ? 0 : 1;
}

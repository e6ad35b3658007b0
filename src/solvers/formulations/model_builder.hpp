#pragma once

#include <map>
#include <string>
#include <vector>

#include "solvers/formulations/formulation.hpp"
#include "solvers/formulations/slice_rows.hpp"

namespace jsrin {

/// What the route and flow models have in common: admission, and all that limits or wakes a
/// capacity. Its caller adds each user's own variables and rows.
class ModelBuilder {
 public:
  using Terms = std::vector<LinearModel::Term>;

  /// What one user may load one capacity with.
  struct Use {
    Terms load;
    double most = 0;
  };
  /// By capacity.
  using Uses = std::map<int, Use>;

  explicit ModelBuilder(const Problem& problem);

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] Formulation& formulation() { return result_; }
  [[nodiscard]] LinearModel& model() { return result_.model; }

  /// Returns the user's binary.
  int add_admission(int user);
  /// The binary of a capacity that has a fixed cost.
  int awake_at(int capacity);
  /// The terms sum to at most `limit` when the binary is 1, and to 0 otherwise.
  void add_limit(Terms terms, double limit, int binary, std::string name);
  /// Unless the terms can never pass the user's budget.
  void limit_delay(int user, Terms delay);
  /// Adds to the rows of the capacity. The caller sees to it that it is awake.
  void add_load(int user, int capacity, const Use& use);
  /// For binaries of which at most one is 1. It does nothing if the capacity has no fixed cost.
  void keep_awake(Terms binaries, int capacity, std::string name);
  /// As add_load(), with a row that keeps it awake as far as it is loaded.
  void add_waking_load(int user, int capacity, const Use& use);
  /// The most of its work that a user without a chain can do on a node.
  [[nodiscard]] double most_work(const Problem::User& user, int node) const;

  [[nodiscard]] Formulation finish() &&;

 private:
  void limit_total_load(int capacity);

  const Problem* problem_;
  Formulation result_;
  SliceRows slice_rows_;
  std::vector<SliceRows::Load> total_loads_;  ///< [wakeable capacity]: of all slices
  std::map<int, SliceRows::Load> needs_;      ///< by supply
};

}  // namespace jsrin

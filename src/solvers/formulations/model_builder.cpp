#include "solvers/formulations/model_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace jsrin {

ModelBuilder::ModelBuilder(const Problem& problem)
    : problem_(&problem), total_loads_(problem.wakeable_count) {
  result_.awake.assign(problem.capacities.size(), kNone);
  result_.admitted.assign(problem.users.size(), kNone);
  result_.choices.resize(problem.users.size());
  result_.flows.resize(problem.has_chains() ? problem.users.size() : 0);
  result_.further_servers.assign(problem.has_servers() ? problem.wakeable_count : 0, kNone);
}

int ModelBuilder::add_admission(int user) {
  return result_.admitted[user] = result_.model.add_variable(
             {0, 1, problem_->users[user].worth, true, fmt::format("admit_u{}", user)});
}

int ModelBuilder::awake_at(int capacity) {
  if (result_.awake[capacity] == kNone) {
    result_.awake[capacity] =
        result_.model.add_variable({0, 1, -problem_->capacities[capacity].fixed_cost, true,
                                    "y_" + tag_of(*problem_, capacity)});
  }
  return result_.awake[capacity];
}

void ModelBuilder::add_limit(Terms terms, double limit, int binary, std::string name) {
  terms.push_back({binary, -limit});
  result_.model.add_row({-kInfinity, 0, std::move(terms), std::move(name)});
}

void ModelBuilder::limit_delay(int user, Terms delay) {
  double most = 0;
  for (const auto& [variable, coefficient] : delay) {
    most += coefficient * result_.model.variables[variable].upper;
  }
  if (const double budget = problem_->users[user].max_delay; most > budget) {
    add_limit(std::move(delay), budget, result_.admitted[user], fmt::format("delay_u{}", user));
  }
}

void ModelBuilder::add_load(int user, int capacity, const Use& use) {
  if (problem_->is_supply(capacity)) {
    needs_[capacity].add(use.load, use.most);
    return;
  }
  if (problem_->capacities[capacity].is_divided) {
    slice_rows_.on(problem_->users[user].slice, capacity).add(use.load, use.most);
  }
  if (capacity < problem_->wakeable_count) {
    total_loads_[capacity].add(use.load, use.most);
  }
}

void ModelBuilder::keep_awake(Terms binaries, int capacity, std::string name) {
  if (problem_->capacities[capacity].fixed_cost > 0) {
    add_limit(std::move(binaries), 1, awake_at(capacity), std::move(name));
  }
}

void ModelBuilder::add_waking_load(int user, int capacity, const Use& use) {
  add_load(user, capacity, use);
  if (problem_->capacities[capacity].fixed_cost > 0) {
    add_limit(use.load, use.most, awake_at(capacity),
              fmt::format("wake_u{}_{}", user, tag_of(*problem_, capacity)));
  }
}

double ModelBuilder::most_work(const Problem::User& user, int node) const {
  const double delay = problem_->nodes[node].delay;
  double most = problem_->most_room(user.slice, node);
  if (delay > 0) {
    most = std::min(most, user.max_delay / delay);
  }
  return within(user.work, most) ? user.work : most;
}

/// The load of all slices fits the servers that are awake.
void ModelBuilder::limit_total_load(int capacity) {
  const Capacity& given = problem_->capacities[capacity];
  const int awake = result_.awake[capacity];
  const SliceRows::Load& load = total_loads_[capacity];
  const double first_size = std::min(given.size, given.server_limit());
  if (load.most <= first_size || (awake == kNone && !given.has_servers())) {
    return;
  }
  const std::string tag = tag_of(*problem_, capacity);
  LinearModel::Row row{-kInfinity, awake == kNone ? first_size : 0, load.terms, "wake_" + tag};
  if (awake != kNone) {
    row.terms.push_back({awake, -first_size});
  }
  if (given.has_servers()) {
    const double most = std::min<double>(given.servers, std::ceil(load.most / first_size)) - 1;
    result_.further_servers[capacity] =
        result_.model.add_variable({0, most, -given.server_cost, true, "servers_" + tag});
    row.terms.push_back({result_.further_servers[capacity], -first_size});
  }
  result_.model.add_row(std::move(row));
}

Formulation ModelBuilder::finish() && {
  slice_rows_.add_to(result_, *problem_, SliceRows::Slack::dropped);
  for (int capacity = 0; capacity < problem_->wakeable_count; ++capacity) {
    limit_total_load(capacity);
  }
  for (auto& [capacity, load] : needs_) {
    if (const double size = problem_->capacities[capacity].size; load.most > size) {
      result_.model.add_row(
          {-kInfinity, size, std::move(load.terms), "has_" + tag_of(*problem_, capacity)});
    }
  }
  return std::move(result_);
}

}  // namespace jsrin

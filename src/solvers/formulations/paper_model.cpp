#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "jsrin/error.hpp"
#include "ledger/route_cost.hpp"
#include "model/wider_keys.hpp"
#include "solvers/formulations/formulation.hpp"
#include "solvers/formulations/listing.hpp"
#include "solvers/formulations/slice_rows.hpp"

namespace jsrin {
namespace {

/// C3 has a row for each node of a path and each link before it.
constexpr std::size_t kMostCrossingRows = 2'000'000;
/// Of a watch. Naming a row takes most of them.
constexpr int kStepsPerRow = 50;

std::size_t count_crossing_rows(const Listing& listing) {
  std::size_t rows = 0;
  for (const std::vector<Route>& paths : listing) {
    for (const Route& path : paths) {
      rows += path.size() * (path.size() - 1) / 2;
    }
  }
  return rows;
}

class PaperModelBuilder {
 public:
  explicit PaperModelBuilder(const Problem& problem)
      : problem_(&problem), node_loads_(problem.nodes.size()) {
    result_.awake.assign(problem.capacities.size(), kNone);
    result_.admitted.assign(problem.users.size(), kNone);
    result_.choices.resize(problem.users.size());
  }

  std::optional<Formulation> build(Listing listing, Watch watch) && {
    LinearModel& model = result_.model;
    for (int user = 0; user < problem_->user_count(); ++user) {
      LinearModel::Row one_path{-kInfinity, 1, {}, fmt::format("C1_u{}", user)};
      for (Route& path : listing[user]) {
        if (watch.stops_after(kStepsPerRow * std::ssize(path) * std::ssize(path) / 2)) {
          return std::nullopt;
        }
        one_path.terms.push_back({add_path(user, std::move(path)), 1});
      }
      if (!one_path.terms.empty()) {
        model.add_row(std::move(one_path));
      }
    }
    for (int position = 0; position < problem_->node_count(); ++position) {
      const Capacity& node = problem_->capacities[position];
      SliceRows::Load& load = node_loads_[position];
      result_.awake[position] =
          model.add_variable({0, 1, -node.fixed_cost, true, fmt::format("y_n{}", position)});
      load.terms.push_back({result_.awake[position], -std::min(node.size, load.most)});
      model.add_row({-kInfinity, 0, std::move(load.terms), fmt::format("C4_n{}", position)});
    }
    slice_rows_.add_to(result_, *problem_, SliceRows::Slack::kept);
    return std::move(result_);
  }

 private:
  int add_path(int position, Route path) {
    LinearModel& model = result_.model;
    const Problem::User& user = problem_->users[position];
    const std::string tag = fmt::format("u{}_p{}", position, result_.choices[position].size());
    Formulation::Choice choice{.taken = model.add_variable({0, 1, user.worth, true, "x_" + tag})};
    LinearModel::Row work{0, 0, {{choice.taken, -user.work}}, "C2_" + tag};
    LinearModel::Row delay{-kInfinity, user.max_delay, {}, "C9_" + tag};
    for (const Hop& hop : path) {
      int crossed = kNone;
      if (hop.link != kNone) {
        crossed = model.add_variable({0, 1, -link_energy(*problem_, user, hop.link), true,
                                      fmt::format("z_{}_l{}", tag, hop.link)});
        delay.terms.push_back({crossed, link_delay(*problem_, user, hop.link)});
        slice_rows_.on(user.slice, problem_->bandwidth_of(hop.link))
            .add({{crossed, user.rate}}, user.rate);
      }
      choice.crossed.push_back(crossed);

      const int amount =
          model.add_variable({0, user.work, -problem_->capacities[hop.node].unit_cost, false,
                              fmt::format("w_{}_n{}", tag, hop.node)});
      choice.work.push_back(amount);
      work.terms.push_back({amount, 1});
      delay.terms.push_back({amount, problem_->nodes[hop.node].delay});
      slice_rows_.on(user.slice, hop.node).add({{amount, 1}}, user.work);
      node_loads_[hop.node].add({{amount, 1}}, user.work);
      for (std::size_t before = 1; before < choice.crossed.size(); ++before) {
        model.add_row({-kInfinity,
                       0,
                       {{amount, 1}, {choice.crossed[before], -user.work}},
                       fmt::format("C3_{}_n{}_l{}", tag, hop.node, path[before].link)});
      }
    }
    model.add_row(std::move(work));
    if (user.max_delay < kInfinity) {
      model.add_row(std::move(delay));
    }
    choice.route = std::move(path);
    return result_.choices[position].emplace_back(std::move(choice)).taken;
  }

  const Problem* problem_;
  Formulation result_;
  SliceRows slice_rows_;
  std::vector<SliceRows::Load> node_loads_;  ///< of all slices together
};

}  // namespace

Listing list_paths_for_paper(const Problem& problem) {
  if (const auto keys = wider_keys_of(problem.instance.data()); !keys.empty()) {
    throw InputError(
        fmt::format("the paper's model lacks keys that this instance uses ({}); use the method "
                    "exact, or export the route or flow model",
                    fmt::join(keys, ", ")));
  }
  std::optional<Listing> listing = list_paths(problem);
  if (!listing || count_crossing_rows(*listing) > kMostCrossingRows) {
    refuse_listing("paper's", "paths");
  }
  return std::move(*listing);
}

std::optional<Formulation> try_to_formulate_paper(const Problem& problem, Listing paths,
                                                  Watch watch) {
  return PaperModelBuilder(problem).build(std::move(paths), std::move(watch));
}

}  // namespace jsrin

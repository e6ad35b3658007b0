#include "solvers/formulations/flows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "ledger/route_cost.hpp"
#include "model/limits.hpp"

namespace jsrin {
namespace {

/// Writing out so many takes about 2 GB.
constexpr std::size_t kMostFlowVariables = 4'000'000;

using Terms = ModelBuilder::Terms;

/// A user enters each node at most once on a leg, so its crossings into it that use one row share a
/// limit by that row's binary.
class Entries {
 public:
  explicit Entries(ModelBuilder& builder) : builder_(builder) {}

  void add(int binary, int leg, int node, int capacity) {
    if (builder_.problem().capacities[capacity].fixed_cost > 0) {
      binaries_[{leg, node, capacity}].push_back({binary, 1});
    }
  }

  void keep_awake(int user) {
    for (auto& [place, binaries] : binaries_) {
      const auto [leg, node, capacity] = place;
      builder_.keep_awake(std::move(binaries), capacity,
                          fmt::format("wake_u{}_c{}_n{}_{}", user, leg, node,
                                      tag_of(builder_.problem(), capacity)));
    }
  }

 private:
  ModelBuilder& builder_;
  std::map<std::tuple<int, int, int>, Terms> binaries_;
};

/// A unit of flow goes through one copy of the network for each leg, and a stage leads from one
/// copy to the next. Loops cost what they load, and carry nothing.
class ChainFlow {
 public:
  ChainFlow(ModelBuilder& builder, int position)
      : builder_(builder),
        problem_(builder.problem()),
        position_(position),
        user_(problem_.users[position]),
        chain_(problem_.chain_of(user_)),
        flow_(builder.formulation().flows[position]),
        balances_((chain_.length() + 1) * problem_.nodes.size()) {}

  void add() {
    const int admitted = builder_.add_admission(position_);
    if (user_.has_access) {
      add_crossings(kNone, 0, problem_.starts_of(user_));
    }
    for (int leg = 0; leg <= chain_.length(); ++leg) {
      for (int node = 0; node < problem_.node_count(); ++node) {
        if (leg < chain_.length()) {
          add_stage(node, leg);
        }
        if (!ends_on(leg)) {
          add_crossings(node, leg, problem_.links_from(node));
        }
      }
    }
    Terms sent{{admitted, 1}};
    if (user_.earlier != kNone) {
      sent.push_back({add_staying(admitted), -1});
    }
    add_balances(sent);
    builder_.limit_delay(position_, std::move(delay_));
    for (const auto& [capacity, use] : uses_) {
      builder_.add_load(position_, capacity, use);
    }
    entries_.keep_awake(position_);
  }

 private:
  [[nodiscard]] bool ends_on(int leg) const {
    return leg == chain_.length() && chain_.to() == kNone;
  }
  [[nodiscard]] Terms& balance_of(int node, int leg) {
    return node == kNone ? entering_ : balances_[leg * problem_.nodes.size() + node];
  }
  [[nodiscard]] double room_of(int capacity) const {
    return problem_.most_room(user_.slice, capacity);
  }

  void add_use(int variable, int capacity, double amount) {
    ModelBuilder::Use& use = uses_[capacity];
    use.load.push_back({variable, amount});
    use.most += amount;
    builder_.model().variables[variable].gain -= amount * problem_.capacities[capacity].unit_cost;
  }

  int add_step(Formulation::Flow::Step step, int head, double delay, std::string name) {
    step.variable = builder_.model().add_variable({0, 1, 0, true, std::move(name)});
    flow_.steps.push_back(step);
    balance_of(step.node, step.leg).push_back({step.variable, -1});
    balance_of(head, step.link == kNone ? step.leg + 1 : step.leg).push_back({step.variable, 1});
    if (delay > 0) {
      delay_.push_back({step.variable, delay});
    }
    return step.variable;
  }

  void add_stage(int node, int stage) {
    const double delay = work_delay(problem_, node, chain_.work(stage));
    if (!within(delay, user_.max_delay) ||
        !stage_fits(problem_, chain_, node, stage,
                    [&](int capacity) { return room_of(capacity); })) {
      return;
    }
    const std::string tag = fmt::format("u{}_c{}_n{}", position_, stage, node);
    const int runs = add_step({stage, node, kNone}, node, delay, "run_" + tag);
    for_each_stage_use(problem_, chain_, node, stage, stage + 1,
                       [&](int capacity, double amount) { add_use(runs, capacity, amount); });
    builder_.keep_awake({{runs, 1}}, node, "wake_" + tag);
  }

  /// From kNone they are ways in.
  void add_crossings(int node, int leg, std::span<const Problem::Arc> arcs) {
    const double rate = chain_.rate(leg);
    for (const Problem::Arc& arc : arcs) {
      const double delay = problem_.links[arc.link].delay_at(rate);
      if (within(delay, user_.max_delay) &&
          within(rate, problem_.most_link_room(user_.slice, arc.link))) {
        const int crosses = add_step(
            {leg, node, arc.link}, arc.head, delay,
            node == kNone ? fmt::format("enter_u{}_n{}", position_, arc.head)
                          : fmt::format("x_u{}_c{}_n{}_n{}", position_, leg, node, arc.head));
        problem_.for_each_link_use(arc.link, rate, [&](int capacity, double amount) {
          add_use(crosses, capacity, amount);
          entries_.add(crosses, leg, arc.head, capacity);
        });
      }
    }
  }

  /// The earlier route has a binary of its own, which earns back the cost of a move.
  int add_staying(int admitted) {
    const Route route = earlier_chain_route(problem_, user_);
    const bool is_valid = meets_budget(problem_, user_, route) &&
                          all_uses(problem_, user_, route, [&](int capacity, double amount) {
                            return within(amount, room_of(capacity));
                          });
    flow_.moved = builder_.model().add_variable({0, 1, -problem_.move_cost, true});
    flow_.stays = builder_.model().add_variable({0, is_valid ? 1.0 : 0.0, 0, true});
    builder_.model().add_row({0, 0, {{flow_.stays, 1}, {flow_.moved, 1}, {admitted, -1}}});
    for (const auto& [capacity, amount] :
         is_valid ? total_uses(problem_, user_, route) : std::span<const CapacityUse>()) {
      add_use(flow_.stays, capacity, amount);
      builder_.keep_awake({{flow_.stays, 1}}, capacity, "");
    }
    return flow_.stays;
  }

  void add_balances(const Terms& sent) {
    if (chain_.length() > 0 || chain_.to() != user_.node || user_.has_access) {
      for (const auto& [variable, coefficient] : sent) {
        balance_of(user_.has_access ? kNone : user_.node, 0).push_back({variable, coefficient});
        if (chain_.to() != kNone) {
          balance_of(chain_.to(), chain_.length()).push_back({variable, -coefficient});
        }
      }
    }
    if (user_.has_access) {
      builder_.model().add_row({0, 0, std::move(entering_), fmt::format("enter_u{}", position_)});
    }
    for (int leg = 0; leg <= chain_.length() && !ends_on(leg); ++leg) {
      for (int node = 0; node < problem_.node_count(); ++node) {
        if (Terms& terms = balance_of(node, leg); !terms.empty()) {
          builder_.model().add_row(
              {0, 0, std::move(terms), fmt::format("flow_u{}_c{}_n{}", position_, leg, node)});
        }
      }
    }
  }

  ModelBuilder& builder_;
  const Problem& problem_;
  int position_;
  const Problem::User& user_;
  const Chain& chain_;
  Formulation::Flow& flow_;
  std::vector<Terms> balances_;  ///< [leg][node]: what comes, less what leaves
  Terms entering_;               ///< the same before the ways in
  Terms delay_;
  ModelBuilder::Uses uses_;
  Entries entries_{builder_};
};

/// A unit of flow is a whole path to a cloud, which enters each node at most once. A second flow on
/// it is the work that is not yet done, and the user's traffic crosses each link that has any. A
/// loop apart from the path gets no work.
class DividedFlow {
 public:
  DividedFlow(ModelBuilder& builder, int position)
      : builder_(builder),
        problem_(builder.problem()),
        position_(position),
        user_(problem_.users[position]),
        nodes_(problem_.nodes.size()) {}

  void add() {
    const int admitted = builder_.add_admission(position_);
    add_starts(admitted);
    for (int node = 0; node < problem_.node_count(); ++node) {
      for (const Problem::Arc& arc : problem_.arcs_from(node)) {
        if (arc.head != user_.node || user_.has_access) {
          add_arc(node, arc);
        }
      }
    }
    for (int node = 0; node < problem_.node_count(); ++node) {
      add_node(node, admitted);
    }
    if (user_.paths != kNone) {
      keep_to_prescribed_paths(admitted);
    }
    builder_.limit_delay(position_, std::move(delay_));
    for (const auto& [capacity, use] : uses_) {
      if (problem_.is_computing(capacity)) {
        builder_.add_waking_load(position_, capacity, use);
      } else {
        builder_.add_load(position_, capacity, use);
      }
    }
    entries_.keep_awake(position_);
  }

 private:
  struct NodeTerms {
    Terms path_in;
    Terms path_out;
    Terms traffic_in;
    Terms undone;  ///< the work that comes, less what leaves
  };

  void add_starts(int admitted) {
    Terms one{{admitted, -1}};
    for (const Problem::Arc& start : problem_.starts_of(user_)) {
      int enters = admitted;
      if (user_.has_access) {
        const double usable = may_cross(start.link) ? 1 : 0;
        enters = builder_.model().add_variable(
            {0, usable, 0, true, fmt::format("enter_u{}_n{}", position_, start.head)});
        one.push_back({enters, 1});
        if (usable > 0) {
          add_crossing(enters, start);
        }
      }
      nodes_[start.head] = {
          .path_in = {{enters, 1}}, .traffic_in = {{enters, 1}}, .undone = {{enters, user_.work}}};
    }
    if (user_.has_access) {
      builder_.model().add_row({0, 0, std::move(one), fmt::format("enter_u{}", position_)});
    }
  }

  [[nodiscard]] bool may_cross(int link) const {
    return within(link_delay(problem_, user_, link), user_.max_delay) &&
           within(user_.rate, problem_.most_link_room(user_.slice, link));
  }

  void add_crossing(int binary, Problem::Arc arc) {
    builder_.model().variables[binary].gain = -link_energy(problem_, user_, arc.link);
    if (const double delay = link_delay(problem_, user_, arc.link); delay > 0) {
      delay_.push_back({binary, delay});
    }
    problem_.for_each_link_use(arc.link, user_.rate, [&](int capacity, double amount) {
      uses_[capacity].load.push_back({binary, amount});
      uses_[capacity].most += amount;
      entries_.add(binary, 0, arc.head, capacity);
    });
  }

  void add_arc(int tail, Problem::Arc arc) {
    LinearModel& model = builder_.model();
    const std::string tag = fmt::format("u{}_n{}_n{}", position_, tail, arc.head);
    const int on_path = model.add_variable({0, 1, 0, true, "p_" + tag});
    on_path_[{tail, arc.head}] = {{on_path, -1}};
    nodes_[tail].path_out.push_back({on_path, -1});
    nodes_[arc.head].path_in.push_back({on_path, 1});
    if (!may_cross(arc.link)) {
      return;
    }
    const int crosses = model.add_variable({0, 1, 0, true, "x_" + tag});
    const int undone = model.add_variable({0, user_.work, 0, false, "f_" + tag});
    builder_.add_limit({{crosses, 1}}, 1, on_path, "along_" + tag);
    builder_.add_limit({{undone, 1}}, user_.work, crosses, "carry_" + tag);
    nodes_[tail].undone.push_back({undone, -1});
    nodes_[arc.head].undone.push_back({undone, 1});
    nodes_[arc.head].traffic_in.push_back({crosses, 1});
    add_crossing(crosses, arc);
  }

  void add_node(int node, int admitted) {
    LinearModel& model = builder_.model();
    NodeTerms& terms = nodes_[node];
    const std::string tag = fmt::format("u{}_n{}", position_, node);
    if (const double most = builder_.most_work(user_, node);
        most > 0 && !terms.traffic_in.empty()) {
      const int amount =
          model.add_variable({0, most, -problem_.capacities[node].unit_cost, false, "w_" + tag});
      terms.undone.push_back({amount, -1});
      uses_[node] = {{{amount, 1}}, most};
      if (problem_.nodes[node].delay > 0) {
        delay_.push_back({amount, problem_.nodes[node].delay});
      }
      Terms visit{{amount, 1}};
      for (const LinearModel::Term& term : terms.traffic_in) {
        visit.push_back({term.variable, -most});
      }
      model.add_row({-kInfinity, 0, std::move(visit), "visit_" + tag});
    }
    if (!terms.undone.empty()) {
      model.add_row({0, 0, std::move(terms.undone), "work_" + tag});
    }
    if (terms.path_in.size() > 1) {
      builder_.add_limit(terms.path_in, 1, admitted, "once_" + tag);
    }
    terms.path_in.insert(terms.path_in.end(), terms.path_out.begin(), terms.path_out.end());
    if (!problem_.nodes[node].cloud && !terms.path_in.empty()) {
      model.add_row({0, 0, std::move(terms.path_in), "flow_" + tag});
    }
  }

  void keep_to_prescribed_paths(int admitted) {
    LinearModel& model = builder_.model();
    Terms one{{admitted, -1}};
    for (const std::vector<int>& path : problem_.prescribed[user_.paths]) {
      const int taken = model.add_variable(
          {0, 1, 0, true, fmt::format("path_u{}_p{}", position_, one.size() - 1)});
      one.push_back({taken, 1});
      for (std::size_t place = 1; place < path.size(); ++place) {
        on_path_.at({path[place - 1], path[place]}).push_back({taken, 1});
      }
    }
    model.add_row({0, 0, std::move(one), fmt::format("route_u{}", position_)});
    for (auto& [ends, terms] : on_path_) {
      model.add_row({0, 0, std::move(terms),
                     fmt::format("given_u{}_n{}_n{}", position_, ends.first, ends.second)});
    }
  }

  ModelBuilder& builder_;
  const Problem& problem_;
  int position_;
  const Problem::User& user_;
  std::vector<NodeTerms> nodes_;
  std::map<std::pair<int, int>, Terms> on_path_;  ///< by an arc's ends: minus its binary
  Terms delay_;
  ModelBuilder::Uses uses_;
  Entries entries_{builder_};
};

}  // namespace

std::size_t count_flow_variables(const Problem& problem, const Problem::User& user) {
  constexpr std::size_t kVariablesOfDividedArc = 3;
  const std::size_t arcs = 2 * problem.instance.data().links.size();
  return user.start_count +
         (user.has_chain() ? (problem.chain_of(user).length() + 1) * (arcs + problem.nodes.size())
                           : kVariablesOfDividedArc * arcs + problem.nodes.size());
}

void add_flow(ModelBuilder& builder, int user) {
  if (builder.problem().users[user].has_chain()) {
    ChainFlow(builder, user).add();
  } else {
    DividedFlow(builder, user).add();
  }
}

Formulation formulate_flows(const Problem& problem) {
  std::size_t variables = 0;
  for (const Problem::User& user : problem.users) {
    variables += user.has_path ? count_flow_variables(problem, user) : 0;
  }
  require_at_most("variables in the flow model", variables, kMostFlowVariables);
  ModelBuilder builder(problem);
  for (int user = 0; user < problem.user_count(); ++user) {
    if (problem.users[user].has_path) {
      add_flow(builder, user);
    }
  }
  return std::move(builder).finish();
}

}  // namespace jsrin

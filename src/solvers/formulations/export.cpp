#include "jsrin/export.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "indexed/chain_types.hpp"
#include "linear/model_text.hpp"
#include "solvers/formulations/formulation.hpp"

namespace jsrin {
namespace {

Problem in_instance_units(Problem problem) {
  for (int position = 0; position < problem.capacity_count(); ++position) {
    Capacity& capacity = problem.capacities[position];
    capacity.size *= problem.unit_of(position);
    capacity.unit_cost *= problem.scale.energy / problem.unit_of(position);
    capacity.fixed_cost *= problem.scale.energy;
    capacity.server_cost *= problem.scale.energy;
    capacity.server_size *= problem.unit_of(position);
  }
  for (CapacityUse& use : problem.link_uses) {
    use.amount *= problem.unit_of(use.capacity) / problem.scale.rate;
  }
  std::ranges::fill(problem.resource_units, 1);
  const Problem::Scale scale = std::exchange(problem.scale, {});
  std::vector<double> per_need;
  for (Problem::Kind& kind : problem.kinds) {
    per_need.push_back(std::exchange(kind.unit, 1));
  }
  for (Problem::Node& node : problem.nodes) {
    node.delay /= scale.work;
  }
  problem.fastest_node /= scale.work;
  problem.least_energy_step *= scale.energy;
  problem.standing_energy *= scale.energy;
  for (Problem::Link& link : problem.links) {
    link.delay /= scale.rate;
  }
  for (Problem::User& user : problem.users) {
    user.rate *= scale.rate;
    user.work *= scale.work;
    user.worth *= scale.energy;
  }
  if (problem.has_chains()) {
    std::vector<Chain> chains = problem.chains->all;
    for (Chain& chain : chains) {
      chain.scale(scale.rate, scale.work, per_need);
    }
    set_chains(problem, std::move(chains));
  }
  count_users(problem);
  return problem;
}

/// An id as printable ASCII of bounded length, so that it cannot end the comment that holds it.
std::string comment_text(std::string_view id) {
  constexpr std::size_t kLongest = 50;
  std::string text;
  for (const char letter : id.substr(0, kLongest)) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool plain = byte >= ' ' && byte <= '~' &&
                       std::string_view("%\\*\"").find(letter) == std::string_view::npos;
    text += plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
  }
  return fmt::format("\"{}\"{}", text, id.size() > kLongest ? "..." : "");
}

template <class Item>
void list_ids(std::vector<std::string>& lines, char letter, const std::vector<Item>& items) {
  for (std::size_t position = 0; position < items.size(); ++position) {
    lines.push_back(fmt::format("{}{} is {}", letter, position, comment_text(items[position].id)));
  }
}

std::vector<std::string> write_legend(const Problem& problem, const Formulation& formulation) {
  const Instance& instance = problem.instance;
  constexpr std::size_t kLineLength = 100;
  std::vector<std::string> lines{
      fmt::format(
          "Written by jsrin. The objective is {} times the admitted weight, less the energy.",
          instance.alpha()),
      "Slices (s), nodes (n), links (l) and users (u) are numbered from 0 in the instance's "
      "order."};
  list_ids(lines, 's', instance.data().slices);
  list_ids(lines, 'n', instance.data().nodes);
  list_ids(lines, 'r', instance.data().resources);
  list_ids(lines, 'u', instance.data().users);
  for (int kind = 0; kind < problem.kind_count(); ++kind) {
    lines.push_back(fmt::format("k{} is {}", kind, comment_text(problem.kinds[kind].name)));
  }
  if (problem.has_chains()) {
    lines.emplace_back(
        "In a chain, c0 is the first stage and the leg that leads to it, and so on.");
  }
  for (const std::vector<Formulation::Choice>& choices : formulation.choices) {
    for (const Formulation::Choice& choice : choices) {
      lines.push_back(formulation.model.variables[choice.taken].name + " takes");
      for (const Hop& hop : choice.route) {
        if (lines.back().size() > kLineLength) {
          lines.emplace_back("   ");
        }
        lines.back() += fmt::format(" n{}", hop.node);
      }
    }
  }
  return lines;
}

Formulation formulate(const Problem& problem, Model model) {
  if (model == Model::paper) {
    return try_to_formulate_paper(problem, list_paths_for_paper(problem), {}).value();
  }
  return model == Model::flow ? formulate_flows(problem) : formulate_routes(problem);
}

}  // namespace

std::string export_model(const Instance& instance, Model model, ModelFormat format) {
  const Problem problem = in_instance_units(Problem(instance));
  Formulation formulation = formulate(problem, model);
  if (problem.standing_energy > 0) {
    // Solvers differ on how to read a constant in the objective.
    formulation.model.add_variable({1, 1, -problem.standing_energy, false, "always_on"});
  }
  keep_below_infinity(formulation.model);
  const std::vector<std::string> legend = write_legend(problem, formulation);
  return format == ModelFormat::lp ? to_lp_text(formulation.model, legend)
                                   : to_mps_text(formulation.model, legend);
}

}  // namespace jsrin

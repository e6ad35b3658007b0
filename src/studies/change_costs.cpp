#include "studies/change_costs.hpp"

#include <fmt/format.h>

#include "io/summary_lines.hpp"
#include "io/text.hpp"
#include "model/resources.hpp"
#include "studies/plan_figures.hpp"

namespace jsrin {

void default_move_cost(SolveOptions& options, const Instance& instance, const Verdict& verdict) {
  constexpr double kMoveCostPart = 0.1;
  const Totals& totals = verdict.totals;
  if (options.move_cost || totals.accepted == 0) {
    return;
  }
  double energy = totals.energy.compute + totals.energy.links;
  const auto add_activation = [&](const auto& places, const std::vector<double>& loads) {
    for (std::size_t place = 0; place < loads.size(); ++place) {
      energy += loads[place] * places[place].activation;
    }
  };
  add_activation(instance.data().nodes, node_loads(instance, verdict));
  add_activation(instance.data().links, link_loads(instance, verdict));
  add_activation(instance.data().resources, resource_loads(instance, verdict));
  const double cost = kMoveCostPart * energy / static_cast<double>(totals.accepted);
  options.move_cost = parse_number(fmt::format("{:.2g}", cost)).value();
}

std::string costs_line(double move_cost, double wake_cost, const InstanceData& data) {
  if (move_cost == 0 && wake_cost == 0) {
    return "";
  }
  const std::string& unit = data.units.energy;
  return summary_line(
      "Costs", fmt::format("{} for a move, {} for waking a node{}", with_unit(move_cost, unit),
                           with_unit(wake_cost, unit),
                           wakes_more_than_nodes(data) ? ", link or resource" : ""));
}

}  // namespace jsrin

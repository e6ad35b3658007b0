#include "studies/change_costs.hpp"

#include <fmt/core.h>

#include "io/summary_lines.hpp"
#include "io/text.hpp"
#include "studies/plan_figures.hpp"

namespace jsrin {

void default_move_cost(SolveOptions& options, const Instance& instance, const Verdict& verdict) {
  constexpr double kMoveCostPart = 0.1;
  const Totals& totals = verdict.totals;
  if (options.move_cost || totals.accepted == 0) {
    return;
  }
  double energy = totals.energy.compute + totals.energy.links;
  const std::vector<double> loads = node_loads(instance, verdict);
  for (std::size_t node = 0; node < loads.size(); ++node) {
    energy += loads[node] * instance.data().nodes[node].activation;
  }
  const double cost = kMoveCostPart * energy / static_cast<double>(totals.accepted);
  options.move_cost = parse_number(fmt::format("{:.2g}", cost)).value();
}

std::string costs_line(double move_cost, double wake_cost, const std::string& unit) {
  if (move_cost == 0 && wake_cost == 0) {
    return "";
  }
  return summary_line("Costs", fmt::format("{} for a move, {} for waking a node",
                                           with_unit(move_cost, unit), with_unit(wake_cost, unit)));
}

}  // namespace jsrin

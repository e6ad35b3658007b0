#include "studies/energy_book.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <string_view>

#include "model/chains.hpp"

namespace jsrin {
namespace {

/// Under a time limit the baseline's plan may stop here: so little does not show beside a saving.
/// Without one, a gap that is out of reach would take many times the usual effort.
constexpr double kBaselineGap = 0.0025;

std::optional<double> kilowatts_in(std::string_view unit) {
  constexpr std::array<std::pair<std::string_view, double>, 4> kPowers{
      {{"mW", 1e-6}, {"W", 1e-3}, {"kW", 1}, {"MW", 1e3}}};
  for (const auto& [name, kilowatts] : kPowers) {
    if (name == unit) {
      return kilowatts;
    }
  }
  return std::nullopt;
}

/// The instance in which a plan's energy is its mean while it is held, if work and traffic average
/// these parts of their own. Idle power counts for more in it than in the busiest period alone.
Instance with_mean_loads(const Instance& busiest, double work_part, double rate_part) {
  InstanceData data = busiest.data();
  for (Node& node : data.nodes) {
    node.energy *= work_part;
  }
  for (Link& link : data.links) {
    link.energy *= rate_part;
  }
  for (Resource& resource : data.resources) {
    resource.energy *= rate_part;
  }
  for (User& user : data.users) {
    for (std::size_t way = 0; user.access && way < user.access->size(); ++way) {
      (*user.access)[way].energy *= rate_part;
    }
  }
  return Instance(std::move(data));
}

}  // namespace

EnergyBook::EnergyBook(Timeline& day)
    : day_(&day),
      kilowatts_(day.in_hours ? kilowatts_in(day.unpriced_unit) : std::nullopt),
      held_(day.network.data()) {
  if (day.pricing) {
    held_unpriced_.emplace(day.network.data());
  }
}

Consumption EnergyBook::consumption(double unpriced, const EnergyByPayer& priced) const {
  Consumption used{.energy = unpriced};
  if (kilowatts_) {
    used.kwh = unpriced * *kilowatts_;
  }
  if (const std::optional<Pricing>& pricing = day_->pricing; pricing && kilowatts_) {
    const double charged =
        (pricing->of_nodes ? priced.rest : 0) + (pricing->of_links ? priced.links : 0);
    used.cost = std::max(0.0, charged) * *kilowatts_ * pricing->per_kwh;
  }
  return used;
}

void EnergyBook::enter(const Period& period, const Plan& plan, const PlanCount& count,
                       PeriodRow& row) {
  const InstanceData& data = period.instance.data();
  const Instance& unpriced = period.unpriced ? *period.unpriced : period.instance;
  const Totals& totals = count.verdict.totals;
  // The plan's own totals are with the prices, so of this verdict only the count is of use.
  row.unpriced = period.unpriced ? check(unpriced, plan).totals.energy : totals.energy;
  const double of_links = period.length * energy_of_links(data, count.verdict);
  const EnergyByPayer priced{of_links, period.length * totals.energy.total - of_links};
  row.used = consumption(period.length * row.unpriced.total, priced);

  day_->energy += period.length * totals.energy.total;
  unpriced_ += row.used.energy;
  priced_ = {priced_.links + priced.links, priced_.rest + priced.rest};
  energy_of_load_ += period.length * (totals.energy.compute + totals.energy.links);
  held_.add(period.instance, count.admitted, period.length);
  if (held_unpriced_) {
    held_unpriced_->add(unpriced, count.admitted, period.length);
  }

  double admitted_work = 0;
  double work = 0;
  double rate = 0;
  for (std::size_t user = 0; user < data.users.size(); ++user) {
    admitted_work += count.admitted[user] ? total_work(data.users[user]) : 0;
    work += total_work(data.users[user]);
    rate += data.users[user].rate;
  }
  length_ += period.length;
  work_ += period.length * work;
  rate_ += period.length * rate;
  if (const Busyness demand(admitted_work, admitted_work > 0 ? 0 : totals.bandwidth);
      demand > peak_demand_) {
    peak_demand_ = demand;
    peak_awake_ = HeldEnergy::awake_parts(data, count.verdict);
    day_->peak = day_->rows.size();
  }
  if (const Busyness demand(work, work > 0 ? 0 : rate); !busiest_ || demand > busiest_->demand) {
    busiest_.emplace(Busiest{demand, rate, day_->rows.size(), unpriced,
                             Plan{.shares = plan.shares, .assignments = plan.assignments}});
  }
}

void EnergyBook::close() {
  day_->used = consumption(unpriced_, priced_);
  day_->kwh = day_->used.kwh;
  day_->energy_if_awake = energy_of_load_ + held_.activation_of(peak_awake_).total();
}

std::optional<Baseline> EnergyBook::baseline(const SolveOptions& options) const {
  const Busiest& busiest = busiest_.value();
  const auto mean_part = [&](double sum, double peak) {
    return peak > 0 ? std::min(1.0, sum / (length_ * peak)) : 1;
  };
  const Instance instance = with_mean_loads(
      busiest.unpriced, mean_part(work_, busiest.demand.first), mean_part(rate_, busiest.rate));
  const std::optional<double> gap = options.time_limit ? std::optional(kBaselineGap) : std::nullopt;
  const Plan fresh = solve(instance, {.time_limit = options.time_limit,
                                      .gap = gap,
                                      .seed = options.seed,
                                      .threads = options.threads,
                                      .should_stop = options.should_stop});
  if (fresh.stats.interrupted) {
    return std::nullopt;
  }
  // A time limit may leave the fresh plan behind one that earlier periods have refined.
  const Plan& own = busiest.plan;
  const bool takes_own =
      options.time_limit && check(instance, own).totals.objective > fresh.totals.value().objective;
  const Plan& plan = takes_own ? own : fresh;
  const Verdict verdict = check(instance, plan);
  const EnergyByPayer priced = held_.holding(busiest.unpriced, plan, verdict);
  const EnergyByPayer unpriced =
      held_unpriced_ ? held_unpriced_->holding(busiest.unpriced, plan, verdict) : priced;
  const std::vector<int>& servers = verdict.servers;
  return Baseline{
      .row = busiest.row,
      .awake = servers.size() - static_cast<std::size_t>(std::ranges::count(servers, 0)),
      .servers = std::accumulate(servers.begin(), servers.end(), std::size_t{0}),
      .gap = plan.energy_gap ? plan.energy_gap : plan.gap,
      .used = consumption(unpriced.total(), priced)};
}

}  // namespace jsrin

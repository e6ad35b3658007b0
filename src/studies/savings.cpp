#include "studies/savings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/summary_lines.hpp"
#include "io/text.hpp"
#include "model/resources.hpp"
#include "model/tolerances.hpp"
#include "studies/plan_figures.hpp"

namespace jsrin {
namespace {

constexpr double kHoursInDay = 24;
constexpr double kHoursInYear = 365 * kHoursInDay;
/// With a wider one, the baseline may be high enough to show in the saving.
constexpr double kNoticeableGap = 0.01;
/// From here on, a year's figure has no use for decimals: it is an estimate.
constexpr double kLargeForYear = 100;

double less_by(double baseline, double used) {
  return std::abs(baseline - used) <= kCheckMargin * baseline ? 0 : baseline - used;
}

std::optional<double> less_by(std::optional<double> baseline, std::optional<double> used) {
  return baseline && used ? std::optional(less_by(*baseline, *used)) : std::nullopt;
}

/// Without its sign.
double amount_of_times(double amount, double times) {
  const double all = times * std::abs(amount);
  return times != 1 && all >= kLargeForYear ? std::round(all) : all;
}

std::string energy_text(const Timeline& day, const Consumption& used, double times) {
  if (used.kwh) {
    return with_unit(amount_of_times(*used.kwh, times), "kWh");
  }
  const std::string amount = with_unit(amount_of_times(used.energy, times), day.unpriced_unit);
  const char* time = day.in_hours ? "h" : "time";
  return day.unpriced_unit.empty() ? fmt::format("{} (energy × {})", amount, time)
                                   : fmt::format("{} × {}", amount, time);
}

std::string cost_text(const Timeline& day, double cost, double times) {
  constexpr double kLeastInCents = 0.1;
  const double amount = amount_of_times(cost, times);
  const bool has_cents = amount >= kLeastInCents && (times == 1 || amount < kLargeForYear);
  const std::string figure = has_cents ? fmt::format("{:.2f}", amount) : readable(amount);
  const std::string unit = printable(day.pricing.value().unit);
  const bool is_sign =
      unit.ends_with('$') || unit == "\u20AC" || unit == "\u00A3" || unit == "\u00A5";
  return is_sign ? unit + figure : figure + " " + unit;
}

std::string use_text(const Timeline& day, const Consumption& used, double times = 1) {
  return energy_text(day, used, times) +
         (used.cost ? " and " + cost_text(day, *used.cost, times) : "");
}

/// As in "87 kWh (12.4%) and 20 EUR (9.1%) less".
std::string saving_text(const Timeline& day, const Consumption& saved, double times = 1) {
  const Consumption& baseline = day.baseline.value().used;
  const auto with_percent = [&](const std::string& amount, double part, double whole) {
    return times == 1 && whole > 0
               ? fmt::format("{} ({:.1f}%)", amount, 100 * std::abs(part) / whole)
               : amount;
  };
  const auto way_of = [](double part) { return part < 0 ? " more" : " less"; };
  const std::string energy =
      with_percent(energy_text(day, saved, times), saved.energy, baseline.energy);
  if (!saved.cost) {
    return energy + way_of(saved.energy);
  }
  const bool agree = (*saved.cost < 0) == (saved.energy < 0);
  return energy + (agree ? "" : way_of(saved.energy)) + " and " +
         with_percent(cost_text(day, *saved.cost, times), *saved.cost, baseline.cost.value()) +
         way_of(*saved.cost);
}

bool is_nothing(const Consumption& saved) {
  return saved.energy == 0 && saved.cost.value_or(0) == 0;
}

std::string against_baseline(const Timeline& day, const Consumption& saved) {
  if (is_nothing(saved)) {
    return "none: the same as the baseline";
  }
  const bool saves = saved.energy > 0 || saved.cost > 0;
  return (saves ? "" : "none: ") + saving_text(day, saved) + " than the baseline";
}

/// The baseline uses less than the schedule's bound allows. With prices that bound is on cost.
bool has_unreachable_baseline(const Timeline& day) {
  return day.baseline && day.gap && !day.pricing &&
         less_by(day.baseline->used.energy, (1 - *day.gap) * day.used.energy) < 0;
}

bool rejects_anyone(const Timeline& day) {
  return std::ranges::any_of(day.rows,
                             [](const PeriodRow& row) { return row.accepted < row.users; });
}

}  // namespace

std::optional<Consumption> saving_of(const Timeline& day) {
  if (!day.baseline) {
    return std::nullopt;
  }
  const Consumption& baseline = day.baseline->used;
  return Consumption{less_by(baseline.energy, day.used.energy), less_by(baseline.kwh, day.used.kwh),
                     less_by(baseline.cost, day.used.cost)};
}

std::optional<double> times_in_a_year(const Timeline& day) {
  double hours = 0;
  for (const PeriodRow& row : day.rows) {
    hours += row.length;
  }
  // The day on which summer time starts has 23 hours.
  const bool has_a_day = day.in_hours && hours >= (kHoursInDay - 1) * (1 - kRounding);
  return has_a_day && !day.interrupted ? std::optional(kHoursInYear / hours) : std::nullopt;
}

std::string describe_baseline(const Timeline& day) {
  const Baseline& baseline = day.baseline.value();
  const InstanceData& network = day.network.data();
  return fmt::format("holding a fresh plan of the busiest period, {}, with its {}{} always awake",
                     printable(day.rows[baseline.row].time),
                     has_several_servers(network) ? counted(baseline.servers, "server")
                                                  : counted(baseline.awake, "node"),
                     wakes_more_than_nodes(network) ? " and its links and resources" : "");
}

std::vector<std::string> caveats_of_saving(const Timeline& day) {
  std::vector<std::string> caveats;
  if (day.pricing && day.used.cost && day.pricing->of_nodes != day.pricing->of_links) {
    caveats.emplace_back(day.pricing->of_nodes
                             ? "the links have no price, so the cost leaves them out"
                             : "only the links have a price, so the cost is theirs alone");
  }
  if (day.baseline && day.baseline->gap.value_or(0) > kNoticeableGap) {
    caveats.push_back(fmt::format("a better plan to hold might lower the baseline by up to {}",
                                  gap_in_percent(std::min(1.0, day.baseline->gap.value_or(0)))));
  }
  if (has_unreachable_baseline(day)) {
    caveats.emplace_back(
        "the baseline is too low: its plan could not serve the users of every period");
  }
  if (day.baseline && rejects_anyone(day)) {
    caveats.emplace_back(
        "users are rejected; the baseline carries only the same traffic, but a saving may still "
        "come from that");
  }
  return caveats;
}

std::string energy_lines(const Timeline& day) {
  std::string used = use_text(day, day.used);
  if (day.pricing && !day.used.cost) {
    used += fmt::format(", or {} with the prices", readable(day.energy));
  }
  std::string text = summary_line("Energy", used);
  const std::optional<Consumption> saved = saving_of(day);
  if (saved) {
    text += summary_line("Baseline",
                         use_text(day, day.baseline.value().used) + ": " + describe_baseline(day));
    text += summary_line("Saving", against_baseline(day, *saved));
  }
  if (const std::optional<double> times = times_in_a_year(day)) {
    text += summary_line(
        "A year",
        "of such days: " + use_text(day, day.used, *times) +
            (saved && !is_nothing(*saved) ? ", which is " + saving_text(day, *saved, *times) : ""));
  }
  for (const std::string& caveat : caveats_of_saving(day)) {
    text += summary_line("Note", caveat);
  }
  return text;
}

}  // namespace jsrin

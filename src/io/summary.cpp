#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <map>

#include "io/summary_lines.hpp"
#include "io/text.hpp"
#include "io/traffic.hpp"
#include "jsrin/check.hpp"
#include "jsrin/io.hpp"
#include "model/chains.hpp"
#include "model/resources.hpp"

namespace jsrin {
namespace {

constexpr std::size_t kMostNamesShown = 8;
constexpr std::size_t kMostSlicesShown = 20;

std::size_t letters_in(std::string_view text) {
  return static_cast<std::size_t>(
      std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xC0) != 0x80; }));
}

std::string heading(const InstanceData& data, const Plan& plan) {
  std::string text = "Plan" + named_after("for", data);
  if (!plan.method.empty()) {
    text += " by " + printable(plan.method);
  }
  if (plan.stats.seconds > 0) {
    text += fmt::format(" in {:.2f} s", plan.stats.seconds);
  }
  return text + (plan.stats.interrupted ? ", interrupted\n" : "\n");
}

std::string admission(const InstanceData& data, const Plan& plan, const Totals& totals) {
  std::string text = fmt::format("{} of {} users", totals.accepted, data.users.size());
  if (plan.max_accepted && *plan.max_accepted < data.users.size()) {
    text += fmt::format("; no plan can admit more than {}", *plan.max_accepted);
  }
  return text;
}

std::string rejected_traffic(const Traffic& traffic, const std::string& unit) {
  return fmt::format("{} is rejected: {} of {}", part_in_percent(traffic.rejected(), traffic.asked),
                     readable(traffic.rejected()), with_unit(traffic.asked, unit));
}

/// The texts with how often each stands there, the commonest first.
std::vector<std::pair<std::string_view, std::size_t>> tally(const Plan& plan,
                                                            std::string Rejection::*text) {
  std::map<std::string_view, std::size_t> counts;
  for (const Rejection& rejection : plan.rejected) {
    ++counts[rejection.*text];
  }
  std::vector<std::pair<std::string_view, std::size_t>> sorted(counts.begin(), counts.end());
  std::stable_sort(sorted.begin(), sorted.end(),
                   [](const auto& one, const auto& other) { return one.second > other.second; });
  return sorted;
}

std::string rejections(const Plan& plan) {
  std::vector<std::string> parts;
  for (const auto& [reason, count] : tally(plan, &Rejection::reason)) {
    if (parts.size() < kMostNamesShown) {
      parts.push_back(
          fmt::format("{} ({})", count, reason.empty() ? "no reason given" : printable(reason)));
    }
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string what_is_in_the_way(const Plan& plan) {
  std::vector<std::string> parts;
  for (const auto& [quota, count] : tally(plan, &Rejection::quota)) {
    if (!quota.empty()) {
      parts.push_back(fmt::format("{} by {}", count, printable(quota)));
    }
  }
  for (const auto& [kind, count] : tally(plan, &Rejection::kind)) {
    if (!kind.empty()) {
      parts.push_back(fmt::format("{} for want of {}", count, printable(kind)));
    }
  }
  return parts.empty() ? "" : a_few_of(parts);
}

std::string changes_in(const InstanceData& data, const Plan& plan) {
  std::string text = counted(plan.moved.value(), "user") + " moved from the earlier plan";
  if (plan.changes) {
    text += fmt::format("; {} dropped, {} woken", plan.changes->dropped.size(),
                        counted_woken(data, plan.changes->woken.size()));
  }
  return text;
}

std::string sleeping_nodes(const InstanceData& data, const Verdict& verdict) {
  std::size_t computers = 0;
  std::size_t servers = 0;
  std::size_t awake_servers = 0;
  std::vector<std::string> asleep;
  for (std::size_t node = 0; node < data.nodes.size(); ++node) {
    if (data.nodes[node].capacity == 0) {
      continue;
    }
    ++computers;
    servers += data.nodes[node].servers;
    awake_servers += verdict.servers[node];
    if (verdict.servers[node] == 0) {
      asleep.push_back(printable(data.nodes[node].id));
    }
  }
  std::string text = fmt::format("{} of {} computing nodes", asleep.size(), computers);
  if (!asleep.empty() && asleep.size() <= kMostNamesShown) {
    text += fmt::format(": {}", fmt::join(asleep, ", "));
  }
  if (servers > computers) {
    text += fmt::format("; {} of {} servers", servers - awake_servers, servers);
  }
  return text;
}

/// Only a link with an activation can sleep.
std::string sleeping_links_and_resources(const InstanceData& data, const Verdict& verdict) {
  std::vector<std::string> parts;
  const std::vector<bool> carries = has_load(verdict.link_load);
  std::size_t sleepers = 0;
  std::size_t asleep = 0;
  for (std::size_t link = 0; link < carries.size(); ++link) {
    sleepers += data.links[link].activation > 0 ? 1 : 0;
    asleep += data.links[link].activation > 0 && !carries[link] ? 1 : 0;
  }
  if (sleepers > 0) {
    parts.push_back(fmt::format("{} of {} that can sleep", asleep, counted(sleepers, "link")));
  }
  if (const std::vector<bool> is_used = has_load(verdict.resource_load); !is_used.empty()) {
    parts.push_back(fmt::format("{} of {}", std::count(is_used.begin(), is_used.end(), false),
                                counted(is_used.size(), "resource")));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::string use_of_kind(const std::vector<Node>& nodes, const std::string& kind,
                        const std::vector<double>& loads) {
  double needed = 0;
  double whole = 0;
  double highest_use = 0;
  std::string fullest;
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    const double has = amount_of(nodes[node].has, kind);
    needed += loads[node];
    whole += has;
    if (has > 0 && loads[node] / has > highest_use) {
      highest_use = loads[node] / has;
      fullest =
          fmt::format(" (at most {:.0f}%, on {})", 100 * highest_use, printable(nodes[node].id));
    }
  }
  return fmt::format("{} {} of {}{}", printable(kind), readable(needed), readable(whole), fullest);
}

std::string use_of_kinds(const InstanceData& data, const Verdict& verdict) {
  std::vector<std::string> parts;
  parts.reserve(verdict.kinds.size());
  for (std::size_t kind = 0; kind < verdict.kinds.size(); ++kind) {
    parts.push_back(use_of_kind(data.nodes, verdict.kinds[kind], verdict.kind_load[kind]));
  }
  return a_few_of(parts);
}

/// An objective, and so its bound, means something only in an `alpha` that the instance states.
/// The claims are a Plan's or its Held's, and `rivals` names the plans that they cover.
template <class Claims>
std::string proven(const Claims& claims, const std::string& rivals, std::size_t accepted,
                   bool states_alpha) {
  if (claims.status == "optimal") {
    return fmt::format("optimal: no {} is better", rivals);
  }
  if (!claims.gap || !claims.bound) {
    return "unknown: the plan carries no bound";
  }
  if (claims.max_weight && claims.weight_gap.value_or(0) > 0) {
    return fmt::format("the admitted weight is within {} of its bound, {}",
                       gap_in_percent(claims.weight_gap.value_or(0)), readable(*claims.max_weight));
  }
  if (claims.max_weight && claims.energy_gap) {
    return fmt::format(
        "no {} admits more weight; for this many users, within {} of the least energy", rivals,
        gap_in_percent(*claims.energy_gap));
  }
  if (claims.energy_gap && claims.max_accepted && *claims.max_accepted > accepted) {
    return fmt::format("at most {} could fit; for this many, within {} of the least energy",
                       counted(*claims.max_accepted - accepted, "more user"),
                       gap_in_percent(*claims.energy_gap));
  }
  if (*claims.gap > 1 && !states_alpha) {
    return fmt::format("another {} may admit more users", rivals);
  }
  if (*claims.gap > 1) {
    return fmt::format("no {} has an objective above {}; one may admit more users", rivals,
                       readable(*claims.bound));
  }
  return fmt::format("within {} of the best possible {}, in energy{}", gap_in_percent(*claims.gap),
                     rivals, states_alpha ? " (bound " + readable(*claims.bound) + ")" : "");
}

std::string quality(const Plan& plan, bool states_alpha) {
  const std::string rivals = plan.method == "cloud-only" ? "cloud-only plan" : "plan";
  const std::size_t accepted = plan.assignments.size();
  if (!plan.held || !plan.held->bound) {
    return proven(plan, rivals, accepted, states_alpha);
  }
  return fmt::format("only among plans with {}, {}", what_is_held(*plan.held),
                     proven(*plan.held, "such " + rivals, accepted, states_alpha));
}

std::string holds_of(const Held& held) {
  std::vector<std::string> parts;
  if (held.shares) {
    parts.emplace_back("the shares");
  }
  if (held.awake) {
    std::vector<std::string> names;
    std::ranges::transform(*held.awake, std::back_inserter(names), printable);
    parts.push_back(names.empty() ? "no node may compute"
                                  : fmt::format("only {} may compute: {}",
                                                counted(names.size(), "node"), a_few_of(names)));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::string highest_prices(std::vector<PlacePrice> places) {
  std::ranges::stable_sort(places, std::greater{}, &PlacePrice::price);
  std::vector<std::string> parts;
  parts.reserve(places.size());
  for (const PlacePrice& place : places) {
    const std::string name =
        place.from.empty() ? place.node + place.resource : place.from + "-" + place.to;
    parts.push_back(fmt::format("{} {}", printable(name), readable(place.price)));
  }
  return parts.empty() ? "all 0" : a_few_of(parts) + " (for each unit of capacity)";
}

std::string slice_table(const Instance& instance, const Plan& plan,
                        const std::vector<Traffic>& traffic) {
  struct Row {
    std::string name;
    double share = 0;
  };
  const InstanceData& data = instance.data();
  std::vector<Row> rows;
  std::size_t width = letters_in("Slice");
  for (const Slice& slice : data.slices) {
    rows.push_back({printable(slice.id)});
    width = std::max(width, letters_in(rows.back().name));
  }
  for (const Share& share : plan.shares) {
    if (const auto slice = instance.find_slice(share.slice)) {
      rows[*slice].share = share.share;
    }
  }
  const bool has_shares = data.sharing == Sharing::global;
  std::string text =
      fmt::format("{:<{}}{}  Admitted\n", "Slice", width, has_shares ? "   Share" : "");
  for (std::size_t slice = 0; slice < std::min(rows.size(), kMostSlicesShown); ++slice) {
    const Row& row = rows[slice];
    text += fmt::format("{:<{}}{}  {} of {}", row.name, width,
                        has_shares ? fmt::format("  {:5.1f}%", 100 * row.share) : "",
                        traffic[slice].admitted_users, traffic[slice].users);
    if (traffic[slice].admitted_users < traffic[slice].users) {
      text += fmt::format(", with {} of its traffic",
                          part_in_percent(traffic[slice].admitted, traffic[slice].asked));
    }
    text += '\n';
  }
  if (rows.size() > kMostSlicesShown) {
    text += fmt::format("and {} more slices\n", rows.size() - kMostSlicesShown);
  }
  return text;
}

}  // namespace

std::string summarize(const Instance& instance, const Plan& plan) {
  const InstanceData& data = instance.data();
  const Verdict verdict = check(instance, plan);
  const Totals& totals = verdict.totals;
  const Energy& energy = totals.energy;

  const std::vector<Traffic> by_slice = traffic_by_slice(instance, admitted_users(instance, plan));
  const Traffic traffic = whole_traffic(by_slice);

  std::string text = heading(data, plan);
  if (!verdict.valid()) {
    text += summary_line("Not valid", counted(verdict.violations.size(), "violation"));
  }
  text += summary_line("Admitted", admission(data, plan, totals));
  if (traffic.rejected() > 0) {
    text += summary_line("Traffic", rejected_traffic(traffic, data.units.rate));
  }
  if (!plan.rejected.empty()) {
    text += summary_line("Rejected", rejections(plan));
  }
  if (const std::string causes = what_is_in_the_way(plan); !causes.empty()) {
    text += summary_line("Kept out", causes);
  }
  if (plan.moved) {
    text += summary_line("Moved", changes_in(data, plan));
  }
  text += summary_line(
      "Energy", fmt::format("{} = {} compute + {} activation + {} links",
                            with_unit(energy.total, data.units.energy), readable(energy.compute),
                            readable(energy.activation), readable(energy.links)));
  text += summary_line("Bandwidth", fmt::format("{} (rate × links), for an admitted demand of {}",
                                                with_unit(totals.bandwidth, data.units.rate),
                                                with_unit(traffic.admitted, data.units.rate)));
  text += summary_line("Asleep", sleeping_nodes(data, verdict));
  if (wakes_more_than_nodes(data)) {
    text += summary_line("", sleeping_links_and_resources(data, verdict));
  }
  if (!verdict.kinds.empty()) {
    text += summary_line("Needs", use_of_kinds(data, verdict));
  }
  if (data.alpha) {
    text += summary_line("Objective", fmt::format("{} (alpha {})", readable(totals.objective),
                                                  readable(totals.alpha)));
  }
  if (plan.prices) {
    text += summary_line("Prices", highest_prices(*plan.prices));
  }
  if (plan.held) {
    text += summary_line("Held", holds_of(*plan.held));
  }
  text += summary_line("Quality", quality(plan, data.alpha.has_value()));
  for (const std::string& note : plan.notes) {
    text += summary_line("Note", printable(note));
  }
  return text + "\n" + slice_table(instance, plan, by_slice);
}

}  // namespace jsrin

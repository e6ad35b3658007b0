#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "io/summary_lines.hpp"
#include "io/text.hpp"
#include "io/traffic.hpp"
#include "jsrin/failures.hpp"
#include "studies/change_costs.hpp"
#include "studies/losses.hpp"
#include "studies/study_tables.hpp"

namespace jsrin {
namespace {

constexpr std::size_t kWorstShown = 5;
constexpr std::size_t kWakingShown = 3;

/// Those at a failed node are lost whatever the network is like.
std::size_t lost_elsewhere(const FailureRow& row) {
  return row.lost - row.lost_at_node;
}

/// The users that replanning might still admit.
std::size_t in_doubt(const FailureRow& row) {
  return std::min(lost_elsewhere(row), row.max_accepted - row.accepted);
}

std::string label_of(const InstanceData& data, const FailureRow& row) {
  const std::vector<std::string> ids =
      row.failure.kind == "link" ? own_ids_of(data, row.failure) : std::vector<std::string>();
  return printable(row.failure.kind + " " + row.failure.name +
                   (ids.empty() ? "" : " (" + a_few_of(ids) + ")"));
}

/// Those that lose users elsewhere, the worst first.
std::vector<const FailureRow*> harmful_rows(const Failures& study) {
  std::vector<const FailureRow*> rows;
  for (const FailureRow& row : study.rows) {
    if (lost_elsewhere(row) > 0) {
      rows.push_back(&row);
    }
  }
  std::ranges::stable_sort(rows, std::greater{}, [](const FailureRow* row) {
    return std::tuple(lost_elsewhere(*row), row->hit, row->lost_rate);
  });
  return rows;
}

/// Tells losses beside the traffic that the plan carried.
class LossTeller {
 public:
  explicit LossTeller(const Failures& study)
      : study_(study),
        data_(study.instance.data()),
        carried_(whole_traffic(
                     traffic_by_slice(study.instance, admitted_users(study.instance, study.plan)))
                     .admitted) {}

  [[nodiscard]] std::string before() const {
    return fmt::format("{} of {} users admitted, with traffic of {}",
                       study_.plan.assignments.size(), data_.users.size(),
                       with_unit(carried_, data_.units.rate));
  }

  /// The lines for the worst failures by users, and for the worst by traffic if that is another.
  [[nodiscard]] std::string worst(const std::vector<const FailureRow*>& harmful) const {
    std::string text;
    const std::size_t shown = std::min(harmful.size(), kWorstShown);
    for (std::size_t rank = 0; rank < shown; ++rank) {
      text += summary_line(rank == 0 ? "Worst" : "", describe_loss(*harmful[rank]));
    }
    const auto heaviest = std::ranges::max_element(
        harmful, {}, [](const FailureRow* row) { return lost_elsewhere(row->causes).rate; });
    if (shown > 0 && static_cast<std::size_t>(heaviest - harmful.begin()) >= shown) {
      text += summary_line("By traffic", describe_loss(**heaviest));
    }
    return text;
  }

  /// The lines that say what depends on waking.
  [[nodiscard]] std::string waking() const {
    std::vector<const FailureRow*> rows;
    for (const FailureRow& row : study_.rows) {
      if (row.needs_waking.users > 0) {
        rows.push_back(&row);
      }
    }
    if (rows.empty()) {
      const bool wakes = std::ranges::any_of(
          study_.rows, [](const FailureRow& row) { return !row.woken.empty(); });
      return wakes ? summary_line("Waking", "some recoveries wake what sleeps, but none has to")
                   : "";
    }
    std::ranges::stable_sort(rows, std::greater{},
                             [](const FailureRow* row) { return row->needs_waking.users; });
    std::string text = summary_line(
        "Waking",
        fmt::format(fmt::runtime(study_.no_wake ? "would save users in {}"
                                                : "in {}, users survive only if what sleeps wakes "
                                                  "at once; --no-wake leaves it asleep"),
                    counted(rows.size(), "failure")));
    for (std::size_t rank = 0; rank < std::min(rows.size(), kWakingShown); ++rank) {
      const FailureRow& row = *rows[rank];
      text += summary_line(
          "", fmt::format("{}: {} and {}, by waking {}", label_of(data_, row),
                          counted(row.needs_waking.users, "user"), traffic(row.needs_waking.rate),
                          printable(a_few_of(row.to_wake, kWorstShown))));
    }
    return text + summary_line("Remedy", remedy(rows));
  }

 private:
  [[nodiscard]] std::string traffic(double rate) const {
    return fmt::format("{} ({} of the traffic)", with_unit(rate, data_.units.rate),
                       part_in_percent(rate, carried_));
  }

  [[nodiscard]] std::string describe_loss(const FailureRow& row) const {
    std::string text =
        fmt::format("{}: {} lost of {} hit", label_of(data_, row), lost_elsewhere(row), row.hit);
    if (row.lost_at_node > 0) {
      text += fmt::format(", and {} at the node", row.lost_at_node);
    }
    text += in_doubt(row) == 0 ? "; no plan admits more"
                               : fmt::format("; another plan might save {}", in_doubt(row));
    std::vector<std::string> causes;
    for (const NamedCause& named : kCausesElsewhere) {
      if (const std::size_t users = (row.causes.*named.cause).users; users > 0) {
        causes.push_back(fmt::format("{} {}", users, named.words));
      }
    }
    return text + '\n' +
           fmt::format("{:<13}{}: {}", "", traffic(lost_elsewhere(row.causes).rate),
                       fmt::join(causes, ", "));
  }

  /// The nodes on whose waking the most users depend. Nothing else can be always on.
  [[nodiscard]] std::string remedy(const std::vector<const FailureRow*>& rows) const {
    std::map<std::string, std::size_t> users_by_node;
    bool wakes_others = false;
    for (const FailureRow* row : rows) {
      for (const std::string& name : row->to_wake) {
        if (study_.instance.find_node(name)) {
          users_by_node[name] += row->needs_waking.users;
        } else {
          wakes_others = true;
        }
      }
    }
    std::vector<std::string> nodes;
    nodes.reserve(users_by_node.size());
    for (const auto& [node, users] : users_by_node) {
      nodes.push_back(node);
    }
    std::ranges::stable_sort(nodes, std::greater{},
                             [&](const std::string& node) { return users_by_node[node]; });
    if (nodes.empty()) {
      return "always_on keeps a node awake, but here it is links or resources that must wake";
    }
    return fmt::format(
        "always_on keeps one server of a node awake; set it for {}, and try the new plan{}",
        printable(a_few_of(nodes, kWorstShown)),
        wakes_others ? ". Links or resources must wake too" : "");
  }

  const Failures& study_;
  const InstanceData& data_;
  double carried_;
};

/// Single links, nodes and resources whose loss no plan can make up for.
std::string single_points(const InstanceData& data, const std::vector<const FailureRow*>& harmful,
                          std::size_t before) {
  std::vector<std::string> proven;
  std::size_t open = 0;
  for (const FailureRow* row : harmful) {
    if (row->failure.kind != "group" && row->max_accepted + row->lost_at_node < before) {
      proven.push_back(label_of(data, *row));
    } else if (row->failure.kind != "group") {
      ++open;
    }
  }
  std::string text = proven.empty()
                         ? "no single point of failure is proven"
                         : fmt::format("{} of failure: {}", counted(proven.size(), "single point"),
                                       a_few_of(proven, kWorstShown));
  return text + (open > 0 ? fmt::format("; another plan might survive {} more", open) : "");
}

std::string surviving_slices(const Failures& study) {
  const std::vector<Slice>& slices = study.instance.data().slices;
  const std::string tried = study.interrupted ? " that was tried" : "";
  std::vector<bool> needs_waking(slices.size());
  for (const FailureRow& row : study.rows) {
    for (const SliceHarm& harm : row.by_slice) {
      needs_waking[harm.slice] = needs_waking[harm.slice] || harm.needs_waking.users > 0;
    }
  }
  std::vector<std::string> survivors;
  std::vector<std::string> dependent;
  for (std::size_t slice = 0; slice < slices.size(); ++slice) {
    if (std::ranges::all_of(study.rows,
                            [&](const FailureRow& row) { return row.lost_by_slice[slice] == 0; })) {
      survivors.push_back(printable(slices[slice].id));
      if (needs_waking[slice]) {
        dependent.push_back(survivors.back());
      }
    }
  }
  if (survivors.empty()) {
    return "no slice survives every failure" + tried;
  }
  std::string text = fmt::format(
      "{} {} every failure{}",
      survivors.size() == slices.size() ? "each slice" : a_few_of(survivors),
      survivors.size() == 1 || survivors.size() == slices.size() ? "survives" : "survive", tried);
  if (!dependent.empty()) {
    text += dependent.size() == survivors.size() ? ", but only by waking"
                                                 : "; " + a_few_of(dependent) + " only by waking";
  }
  return text;
}

}  // namespace

std::string summarize(const Failures& failures) {
  const InstanceData& data = failures.instance.data();
  const std::vector<FailureRow>& rows = failures.rows;
  std::string text =
      fmt::format("{}{}{}\n", counted(rows.size(), "failure"), named_after("of", data),
                  failures.interrupted ? ", interrupted" : "");
  const LossTeller teller(failures);
  text += summary_line("Before", teller.before());
  text += summary_line("Recovery",
                       fmt::format("{}{}",
                                   failures.replanned ? "everything may change"
                                                      : "only those who are hit are placed again",
                                   failures.no_wake ? ", on what is awake" : ""));
  text += costs_line(failures.move_cost, failures.wake_cost, data);
  const std::vector<const FailureRow*> harmful = harmful_rows(failures);
  const auto harmless = static_cast<std::size_t>(std::ranges::count(rows, 0U, &FailureRow::hit));
  const auto by_waking = std::ranges::count_if(rows, [](const FailureRow& row) {
    return lost_elsewhere(row) == 0 && row.needs_waking.users > 0;
  });
  const std::size_t survived = rows.size() - harmless - harmful.size();
  text += summary_line(
      "Outcome", fmt::format("{} {} nobody, {} {} survived{}, {} {} users", harmless,
                             harmless == 1 ? "hits" : "hit", survived, survived == 1 ? "is" : "are",
                             by_waking > 0 ? fmt::format(" ({} only by waking)", by_waking) : "",
                             harmful.size(), harmful.size() == 1 ? "loses" : "lose"));
  text += teller.worst(harmful) + teller.waking();
  if (!harmful.empty()) {
    text +=
        summary_line("Critical", single_points(data, harmful, failures.plan.assignments.size()));
  }
  if (!rows.empty()) {
    text += summary_line("Slices", surviving_slices(failures));
  }
  if (const auto most = std::ranges::max_element(rows, {}, &FailureRow::lost_at_node);
      most != rows.end() && most->lost_at_node > 0) {
    text += summary_line(
        "Apart", fmt::format("users at a failed node are not counted above; the most are {}, at {}",
                             most->lost_at_node, label_of(data, *most)));
  }
  for (const std::string& note : failures.notes) {
    text += summary_line("Note", note);
  }
  return text;
}

}  // namespace jsrin

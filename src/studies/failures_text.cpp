#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "io/summary_lines.hpp"
#include "io/tables/csv_writer.hpp"
#include "io/text.hpp"
#include "jsrin/failures.hpp"
#include "studies/change_costs.hpp"
#include "studies/study_tables.hpp"

namespace jsrin {
namespace {

constexpr std::size_t kWorstShown = 5;

/// Those at a failed node are lost whatever the network is like.
std::size_t lost_elsewhere(const FailureRow& row) {
  return row.lost - row.lost_at_node;
}

/// The users that replanning might still admit.
std::size_t in_doubt(const FailureRow& row) {
  return std::min(lost_elsewhere(row), row.max_accepted - row.accepted);
}

std::string label_of(const FailureRow& row) {
  return row.failure.kind + " " + printable(row.failure.name);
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
    return std::pair(lost_elsewhere(*row), row->hit);
  });
  return rows;
}

std::string describe_loss(const FailureRow& row) {
  std::string text =
      fmt::format("{}: {} lost of {} hit", label_of(row), lost_elsewhere(row), row.hit);
  if (row.lost_at_node > 0) {
    text += fmt::format(", and {} at the node", row.lost_at_node);
  }
  return text + (in_doubt(row) == 0 ? "; no plan admits more"
                                    : fmt::format("; another plan might save {}", in_doubt(row)));
}

/// Single links, nodes and resources whose loss no plan can make up for.
std::string single_points(const std::vector<const FailureRow*>& harmful, std::size_t before) {
  std::vector<std::string> proven;
  std::size_t open = 0;
  for (const FailureRow* row : harmful) {
    if (row->failure.kind != "group" && row->max_accepted + row->lost_at_node < before) {
      proven.push_back(label_of(*row));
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
  std::vector<std::string> survivors;
  for (std::size_t slice = 0; slice < slices.size(); ++slice) {
    if (std::ranges::all_of(study.rows,
                            [&](const FailureRow& row) { return row.lost_by_slice[slice] == 0; })) {
      survivors.push_back(printable(slices[slice].id));
    }
  }
  if (survivors.empty()) {
    return "no slice survives every failure";
  }
  return fmt::format(
      "{} {} every failure", survivors.size() == slices.size() ? "each slice" : a_few_of(survivors),
      survivors.size() == 1 || survivors.size() == slices.size() ? "survives" : "survive");
}

}  // namespace

std::string study_table(const Failures& failures, CsvFor reader) {
  CsvWriter table("kind,failed,hit,lost,lost_at_node,moved,accepted,max_accepted,energy", reader);
  for (const Slice& slice : failures.instance.data().slices) {
    table.cells("lost_" + slice.id);
  }
  table.end_row();
  for (const FailureRow& row : failures.rows) {
    table.cells(row.failure.kind, row.failure.name, row.hit, row.lost, row.lost_at_node, row.moved,
                row.accepted, row.max_accepted, row.energy);
    for (const std::size_t lost : row.lost_by_slice) {
      table.cells(lost);
    }
    table.end_row();
  }
  return std::move(table.text());
}

std::string to_csv(const Failures& failures) {
  return study_table(failures, CsvFor::spreadsheet);
}

std::string summarize(const Failures& failures) {
  const InstanceData& data = failures.instance.data();
  const std::vector<FailureRow>& rows = failures.rows;
  std::string text = fmt::format("{}{}{}\n", counted(rows.size(), "failure"),
                                 data.name.empty() ? "" : " of " + printable(data.name),
                                 failures.interrupted ? ", interrupted" : "");
  text += summary_line("Before", fmt::format("{} of {} users admitted",
                                             failures.plan.assignments.size(), data.users.size()));
  text += summary_line("Recovery", failures.replanned ? "everything may change"
                                                      : "only those who are hit are placed again");
  text += costs_line(failures.move_cost, failures.wake_cost, data);
  const std::vector<const FailureRow*> harmful = harmful_rows(failures);
  const auto harmless = static_cast<std::size_t>(std::ranges::count(rows, 0U, &FailureRow::hit));
  text +=
      summary_line("Outcome", fmt::format("{} hit nobody, {} are survived, {} lose users", harmless,
                                          rows.size() - harmless - harmful.size(), harmful.size()));
  for (std::size_t rank = 0; rank < std::min(harmful.size(), kWorstShown); ++rank) {
    text += summary_line(rank == 0 ? "Worst" : "", describe_loss(*harmful[rank]));
  }
  if (!harmful.empty()) {
    text += summary_line("Critical", single_points(harmful, failures.plan.assignments.size()));
  }
  if (!rows.empty()) {
    text += summary_line(
        "Slices", surviving_slices(failures) + (failures.interrupted ? " that was tried" : ""));
  }
  if (const auto most = std::ranges::max_element(rows, {}, &FailureRow::lost_at_node);
      most != rows.end() && most->lost_at_node > 0) {
    text += summary_line(
        "Apart", fmt::format("users at a failed node are not counted above; the most are {}, at {}",
                             most->lost_at_node, label_of(*most)));
  }
  for (const std::string& note : failures.notes) {
    text += summary_line("Note", note);
  }
  return text;
}

}  // namespace jsrin

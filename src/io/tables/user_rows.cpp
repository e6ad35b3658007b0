#include "io/tables/user_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/network/lookalikes.hpp"
#include "io/unfilled.hpp"
#include "model/id_index.hpp"

namespace jsrin {
namespace {

/// The owner is the position of the first row with the same id.
void find_owners(const std::vector<User>& rows, std::vector<Stay>& stays) {
  IdIndex<User> index(rows);
  for (Stay& stay : stays) {
    if (stay.item != Stay::kNoItem) {
      stay.owner = static_cast<std::uint32_t>(index.insert(stay.item).value_or(stay.item));
    }
  }
}

/// After 22:00 to 01:00, the same user's 01:00 to 03:00 is on the second day too.
void follow_past_midnight(std::vector<Stay>& stays, std::size_t rows) {
  std::vector<double> last_end(rows, -kForever);
  for (Stay& stay : stays) {
    if (stay.item == Stay::kNoItem) {
      continue;
    }
    if (std::isfinite(stay.start) && stay.start + kDay == last_end[stay.owner]) {
      stay.start += kDay;
      stay.end += kDay;
    }
    last_end[stay.owner] = stay.end;
  }
}

bool repeats(const std::vector<Stay>& stays, std::size_t position) {
  return position > 0 && stays[position].owner == stays[position - 1].owner &&
         stays[position].start == stays[position - 1].start;
}

/// Returns whether any id changed.
bool number_repeats(std::vector<User>& rows, const std::vector<Stay>& stays) {
  bool changed = false;
  for (std::size_t position = 0, number = 1; position < stays.size(); ++position) {
    number = repeats(stays, position) ? number + 1 : 1;
    if (number > 1) {
      rows[stays[position].item].id += fmt::format("#{}", number);
      changed = true;
    }
  }
  return changed;
}

void inherit_chain(const User& earlier, User& later) {
  const Stage* before = draft_of(earlier);
  const bool takes_figures = is_unfilled(later.rate);
  if (takes_figures && !later.to && earlier.to) {
    later.to = earlier.to == earlier.node ? later.node : earlier.to;
  }
  if (before == nullptr || (!takes_figures && before->name.empty())) {
    return;
  }
  Stage& draft = start_draft(later);
  if (draft.name.empty() && draft.needs.empty()) {
    draft.name = before->name;
    draft.needs = before->needs;
  }
  draft.rate = draft.rate || !takes_figures ? draft.rate : before->rate;
}

/// A row with a rate of its own says all there is, so its empty `max_delay` means none.
void inherit(const User& earlier, User& later) {
  if (later.slice.empty()) {
    later.slice = earlier.slice;
  }
  inherit_chain(earlier, later);
  if (is_unfilled(later.rate)) {
    later.rate = earlier.rate;
    later.max_delay = later.max_delay ? later.max_delay : earlier.max_delay;
    later.work = later.work ? later.work : earlier.work;
    later.weight = is_unfilled(later.weight) ? earlier.weight : later.weight;
  }
}

void leave_out_instants(const Source& source, std::vector<Stay>& stays, Remarks& remarks) {
  const auto is_instant = [](const Stay& stay) { return stay.start == stay.end; };
  const auto first = std::find_if(stays.begin(), stays.end(), is_instant);
  if (first != stays.end()) {
    const std::size_t line = source.line(first->offset);
    remarks.warnings.push_back(fmt::format("{}: line {}: left out {} whose end is its start",
                                           source.name, line,
                                           counted(std::erase_if(stays, is_instant), "row")));
  }
}

/// Rows are joined by their ids, so one that is misspelt turns a move into another user.
void warn_of_lookalike_users(const Source& source, const std::vector<User>& rows,
                             const std::vector<Stay>& stays, Remarks& remarks) {
  std::vector<std::string_view> ids;
  for (std::size_t position = 0; position < stays.size(); ++position) {
    if (position == 0 || stays[position].owner != stays[position - 1].owner) {
      ids.emplace_back(rows[stays[position].item].id);
    }
  }
  warn_of_lookalikes(ids, fmt::format("{}: these users", source.name), remarks);
}

}  // namespace

void join_rows_of_users(const Source& source, std::vector<User>& rows, Schedule& schedule,
                        bool ids_are_places, Remarks& remarks) {
  std::vector<Stay>& stays = schedule.stays;
  leave_out_instants(source, stays, remarks);
  find_owners(rows, stays);
  if (schedule.moments.kind == TimeKind::clock) {
    follow_past_midnight(stays, rows.size());
  }
  schedule.list_moments(source);
  schedule.sort_by_owner();
  if (ids_are_places && number_repeats(rows, stays)) {
    find_owners(rows, stays);
    schedule.sort_by_owner();
  }
  for (std::size_t position = 1; position < stays.size(); ++position) {
    Stay& earlier = stays[position - 1];
    const Stay& later = stays[position];
    if (repeats(stays, position)) {
      schedule.refuse_same_start(source, position, "the user " + in_quotes(rows[later.item].id));
    }
    if (earlier.owner == later.owner) {
      earlier.end = std::isfinite(earlier.end) ? earlier.end : later.start;
      inherit(rows[earlier.item], rows[later.item]);
    }
  }
  if (schedule.has_ids) {
    warn_of_lookalike_users(source, rows, stays, remarks);
  }
  for (User& row : rows) {
    row.weight = is_unfilled(row.weight) ? 1 : row.weight;
  }
}

}  // namespace jsrin

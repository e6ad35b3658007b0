#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "io/json_fields.hpp"
#include "io/network/node_names.hpp"
#include "io/network/numbers.hpp"
#include "io/tables/chain_cells.hpp"
#include "io/tables/header.hpp"
#include "io/tables/matrix.hpp"
#include "io/tables/nearest_node.hpp"
#include "io/tables/readers.hpp"
#include "io/tables/table.hpp"
#include "io/tables/timed_readers.hpp"
#include "io/tables/user_rows.hpp"
#include "io/tables/wide_traffic.hpp"
#include "io/times/row_times.hpp"
#include "io/unfilled.hpp"
#include "jsrin/error.hpp"
#include "model/id_index.hpp"
#include "model/limits.hpp"
#include "support/random.hpp"
#include "support/text_hash.hpp"

namespace jsrin {
namespace {

constexpr std::string_view kUserPlaces =
    "a table that must say where each user is, by a column node or the columns lat and lon; or a "
    "traffic matrix, square or with the columns source, target and demand";

std::optional<double> read_demand_cell(Record& row, Key key) {
  const auto value = row.figure(key);
  if (value == 0) {
    row.fail(key, "must be above 0");
  }
  return value;
}

std::vector<std::vector<std::string>> read_paths_cell(const Record& row) {
  try {
    const Source cell{"", row.text(Key::paths)};
    const Json json = parse_json(cell);
    const Json no_members{.kind = Json::Kind::object};
    const JsonFields fields(cell, no_members);
    std::vector<std::vector<std::string>> paths;
    for (const Json& path : fields.as_list(json, "")) {
      paths.push_back(fields.as_ids(path, ""));
    }
    return paths;
  } catch (const InputError&) {
    row.fail(Key::paths, R"(expected lists of node ids, as in [["a", "b"], ["a", "c", "b"]])");
  }
}

/// What a table's rows are.
enum class UserRows : std::uint8_t { users, one_of_a_series, with_times };

void read_user_figures(Record& row, User& user, double usual_weight, bool may_be_plain) {
  user.rate = read_demand_cell(row, Key::rate).value_or(kUnfilled);
  if (row.has(Key::max_delay)) {
    const bool unlimited = is_unlimited_figure(row.text(Key::max_delay));
    user.max_delay = unlimited ? std::nullopt : row.figure(Key::max_delay);
  }
  user.work = may_be_plain ? row.figure(Key::work) : read_demand_cell(row, Key::work);
  user.weight = row.figure(Key::weight).value_or(usual_weight);
  if (!row.text(Key::paths).empty()) {
    user.paths = read_paths_cell(row);
  }
}

void refuse_repeated_users(const Source& source, const std::vector<User>& users,
                           const std::vector<std::size_t>& offsets, const std::string& advice) {
  IdIndex<User> index(users);
  for (std::size_t user = 0; user < users.size(); ++user) {
    if (const auto earlier = index.insert(user)) {
      source.fail(offsets[user],
                  fmt::format("id: {} repeats the id on line {}{}{}", in_quotes(users[user].id),
                              source.line(offsets[*earlier]), advice.empty() ? "" : "; ", advice));
    }
  }
}

/// The preset must not invent the traffic of one pair among many that are given.
void refuse_stray_demand(const Source& source, const Column& demands) {
  if (demands.suits_key && demands.first_misfit) {
    const auto& [offset, text] = *demands.first_misfit;
    source.fail(offset, fmt::format("{}: expected a rate as in the other rows, found {}",
                                    demands.title(), in_quotes(text)));
  }
}

/// Turns a table's rows into users.
class UserReader {
 public:
  UserReader(const Source& source, Table& table, InstanceData& data, NodeNames& names,
             UserRows rows, Reading& reading)
      : source_(source),
        table_(table),
        row_(table.row()),
        data_(data),
        names_(names),
        nearest_(data.nodes, row_),
        chain_cells_(source, row_, data.nodes, names),
        slices_are_given_(!data.slices.empty()),
        slices_have_delays_(!reading.max_delay_by_slice.empty()),
        by_radio_(reading.naming.is_asked(Request::radio)),
        rows_(rows) {
    if (rows == UserRows::with_times) {
      times_.emplace(source, table, reading, reading.lifetime);
    }
    is_snapshot_ = times_ ? times_->are_snapshots() : rows == UserRows::one_of_a_series;
    ids_are_places_ = is_snapshot_ && !row_.has(Key::id);
    for (const Slice& slice : data.slices) {
      slices_.insert(slice.id);
    }
  }

  Schedule read(Remarks& remarks) && {
    users_.reserve(std::min(source_.line(source_.text.size()), limits::kUsers));
    const Column* demands = row_.has(Key::to) ? row_.column(Key::rate) : nullptr;
    while (table_.next()) {
      Stay* stay = times_ ? &times_->read(row_) : nullptr;
      const std::size_t position = users_.size();
      if (stay != nullptr) {
        stay->owner = rough_owner();
      }
      if (!is_pair_without_traffic() && !is_place_without_traffic()) {
        read_row();
      }
      if (stay != nullptr && users_.size() > position) {
        stay->item = static_cast<std::uint32_t>(position);
      }
    }
    if (demands != nullptr) {
      refuse_stray_demand(source_, *demands);
    }
    Schedule schedule = times_ ? std::move(*times_).finish() : at_one_time();
    if (rows_ == UserRows::users) {
      refuse_repeated_users(source_, users_, offsets_, table_.advice_on_times());
    } else {
      join_rows_of_users(source_, users_, schedule, ids_are_places_, remarks);
    }
    report(remarks);
    data_.users = std::move(users_);
    return schedule;
  }

 private:
  [[nodiscard]] Schedule at_one_time() const {
    Schedule schedule;
    for (std::uint32_t user = 0; rows_ != UserRows::users && user < users_.size(); ++user) {
      schedule.stays.push_back({.offset = offsets_[user], .item = user});
    }
    return schedule;
  }

  /// The same for the rows of one user, and seldom for others. Ids are matched only at the end.
  [[nodiscard]] std::uint32_t rough_owner() const {
    const auto hash = [&](Key key) { return scramble(hash_text(row_.text(key))); };
    return static_cast<std::uint32_t>(ids_are_places_     ? 31 * hash(Key::node) + hash(Key::to)
                                      : row_.has(Key::id) ? hash(Key::id)
                                                          : row_.offset());
  }

  /// A traffic matrix lists those too, with a demand that is 0 or missing.
  bool is_pair_without_traffic() {
    if (!row_.has(Key::to) || !row_.has(Key::rate)) {
      return false;
    }
    if (row_.text(Key::rate).empty() && !row_.has(Key::id)) {
      row_.column(Key::rate)->missing = 0;  // it is not left to the preset
      first_without_demand_ = without_demand_++ == 0 ? row_.offset() : first_without_demand_;
      return true;
    }
    return row_.figure(Key::rate) == 0;
  }

  /// So does a list of each node's "demand". Only a user's own `rate` must be above 0, and not
  /// even that in a snapshot, where it says that the user is away.
  bool is_place_without_traffic() {
    const std::string& rate = row_.text(Key::rate);
    if (!rate.starts_with('0') || !(is_snapshot_ || row_.column(Key::rate)->name.is_guess()) ||
        row_.figure(Key::rate) != 0) {
      return false;
    }
    first_idle_ = idle_++ == 0 ? row_.offset() : first_idle_;
    return true;
  }

  void warn_of_left_out(std::size_t count, std::size_t first, std::string_view lack,
                        Remarks& remarks) const {
    if (count > 0) {
      remarks.warnings.push_back(fmt::format("{}: line {}: left out {} with {}", source_.name,
                                             source_.line(first), counted(count, "user"), lack));
    }
  }

  std::optional<std::size_t> node_of_row() {
    const std::string& named = row_.text(Key::node);
    const auto node = named.empty() ? std::nullopt : names_.resolve(named);
    if (!node && !is_missing_figure(named)) {
      row_.fail(Key::node, names_.why_not(named));
    }
    return node ? node : nearest_.find(row_);
  }

  void read_row() {
    source_.require_room(row_.offset(), "users", users_.size(), limits::kUsers);
    const auto position = by_radio_ ? nearest_.position(row_) : std::nullopt;
    const auto node = position ? nearest_.find(row_) : node_of_row();
    if (!node) {
      first_unplaced_ = unplaced_++ == 0 ? row_.offset() : first_unplaced_;
      return;
    }
    std::string id = row_.text(Key::id);
    if (ids_are_places_) {
      id = data_.nodes[*node].id + (row_.has(Key::to) ? "_" + row_.text(Key::to) : "");
    } else if (id.empty()) {
      id = fmt::format("{}{}", row_.has(Key::id) ? "unnamed-" : "u", users_.size());
    }
    User& user = users_.emplace_back(unfilled_user(std::move(id), data_.nodes[*node].id));
    offsets_.push_back(row_.offset());
    if (position) {
      set_position(user, *position);
    }
    read_user_figures(row_, user, rows_ == UserRows::users ? 1 : kUnfilled,
                      chain_cells_.reads_targets());
    chain_cells_.read(user);
    if (slices_have_delays_ && is_unlimited_figure(row_.text(Key::max_delay))) {
      user.max_delay = kStatedUnlimited;
    }
    user.slice = row_.text(Key::slice);
    if (!user.slice.empty() && slices_.insert(user.slice).second) {
      add_slice(user.slice);
    }
  }

  void add_slice(const std::string& id) {
    if (slices_are_given_) {
      const bool by_accent =
          std::any_of(data_.slices.begin(), data_.slices.end(),
                      [&](const Slice& slice) { return composed(slice.id) == composed(id); });
      row_.fail(
          Key::slice,
          fmt::format("there is no slice {}{}", in_quotes(id),
                      by_accent ? ", but one that differs only in how an accent is encoded" : ""));
    }
    source_.require_room(row_.offset(), "slices", data_.slices.size(), limits::kSlices);
    data_.slices.push_back({id, kUnfilled});
  }

  void report(Remarks& remarks) const {
    if (unplaced_ > 0 && users_.empty()) {
      source_.fail(first_unplaced_, "the user has neither a node nor two coordinates");
    }
    warn_of_left_out(unplaced_, first_unplaced_, "neither a node nor two coordinates", remarks);
    warn_of_left_out(without_demand_, first_without_demand_, "the demand missing", remarks);
    warn_of_left_out(is_snapshot_ ? 0 : idle_, first_idle_, "a demand of 0", remarks);
    remarks.files.push_back(fmt::format(
        "{}: read {}{}", source_.name, counted(users_.size(), times_ ? "row" : "user"),
        row_.has(Key::to) && !chain_cells_.reads_targets() ? " as demands at their sources" : ""));
    nearest_.report(remarks);
    names_.report(source_.name, remarks);
  }

  const Source& source_;
  Table& table_;
  Record& row_;
  InstanceData& data_;
  NodeNames& names_;
  NearestNode nearest_;
  ChainCells chain_cells_;
  bool slices_are_given_;
  bool slices_have_delays_;
  bool by_radio_;
  UserRows rows_;
  std::optional<RowTimes> times_;
  bool is_snapshot_ = false;
  bool ids_are_places_ = false;
  std::unordered_set<std::string> slices_;
  std::vector<User> users_;
  std::vector<std::size_t> offsets_;
  std::size_t unplaced_ = 0;
  std::size_t first_unplaced_ = 0;
  std::size_t without_demand_ = 0;
  std::size_t first_without_demand_ = 0;
  std::size_t idle_ = 0;
  std::size_t first_idle_ = 0;
};

Table traffic_table(const Source& source, Matrix matrix, const std::vector<Node>& nodes,
                    const NodeNames& names, Reading& reading) {
  if (!matrix.has_names) {
    if (matrix.names.size() != nodes.size()) {
      source.fail(matrix.offset,
                  fmt::format("the matrix has {} and no names, but the network has {}",
                              counted(matrix.names.size(), "row"), counted(nodes.size(), "node")));
    }
    std::transform(nodes.begin(), nodes.end(), matrix.names.begin(),
                   [](const Node& node) { return node.id; });
    reading.remarks.warnings.push_back(fmt::format(
        "{}: the matrix has no names, so its rows are taken in the order of the network's nodes",
        source.name));
  }
  // Any other column, such as a sum, would count traffic twice.
  for (const std::string& name : matrix.names) {
    if (!is_total(name) && !names.find(name)) {
      source.fail(matrix.offset, "a column of the matrix: " + names.why_not(name));
    }
  }
  matrix.infinity_is_vacant = false;
  const std::string figure = matrix.figure_name(ItemKind::user, Key::rate, reading.naming);
  return {source, unrolled(matrix, {"node", "target", figure}), ItemKind::user, reading};
}

std::optional<Schedule> read_users(const Source& source, InstanceData& data, UserRows rows,
                                   Reading& reading) {
  NodeNames names(data.nodes);
  auto wide = unrolled_wide_traffic(source, names, reading);
  auto matrix = wide ? std::nullopt : find_matrix(source, ItemKind::user, reading.naming, &names);
  std::optional<ReadingTimes> with_times;
  if (rows == UserRows::with_times && !matrix &&
      (wide || has_times(source, ItemKind::user, reading.naming))) {
    with_times.emplace(reading.naming);
  } else if (rows == UserRows::with_times) {
    rows = UserRows::users;
  }
  Table table = matrix ? traffic_table(source, std::move(*matrix), data.nodes, names, reading)
                : wide ? Table(source, std::move(wide), ItemKind::user, reading)
                       : Table(source, ItemKind::user, kUserPlaces, reading);
  const Record& header = table.row();
  const bool has_coordinates =
      (header.has(Key::lat) && header.has(Key::lon)) || (header.has(Key::x) && header.has(Key::y));
  if (!header.has(Key::node) && !has_coordinates) {
    refuse_header(source, ItemKind::user, reading.naming, kUserPlaces);
  }
  const auto is_node = [&](const std::string& name) { return names.find(name).has_value(); };
  if (!header.has(Key::rate) &&
      std::count_if(table.header().begin(), table.header().end(), is_node) > 2) {
    header.fail(
        "the columns are named after nodes, as in a traffic matrix; that needs its sources in "
        "the first column, and no other columns");
  }
  // Beside coordinates, a "source" is more likely where the row came from.
  if (has_coordinates && header.has(Key::node) && header.column(Key::node)->name.is_guess() &&
      !header.has(Key::to)) {
    table.leave_out(Key::node);
  }
  // Only between a source and a target is a "value" surely traffic.
  if (header.has(Key::rate) && header.column(Key::rate)->name.is_guess() &&
      header.column(Key::rate)->name.spelling->name == "value" && !header.has(Key::to)) {
    table.leave_out(Key::rate);
  }
  Schedule schedule = UserReader(source, table, data, names, rows, reading).read(reading.remarks);
  return with_times ? std::optional(std::move(schedule)) : std::nullopt;
}

}  // namespace

void read_user_table(const Source& source, InstanceData& data, Reading& reading) {
  read_users(source, data, UserRows::users, reading);
}

std::optional<Schedule> read_timed_users(const Source& source, InstanceData& data,
                                         Reading& reading) {
  return read_users(source, data, UserRows::with_times, reading);
}

void read_user_snapshot(const Source& source, InstanceData& data, Reading& reading) {
  read_users(source, data, UserRows::one_of_a_series, reading);
}

}  // namespace jsrin

#include "io/tables/chain_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/network/amounts.hpp"
#include "model/chains.hpp"

namespace jsrin {

const std::string& read_service_cell(Record& row) {
  const std::string& name = row.text(Key::service);
  const auto& services = row.reading().chains.services;
  if (name.empty() || services.contains(name)) {
    return name;
  }
  std::vector<std::string> known;
  known.reserve(services.size());
  for (const auto& service : services) {
    known.push_back(in_quotes(service.first));
  }
  row.fail(Key::service, fmt::format("there is no service {}{}", in_quotes(name),
                                     known.empty() ? "; --chains gives a table of them"
                                                   : ", only " + a_few_of(known)));
}

std::vector<Amount> read_needs(Record& row) {
  std::vector<Amount> needs = read_record_amounts(row);
  std::erase_if(needs, [](const Amount& need) { return need.amount == 0; });
  return needs;
}

std::optional<UnmetNeed> unmet_need(const std::vector<Amount>& needs, const Reading& reading) {
  std::optional<UnmetNeed> unmet;
  for (const Amount& need : needs) {
    const double most = amount_of(reading.most_on_a_node, need.kind);
    if (most == 0) {
      return UnmetNeed{fmt::format("it needs {0}, which no node that computes has; give the table "
                                   "of --nodes a column {0}",
                                   in_quotes(need.kind)),
                       true};
    }
    if (need.amount > most) {
      unmet = UnmetNeed{fmt::format("it needs {:g} of {}, but no node has more than {:g}",
                                    need.amount, in_quotes(need.kind), most)};
    }
  }
  return unmet;
}

std::optional<Destination> find_destination(const std::string& name, NodeNames& names) {
  if (const auto node = name.empty() ? std::nullopt : names.resolve(name)) {
    return Destination{node};
  }
  const std::string word = plain_name(name);
  if (word == "user" || word == "back" || word == "source" || word == "origin") {
    return Destination{.is_user = true};
  }
  return is_missing_figure(name) || word == "nowhere" ? std::optional(Destination()) : std::nullopt;
}

std::string why_no_destination(const std::string& name, const NodeNames& names) {
  return names.why_not(name) + "; a destination is a node, the word user, or an empty cell";
}

ChainCells::ChainCells(const Source& source, Record& row, const std::vector<Node>& nodes,
                       NodeNames& names)
    : source_(source), row_(row), nodes_(nodes), names_(names) {
  const Naming& naming = row.reading().naming;
  const Column* targets = row.column(Key::to);
  if (targets == nullptr || !naming.is_asked(Request::chains)) {
    return;
  }
  // Our own key says what it is for, but any traffic matrix has targets.
  reads_targets_ = naming.is_asked(Request::targets) || targets->name.mapped ||
                   targets->name.spelling->name == "to";
  if (!reads_targets_ && !naming.is_asked(Request::round_trip)) {
    row.reading().remarks.choices.emplace_back(
        "passed over the demands' targets, which --targets makes destinations");
  }
}

void ChainCells::read(User& user) {
  if (!row_.reading().naming.is_asked(Request::chains)) {
    return;
  }
  read_destination(user);
  const std::string& service = read_service_cell(row_);
  std::vector<Amount> needs = read_needs(row_);
  const auto downlink = row_.figure(Key::downlink);
  if (downlink == 0) {
    row_.fail(Key::downlink, "must be above 0, since a round trip carries something back");
  }
  if (!service.empty() && !needs.empty()) {
    row_.fail(Key::service, fmt::format("the user needs {} too, but a service has its needs in its "
                                        "stages; empty one of the two cells",
                                        in_quotes(needs.front().kind)));
  }
  if (user.work == 0 && (!user.to || !service.empty() || !needs.empty())) {
    row_.fail(Key::work,
              "must be above 0, except for plain traffic: that has a destination, and neither a "
              "service nor needs");
  }
  check_needs(needs);
  if (!service.empty() || !needs.empty() || downlink) {
    start_draft(user) = {kUnfilled, downlink, std::move(needs), service};
  }
}

void ChainCells::read_destination(User& user) {
  if (!reads_targets_) {
    return;
  }
  const auto end = find_destination(row_.text(Key::to), names_);
  if (!end) {
    row_.fail(Key::to, why_no_destination(row_.text(Key::to), names_));
  }
  if (end->node || end->is_user) {
    user.to = end->node ? nodes_[*end->node].id : user.node;
  }
}

void ChainCells::check_needs(const std::vector<Amount>& needs) {
  const auto unmet = unmet_need(needs, row_.reading());
  if (unmet && unmet->kind_is_absent) {
    row_.fail(unmet->cause);
  }
  if (unmet && !std::exchange(has_warned_, true)) {
    row_.reading().remarks.warnings.push_back(
        source_.message(row_.offset(), unmet->cause + ", so the user is rejected"));
  }
}

}  // namespace jsrin

#include "io/network/node_names.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text.hpp"

namespace jsrin {
namespace {

constexpr std::string_view kIdPrefix = "id:";
constexpr std::string_view kLabelPrefix = "label:";

}  // namespace

std::optional<std::size_t> NodeNames::Bearers::chosen() const {
  return by_id || by_label.size() != 1 ? by_id : by_label.front();
}

NodeNames::NodeNames(const std::vector<Node>& nodes) {
  const auto entry = [&](const std::string& name) -> Bearers& {
    if (std::string usual = composed(name); usual != name) {
      by_composed_.emplace(std::move(usual), name);
    }
    return named_[name];
  };
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    ids_.push_back(nodes[node].id);
    labels_.push_back(nodes[node].label);
    entry(nodes[node].id).by_id = node;
    if (!nodes[node].label.empty() && nodes[node].label != nodes[node].id) {
      entry(nodes[node].label).by_label.push_back(node);
    }
  }
}

NodeNames::Bearers NodeNames::bearers(const std::string& name) const {
  const auto known_as = [&](const std::string& written) {
    auto found = named_.find(written);
    if (found == named_.end()) {
      const std::string usual = composed(written);
      const auto other = by_composed_.find(usual);
      found = named_.find(other == by_composed_.end() ? usual : other->second);
    }
    return found == named_.end() ? Bearers() : found->second;
  };
  if (!named_.contains(name) && name.starts_with(kIdPrefix)) {
    return {known_as(name.substr(kIdPrefix.size())).by_id};
  }
  if (!named_.contains(name) && name.starts_with(kLabelPrefix)) {
    Bearers labelled = known_as(name.substr(kLabelPrefix.size()));
    // A label that repeats its node's id is not kept.
    if (labelled.by_id && !(labelled.by_label.empty() && labels_[*labelled.by_id].empty())) {
      labelled.by_id.reset();
    }
    return labelled;
  }
  return known_as(name);
}

std::optional<std::size_t> NodeNames::find(const std::string& name) const {
  const auto exact = named_.find(name);
  return exact == named_.end() ? bearers(name).chosen() : exact->second.chosen();
}

std::optional<std::size_t> NodeNames::resolve(const std::string& name) {
  if (const auto exact = named_.find(name); exact != named_.end()) {
    const auto& [by_id, by_label] = exact->second;
    if (by_id && !by_label.empty()) {
      rivals_.emplace(*by_id, by_label.front());
    }
    return exact->second.chosen();
  }
  const auto node = find(name);
  if (node && !name.starts_with(kIdPrefix) && !name.starts_with(kLabelPrefix)) {
    other_accents_.emplace(*node, name);
  }
  return node;
}

std::string NodeNames::described(std::size_t node) const {
  return fmt::format("the node with the id {}{}", in_quotes(ids_[node]),
                     labels_[node].empty() ? "" : " and the label " + in_quotes(labels_[node]));
}

void NodeNames::report(std::string_view source, Remarks& remarks) const {
  if (!rivals_.empty()) {
    const auto [taken, rival] = *rivals_.begin();
    remarks.warnings.push_back(fmt::format(
        "{0}: took {1} for {2}, not {3}{4}. Write id:{5} or label:{5} to say which is meant, or "
        "give --map node.id=label to go by labels",
        source, in_quotes(ids_[taken]), described(taken), described(rival),
        rivals_.size() > 1 ? ", and likewise " + counted(rivals_.size() - 1, "other name") : "",
        ids_[taken]));
  }
  std::vector<std::string> names;
  for (const auto& [node, name] : other_accents_) {
    names.push_back(in_quotes(name));
  }
  if (!names.empty()) {
    remarks.warnings.push_back(fmt::format(
        "{}: took these names for the network's, which differ only in how an accent is encoded: {}",
        source, a_few_of(names)));
  }
}

std::optional<std::string> NodeNames::id_in_other_case(const std::string& name) const {
  const std::string wanted = lower_case(name);
  const auto fits = [&](const std::string& id) {
    return id.size() == wanted.size() && lower_case(id) == wanted;
  };
  return std::ranges::count_if(ids_, fits) == 1 ? std::optional(*std::ranges::find_if(ids_, fits))
                                                : std::nullopt;
}

bool NodeNames::is_shared_label(const std::string& name) const {
  return !find(name) && bearers(name).by_label.size() > 1;
}

std::string NodeNames::why_not(const std::string& name) const {
  if (is_shared_label(name)) {
    std::vector<std::string> ids;
    for (const Bearers shared = bearers(name); const std::size_t node : shared.by_label) {
      ids.push_back(in_quotes(ids_[node]));
    }
    return fmt::format("{} nodes have the label {}; give one of their ids: {}", ids.size(),
                       in_quotes(name), a_few_of(ids));
  }
  std::vector<std::string_view> names;
  names.reserve(named_.size());
  for (const auto& known : named_) {
    names.emplace_back(known.first);
  }
  std::sort(names.begin(), names.end());
  const NearestName nearest = nearest_name(name, names);
  return fmt::format(
      "no node has the id or label {}{}", in_quotes(name),
      nearest.edits <= name.size() / 3 ? "; the nearest is " + in_quotes(nearest.name) : "");
}

}  // namespace jsrin

#include "importer/failure_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "importer/documents.hpp"
#include "io/files.hpp"
#include "io/network/junctions.hpp"
#include "io/network/link_names.hpp"
#include "io/tables/group_table.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

/// Each link with its second half, and with its way back if it is one of a duplex pair.
template <class Links>
std::vector<std::size_t> with_all_parts(const LinkNames& names, const Links& links) {
  std::vector<std::size_t> all;
  for (const std::size_t link : names.without_ways_back({links.begin(), links.end()})) {
    std::ranges::copy(names.halves(link), std::back_inserter(all));
    if (const auto back = names.way_back(link)) {
      std::ranges::copy(names.halves(*back), std::back_inserter(all));
    }
  }
  return all;
}

/// The two directions of a link, or parallel links, fail together under the name of none.
Failure link_failure(const InstanceData& data, const LinkNames& names,
                     const std::vector<std::size_t>& links) {
  const std::size_t first = links.front();
  std::string name = data.links[first].from + '-' + data.links[names.halves(first).back()].to;
  if (names.without_ways_back(links).size() == 1) {
    name = names.way_back(first) ? names.name_of_pair(first) : names.name(first);
  }
  return {"link", std::move(name), {}, with_all_parts(names, links)};
}

Failure node_failure(const InstanceData& data, std::size_t node) {
  return {"node", data.nodes[node].id, {node}};
}

Failure resource_failure(const InstanceData& data, std::size_t resource) {
  return {.kind = "resource", .name = data.resources[resource].id, .resources = {resource}};
}

}  // namespace

std::vector<Failure> list_failures(const Instance& instance, Fail fail,
                                   const std::optional<Input>& groups) {
  const InstanceData& data = instance.data();
  const LinkNames names(data);
  std::vector<Failure> list;
  if (fail == Fail::links || fail == Fail::all) {
    for (std::size_t link = 0; link < data.links.size(); ++link) {
      if (names.first_half(link) == link && names.way_back(link).value_or(link) >= link) {
        list.push_back(link_failure(data, names, {link}));
      }
    }
  }
  if (fail == Fail::nodes || fail == Fail::all) {
    for (std::size_t node = 0; node < data.nodes.size(); ++node) {
      if (!is_junction(data.nodes[node])) {
        list.push_back(node_failure(data, node));
      }
    }
  }
  if (fail == Fail::resources || fail == Fail::all) {
    for (std::size_t resource = 0; resource < data.resources.size(); ++resource) {
      list.push_back(resource_failure(data, resource));
    }
  }
  if (groups) {
    const ImportOptions none;
    Reading reading;
    reading.note_real_names(data);
    const Document table = Documents(none, reading).open(*groups, ItemKind::group);
    for (RiskGroup& group : read_group_table(table.source(), instance, reading)) {
      list.push_back({"group",
                      std::move(group.name),
                      {group.nodes.begin(), group.nodes.end()},
                      with_all_parts(names, group.links),
                      {group.resources.begin(), group.resources.end()}});
    }
  }
  return list;
}

Imported load_for_failures(Input network, ImportOptions options, const std::optional<Plan>& plan) {
  const bool may_merge = plan && !options.parallel;
  options.parallel = options.parallel.value_or(Parallel::keep);
  if (!may_merge) {
    return load(network, options);
  }
  // A pipe can be read only once.
  const auto keep_bytes = [](Input& input) {
    if (!input.bytes && !is_folder(input)) {
      input.bytes = read_bytes(input.file);
    }
  };
  keep_bytes(network);
  for (std::optional<Input>* table :
       {&options.users, &options.nodes, &options.slices, &options.quotas}) {
    if (*table) {
      keep_bytes(**table);
    }
  }
  Imported apart = load(network, options);
  if (std::ranges::none_of(apart.instance.data().nodes, is_junction) ||
      check(apart.instance, *plan).valid()) {
    return apart;
  }
  options.parallel = Parallel::merge;
  Imported merged = load(network, options);
  if (!check(merged.instance, *plan).valid()) {
    return apart;
  }
  merged.warnings.emplace_back(
      "the plan was made with parallel links merged, so they fail as one; make it with --parallel "
      "keep to have them fail one by one");
  return merged;
}

Failure find_failure(const Instance& instance, const std::vector<Failure>& list,
                     const std::string& name) {
  const InstanceData& data = instance.data();
  const LinkNames names(data);
  const std::string_view prefix = std::string_view(name).substr(0, name.find(':'));
  const bool has_kind =
      prefix != name && !instance.find_node(name) && !instance.find_resource(name) &&
      (prefix == "group" || prefix == "node" || prefix == "link" || prefix == "resource");
  const std::string bare(trim(has_kind ? name.substr(prefix.size() + 1) : name));
  const auto may_be = [&](std::string_view kind) { return !has_kind || prefix == kind; };

  std::vector<Failure> meant;
  std::vector<std::string> groups;
  for (const Failure& failure : list) {
    if (failure.kind == "group" && may_be("group")) {
      groups.push_back(in_quotes(failure.name));
      if (failure.name == bare) {
        meant.push_back(failure);
      }
    }
  }
  if (const auto node = names.nodes().find(bare); node && may_be("node")) {
    meant.push_back(node_failure(data, *node));
  }
  if (const auto resource = instance.find_resource(bare); resource && may_be("resource")) {
    meant.push_back(resource_failure(data, *resource));
  }
  const LinkNames::Found found = names.find(bare);
  if (!found.links.empty() && may_be("link")) {
    meant.push_back(link_failure(data, names, found.links));
  }
  if (meant.size() > 1) {
    throw InputError(fmt::format("{0} is both a {1} and a {2}; write {1}:{3} or {2}:{3}",
                                 in_quotes(bare), meant[0].kind, meant[1].kind, printable(bare)));
  }
  if (meant.empty()) {
    const std::string cause =
        !may_be("node") && !may_be("link") ? fmt::format("no {} has that name", prefix)
        : !may_be("node") || (may_be("link") && found.names_a_node) ? found.why_not
                                                                    : names.nodes().why_not(bare);
    throw InputError(fmt::format("cannot fail {}: {}{}", in_quotes(name), cause,
                                 groups.empty() ? "" : "; the groups are " + a_few_of(groups)));
  }
  return std::move(meant.front());
}

Fail parse_fail(const std::string& text) {
  constexpr std::array<std::pair<std::string_view, Fail>, 5> kNames{{{"links", Fail::links},
                                                                     {"nodes", Fail::nodes},
                                                                     {"resources", Fail::resources},
                                                                     {"all", Fail::all},
                                                                     {"none", Fail::none}}};
  const auto* found =
      std::ranges::find(kNames, lower_case(text), &decltype(kNames)::value_type::first);
  if (found == kNames.end()) {
    throw InputError("expected links, nodes, resources, all or none, found " + in_quotes(text));
  }
  return found->second;
}

std::vector<Failure> choose_failures(const Instance& instance, const FailureChoice& choice,
                                     Fail usual) {
  if (choice.only.empty()) {
    return list_failures(instance, choice.fail.value_or(usual), choice.groups);
  }
  if (choice.fail) {
    throw InputError("--fail and --only both say what fails; give one of them");
  }
  const std::vector<Failure> groups = list_failures(instance, Fail::none, choice.groups);
  std::vector<Failure> named;
  named.reserve(choice.only.size());
  for (const std::string& name : choice.only) {
    named.push_back(find_failure(instance, groups, name));
  }
  return named;
}

}  // namespace jsrin

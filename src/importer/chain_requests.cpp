#include "importer/chain_requests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/text.hpp"
#include "jsrin/error.hpp"
#include "model/chains.hpp"
#include "presets/user_chains.hpp"

namespace jsrin {
namespace {

bool slice_has_service(const std::string& slice, const Preset& preset) {
  return preset.chains.of_slice(slice) != nullptr ||
         (!preset.chains.service_by_slice.contains(slice) && !preset.slice(slice).services.empty());
}

}  // namespace

void ask_for_chains(const InstanceData& instance, Naming& naming) {
  const std::vector<std::string> kinds = kinds_of(instance);
  for (const std::string& kind : kinds) {
    naming.prefer_amount(kind);
  }
  if (!kinds.empty() || has_chains(instance)) {
    naming.ask(Request::chains);
  }
}

void ask_for_chains(const Preset& preset, Naming& naming) {
  for (const NodeRanges* ranges : {&preset.node, &preset.cloud}) {
    for (const KindRanges& has : ranges->has) {
      naming.prefer_amount(has.kind);
      naming.ask(Request::chains);
    }
  }
  if (preset.chains.are_asked) {
    naming.ask(Request::services);
  }
}

void ask_for_chains(const ImportOptions& options, Naming& naming) {
  for (const auto& [is_given, request] : {std::pair(options.whole, Request::chains),
                                          std::pair(options.chains.has_value(), Request::services),
                                          std::pair(options.round_trip, Request::round_trip),
                                          std::pair(options.targets, Request::targets)}) {
    if (is_given) {
      naming.ask(request);
    }
  }
}

bool asks_for_chains(const ImportOptions& options) {
  Naming naming(options.map, options.kinds);
  ask_for_chains(options, naming);
  return naming.is_asked(Request::chains);
}

UserMix mix_of_users(const InstanceData& data, const Preset& preset, bool more_come) {
  if (preset.chains.whole || preset.chains.round_trip) {
    return {.may_have_chain = true};
  }
  UserMix mix;
  std::set<std::string> slices;
  for (const User& user : data.users) {
    if (user.chain || user.to) {
      mix.may_have_chain = true;
    } else if (user.paths) {
      mix.may_divide = true;
    } else {
      slices.insert(user.slice);
    }
  }
  const bool any_slice = more_come || slices.contains("");
  for (const Slice& slice : data.slices) {
    if (any_slice || slices.contains(slice.id)) {
      (slice_has_service(slice.id, preset) ? mix.may_have_chain : mix.may_divide) = true;
    }
  }
  return mix;
}

void require_named_kinds(const InstanceData& data, const ImportOptions& options, Naming& naming) {
  const std::vector<std::string> kinds = kinds_of(data);
  for (const std::string& name : options.kinds) {
    if (std::ranges::find(kinds, naming.ask_for_amount(trim(name))) == kinds.end()) {
      throw InputError(fmt::format(
          "kind: no node has a column or attribute {}; if it goes by another name, give {}",
          in_quotes(name), map_option(ItemKind::node, name, "NAME")));
    }
  }
}

void report_chain_requests(const InstanceData& data, const ImportOptions& options,
                           Reading& reading) {
  Remarks& remarks = reading.remarks;
  if (options.targets &&
      std::ranges::none_of(data.users, [](const User& user) { return user.to.has_value(); })) {
    remarks.warnings.emplace_back(
        "no user has a target; --targets reads those of a traffic matrix, of a network's demands, "
        "or of a column such as target");
  }
  const auto served = std::ranges::count_if(data.users, [&](const User& user) {
    return !has_finished_chain(user) && service_of(user, reading.chains) != nullptr;
  });
  if (options.chains && served == 0) {
    remarks.warnings.emplace_back(
        "no user has a service of the table of --chains; name one in a column service of the users "
        "or of the slices");
  } else if (options.chains && !reading.is_for_timeline) {
    remarks.choices.push_back(
        fmt::format("gave a service to {} of {}", served, counted(data.users.size(), "user")));
  }
}

}  // namespace jsrin

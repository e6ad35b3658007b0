#include "failure_options.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "importer/failure_list.hpp"

namespace jsrin::cli {
namespace {

Fail parse_fail(const std::string& text) {
  constexpr std::array<std::pair<std::string_view, Fail>, 4> kNames{
      {{"links", Fail::links}, {"nodes", Fail::nodes}, {"all", Fail::all}, {"none", Fail::none}}};
  const auto* found =
      std::ranges::find(kNames, lower_case(text), &decltype(kNames)::value_type::first);
  if (found == kNames.end()) {
    throw InputError("expected links, nodes, all or none, found " + in_quotes(text));
  }
  return found->second;
}

}  // namespace

void FailureChoice::define(Command& command, const std::string& usual_name) {
  command.custom(
      "--fail", "WHAT", "links, nodes, all or none, each in turn (default " + usual_name + ")",
      Command::Times::at_most_once, [this](const std::string& text) { fail = parse_fail(text); });
  command.option("--groups", "TABLE", groups, "A table of links and nodes that fail together");
  command.option("--only", "NAME", only, "Only this link (as A-B), node or group");
}

std::vector<Failure> FailureChoice::list(const Instance& instance, Fail usual) const {
  const std::optional<Input> table = groups ? std::optional(Input{*groups}) : std::nullopt;
  std::vector<Failure> all =
      list_failures(instance, fail.value_or(only.empty() ? usual : Fail::all), table);
  if (only.empty()) {
    return all;
  }
  std::vector<Failure> named;
  named.reserve(only.size());
  for (const std::string& name : only) {
    named.push_back(find_failure(instance, all, name));
  }
  return named;
}

}  // namespace jsrin::cli

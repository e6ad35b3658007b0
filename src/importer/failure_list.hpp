#pragma once

#include <optional>
#include <string>
#include <vector>

#include "jsrin/failures.hpp"

namespace jsrin {

/// As load(), but parallel links stay apart unless the options say otherwise, or the plan that is
/// put to the test was made with them merged.
Imported load_for_failures(Input network, ImportOptions options, const std::optional<Plan>& plan);

/// The failure that a person means: a group of `list`, a node by its id or label, a resource, or a
/// link as "A-B" in either order. "group:", "node:", "resource:" or "link:" in front says which,
/// where a name is several. Throws InputError with the cause.
Failure find_failure(const Instance& instance, const std::vector<Failure>& list,
                     const std::string& name);

/// Throws InputError unless it is links, nodes, resources, all or none, in any letter case.
Fail parse_fail(const std::string& text);

/// What a person asks to fail, on the command line or from Python.
struct FailureChoice {
  std::optional<Fail> fail;
  std::optional<Input> groups;
  std::vector<std::string> only;  ///< names for find_failure()

  [[nodiscard]] bool may_name_links() const { return groups || !only.empty(); }
};

/// `usual` stands in where there is neither `fail` nor `only`. Throws InputError if there are both.
std::vector<Failure> choose_failures(const Instance& instance, const FailureChoice& choice,
                                     Fail usual);

}  // namespace jsrin

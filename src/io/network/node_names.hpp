#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/network/reading.hpp"
#include "jsrin/instance.hpp"

namespace jsrin {

/// Finds nodes as people name them: by id, or else by a label that only one node has. "id:NAME"
/// and "label:NAME" say which is meant.
class NodeNames {
 public:
  explicit NodeNames(const std::vector<Node>& nodes);

  [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const;
  /// For a name that a person gave: also remembers any doubt about it, for report().
  std::optional<std::size_t> resolve(const std::string& name);
  void report(std::string_view source, Remarks& remarks) const;

  /// For a column's name, whose letter case does not matter: the one id that it can be.
  [[nodiscard]] std::optional<std::string> id_in_other_case(const std::string& name) const;

  [[nodiscard]] bool is_shared_label(const std::string& name) const;
  /// For a name that find() does not know.
  [[nodiscard]] std::string why_not(const std::string& name) const;

 private:
  struct Bearers {
    std::optional<std::size_t> by_id;
    std::vector<std::size_t> by_label;

    [[nodiscard]] std::optional<std::size_t> chosen() const;
  };

  [[nodiscard]] Bearers bearers(const std::string& name) const;
  [[nodiscard]] std::string described(std::size_t node) const;

  std::vector<std::string> ids_;
  std::vector<std::string> labels_;
  std::unordered_map<std::string, Bearers> named_;
  std::unordered_map<std::string, std::string> by_composed_;  ///< names that are not composed
  std::map<std::size_t, std::size_t> rivals_;         ///< of a node whose id is another's label
  std::map<std::size_t, std::string> other_accents_;  ///< the name that a node was found by
};

}  // namespace jsrin

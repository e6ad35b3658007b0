#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "io/network/link_names.hpp"
#include "io/tables/table.hpp"

namespace jsrin {

/// Where one row of a table of quotas holds.
struct QuotaPlace {
  /// A narrower one wins.
  enum class Reach : std::uint8_t { everywhere, selected, named };

  Reach reach = Reach::everywhere;
  std::vector<std::size_t> nodes;
  std::vector<std::size_t> links;  ///< of one through a junction, the first half
};

/// The names in a table of quotas that may be those of the nodes' columns.
std::vector<std::string> columns_sought_by_quotas(const Source& source, const Naming& naming);

/// Finds the place that a table's current row names. All arguments must outlive it.
class QuotaPlaces {
 public:
  QuotaPlaces(Table& table, const InstanceData& data, const LinkNames& names,
              const NodeTraits& traits);

  /// Whether any of the table's columns can name a place.
  [[nodiscard]] bool has_columns() const;
  /// Refuses a row that names none, or an unknown one.
  [[nodiscard]] QuotaPlace of_row() const;

 private:
  using Condition = std::pair<std::string, std::string>;  ///< a column and its value

  [[nodiscard]] QuotaPlace named_by(Key key) const;
  [[nodiscard]] std::vector<Condition> conditions_in_other_columns() const;
  [[nodiscard]] QuotaPlace selected_by(std::vector<Condition> conditions) const;
  [[nodiscard]] std::vector<std::size_t> every_link() const;

  const Table& table_;
  const Record& row_;
  const InstanceData& data_;
  const LinkNames& names_;
  const NodeTraits& traits_;
  std::vector<std::size_t> trait_columns_;  ///< positions of those that the nodes have too
};

}  // namespace jsrin

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/times/yearly_rule.hpp"

namespace jsrin {

/// One zone's offsets from UTC, in seconds: a list of changes, and then a yearly rule. Some
/// systems' files list the changes up to 2037, and others leave all since the last change of law to
/// the rule.
class ZoneRules {
 public:
  /// From a TZif file (RFC 8536) of version 2 or later. Throws InputError for other bytes.
  ZoneRules(std::string name, std::string_view bytes);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] int offset_at(std::int64_t instant) const;

 private:
  std::string name_;
  std::vector<std::int64_t> changes_;
  std::vector<int> offsets_;  ///< before the first change, and from each on
  std::optional<YearlyRule> later_;
};

/// The files of the system's database of zones, in order. None on a system without one.
const std::vector<std::string>& zone_names();
/// For one of those names; null if its file is no zone. The rules last as long as the process.
const ZoneRules* zone_rules(const std::string& name);

}  // namespace jsrin

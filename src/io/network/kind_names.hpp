#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace jsrin {

/// The kinds that an import looks for among the columns of nodes, users and stages.
class KindNames {
 public:
  /// Memory and GPUs.
  static const KindNames& usual();

  /// Returns the name under which the kind is known, which is the first that it was given.
  std::string add(std::string_view name);
  void rename(const std::string& known, const std::string& name);
  [[nodiscard]] const std::vector<std::string>& all() const { return kinds_; }

  /// For "RAM (GB)", "gpus" or "has.gpu". Empty if it is none of them.
  [[nodiscard]] std::string of_column(std::string_view written) const;

 private:
  std::vector<std::string> kinds_;
};

/// "fpga" for "has.fpga" or "needs.fpga", and empty for any other name.
std::string_view kind_after_prefix(std::string_view name);

/// What a kind's column states in brackets, or as in "memory_mb".
std::string unit_of_kind_column(std::string_view written);

/// In one such unit, as memory is sold: each prefix is 1024 times the last.
std::optional<double> gigabytes_in(std::string_view unit);

}  // namespace jsrin

#include "io/network/kind_names.hpp"

#include <algorithm>
#include <cmath>

#include "io/network/naming.hpp"
#include "io/text.hpp"

namespace jsrin {
namespace {

/// The same for all the names of one kind.
std::string kind_key(std::string_view name) {
  const std::string plain = plain_name(name);
  if (plain == "ram" || plain == "mem") {
    return "memory";
  }
  if (plain == "gpucount" || plain == "numgpus") {
    return "gpu";
  }
  return plain.ends_with('s') ? plain.substr(0, plain.size() - 1) : plain;
}

/// Where the unit starts in "memory (MB)" or "memory_mb", or else the name's size.
std::size_t start_of_unit(std::string_view written) {
  if (!text_in_brackets(written).empty()) {
    return written.find_first_of("([");
  }
  const std::size_t last = written.find_last_of("_ -");
  return last != std::string_view::npos && gigabytes_in(written.substr(last + 1)) ? last
                                                                                  : written.size();
}

}  // namespace

const KindNames& KindNames::usual() {
  static const KindNames names = [] {
    KindNames two;
    two.kinds_ = {"memory", "gpu"};
    return two;
  }();
  return names;
}

std::string KindNames::add(std::string_view name) {
  const auto known = std::ranges::find(kinds_, kind_key(name), kind_key);
  return known == kinds_.end() ? kinds_.emplace_back(name) : *known;
}

void KindNames::rename(const std::string& known, const std::string& name) {
  std::ranges::replace(kinds_, known, name);
}

std::string KindNames::of_column(std::string_view written) const {
  const std::string name = narrowed(written);
  const std::string_view stem = trim(std::string_view(name).substr(0, start_of_unit(name)));
  const std::string_view stated = kind_after_prefix(stem);
  const auto known = std::ranges::find(kinds_, kind_key(stated.empty() ? stem : stated), kind_key);
  return known != kinds_.end() ? *known : std::string(kinds_.empty() ? "" : stated);
}

std::string_view kind_after_prefix(std::string_view name) {
  const std::size_t dot = name.find('.');
  const std::string prefix = dot == std::string_view::npos ? "" : lower_case(name.substr(0, dot));
  return prefix == "has" || prefix == "needs" ? trim(name.substr(dot + 1)) : "";
}

std::string unit_of_kind_column(std::string_view written) {
  const std::string name = narrowed(written);
  const std::size_t start = start_of_unit(name);
  const std::string bracketed(text_in_brackets(name));
  return bracketed.empty() && start < name.size() ? name.substr(start + 1) : bracketed;
}

std::optional<double> gigabytes_in(std::string_view unit) {
  constexpr std::string_view kPrefixes = "kmgtp";
  const std::string word = lower_case(unit);
  if (word == "b" || word == "bytes") {
    return std::ldexp(1, -30);
  }
  const std::size_t prefix = word.empty() ? std::string_view::npos : kPrefixes.find(word.front());
  if (prefix == std::string_view::npos) {
    return std::nullopt;
  }
  const std::string_view rest = std::string_view(word).substr(1);
  return rest == "b" || rest == "ib" || rest == "i"
             ? std::optional(std::ldexp(1, 10 * (static_cast<int>(prefix) - 2)))
             : std::nullopt;
}

}  // namespace jsrin

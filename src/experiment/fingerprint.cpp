#include "experiment/fingerprint.hpp"

#include <fmt/format.h>

#include "support/random.hpp"
#include "support/text_hash.hpp"

namespace jsrin::experiment {
namespace {

std::uint64_t hash_member(std::string_view key, std::uint64_t value) {
  return scramble(hash_text(key) + scramble(value));
}

std::uint64_t hash_json(const Json& value) {
  if (value.is_number()) {
    return hash_text(value.kind == Json::Kind::real ? fmt::format("{}", value.number) : value.text);
  }
  if (value.kind == Json::Kind::boolean) {
    return hash_text(value.number == 0 ? "false" : "true");
  }
  std::uint64_t hash = hash_text("\"" + value.text);
  for (const Json& item : value.items) {
    if (value.kind == Json::Kind::list) {
      hash = scramble(hash) + hash_json(item);
    } else if (item.key != "meta" && item.key != "format") {
      hash += hash_member(item.key, hash_json(item));
    }
  }
  return hash;
}

}  // namespace

std::string fingerprint(const Json& spec, const Files& files) {
  std::uint64_t hash = hash_json(spec);
  for (const auto& [name, bytes] : files) {
    hash += hash_member(name, hash_text(bytes));
  }
  // The letter keeps a spreadsheet from taking it for a number.
  return fmt::format("s{:016x}", hash);
}

}  // namespace jsrin::experiment

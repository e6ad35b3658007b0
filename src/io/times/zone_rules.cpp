#include "io/times/zone_rules.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <map>
#include <mutex>
#include <utility>

#include "io/files.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

void require_of_zone_file(bool holds) {
  if (!holds) {
    throw InputError("not a file of a time zone");
  }
}

std::string_view take_bytes(std::string_view& bytes, std::uint64_t count) {
  require_of_zone_file(count <= bytes.size());
  const std::string_view taken = bytes.substr(0, count);
  bytes.remove_prefix(count);
  return taken;
}

std::uint64_t take_big_endian(std::string_view& bytes, std::size_t width) {
  std::uint64_t value = 0;
  for (const char byte : take_bytes(bytes, width)) {
    value = value << 8U | static_cast<unsigned char>(byte);
  }
  return value;
}

/// The tables of one of a file's two blocks, which differ in the width of their times.
struct ZoneBlock {
  static constexpr std::size_t kBytesPerType = 6;

  std::string_view changes;
  std::string_view type_of_change;
  std::string_view types;

  ZoneBlock(std::string_view& bytes, std::size_t time_width) {
    require_of_zone_file(take_bytes(bytes, 20).starts_with("TZif"));
    const std::uint64_t universal_flags = take_big_endian(bytes, 4);
    const std::uint64_t standard_flags = take_big_endian(bytes, 4);
    const std::uint64_t leap_seconds = take_big_endian(bytes, 4);
    const std::uint64_t change_count = take_big_endian(bytes, 4);
    const std::uint64_t type_count = take_big_endian(bytes, 4);
    const std::uint64_t letters = take_big_endian(bytes, 4);
    changes = take_bytes(bytes, change_count * time_width);
    type_of_change = take_bytes(bytes, change_count);
    types = take_bytes(bytes, type_count * kBytesPerType);
    take_bytes(bytes, letters + leap_seconds * (time_width + 4) + standard_flags + universal_flags);
  }

  [[nodiscard]] int offset_of_type(std::size_t type) const {
    require_of_zone_file(type * kBytesPerType < types.size());
    std::string_view record = types.substr(type * kBytesPerType);
    const auto offset = static_cast<std::int32_t>(take_big_endian(record, 4));
    require_of_zone_file(-kSecondsPerDay < offset && offset < kSecondsPerDay);
    return offset;
  }
};

std::filesystem::path find_zone_folder() {
  std::vector<std::filesystem::path> folders;
  if (const char* chosen = std::getenv("TZDIR")) {
    folders.emplace_back(chosen);
  }
  folders.emplace_back("/usr/share/zoneinfo");
  if (const char* conda = std::getenv("CONDA_PREFIX")) {
    folders.push_back(std::filesystem::path(conda) / "share/zoneinfo");
  }
  for (const std::filesystem::path& folder : folders) {
    if (std::error_code ignored; is_directory(folder, ignored)) {
      return folder;
    }
  }
  return {};
}

const std::filesystem::path& zone_folder() {
  static const std::filesystem::path folder = find_zone_folder();
  return folder;
}

std::vector<std::string> list_zone_folder() {
  std::vector<std::string> names;
  std::error_code error;
  std::filesystem::recursive_directory_iterator entry(zone_folder(), error);
  for (; !error && entry != end(entry); entry.increment(error)) {
    std::string name = entry->path().lexically_relative(zone_folder());
    // These repeat the database, the second with leap seconds.
    if (name == "posix" || name == "right") {
      entry.disable_recursion_pending();
    } else if (std::error_code ignored; entry->is_regular_file(ignored)) {
      names.push_back(std::move(name));
    }
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace

ZoneRules::ZoneRules(std::string name, std::string_view bytes) : name_(std::move(name)) {
  [[maybe_unused]] const ZoneBlock for_old_readers(bytes, 4);
  ZoneBlock block(bytes, 8);
  offsets_.push_back(block.offset_of_type(0));
  for (const char type : block.type_of_change) {
    changes_.push_back(static_cast<std::int64_t>(take_big_endian(block.changes, 8)));
    offsets_.push_back(block.offset_of_type(static_cast<unsigned char>(type)));
  }
  require_of_zone_file(std::ranges::is_sorted(changes_));
  require_of_zone_file(bytes.size() >= 2 && bytes.front() == '\n' && bytes.back() == '\n');
  if (const std::string_view footer = bytes.substr(1, bytes.size() - 2); !footer.empty()) {
    later_.emplace(footer);
  }
}

int ZoneRules::offset_at(std::int64_t instant) const {
  const auto next = std::ranges::upper_bound(changes_, instant);
  return next == changes_.end() && later_ ? later_->offset_at(instant)
                                          : offsets_[next - changes_.begin()];
}

const std::vector<std::string>& zone_names() {
  static const std::vector<std::string> names = list_zone_folder();
  return names;
}

const ZoneRules* zone_rules(const std::string& name) {
  static std::mutex mutex;
  static std::map<std::string, std::optional<ZoneRules>> read;
  const std::lock_guard lock(mutex);
  const auto [entry, is_new] = read.try_emplace(name);
  if (is_new) {
    try {
      entry->second.emplace(name, read_bytes(zone_folder() / name));
    } catch (const InputError&) {
      return nullptr;
    }
  }
  return entry->second ? &*entry->second : nullptr;
}

}  // namespace jsrin

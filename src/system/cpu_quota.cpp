#include "system/cpu_quota.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>
#include <string>

namespace jsrin {
namespace {

constexpr double kNoQuota = std::numeric_limits<int>::max();

/// Version 2 has both figures in one file, and version 1 a file for each. Without a quota they say
/// "max" and -1.
double quota_of_group(const std::filesystem::path& group) {
  double quota = 0;
  double period = 0;
  if (std::ifstream both(group / "cpu.max"); both) {
    both >> quota >> period;
  } else {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : kNoQuota;
}

/// A group is bound by all those above it. Inside a container only the top one may be visible.
double least_quota_down_to(std::filesystem::path group, const std::filesystem::path& below) {
  double least = quota_of_group(group);
  for (const std::filesystem::path& name : below.relative_path()) {
    group /= name;
    least = std::min(least, quota_of_group(group));
  }
  return least;
}

}  // namespace

std::optional<int> cpu_quota(const std::filesystem::path& root) {
  double least = kNoQuota;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    if (controllers.empty()) {
      least = std::min(least, least_quota_down_to(root / "sys/fs/cgroup", path));
    } else if (("," + controllers + ",").find(",cpu,") != std::string::npos) {
      least = std::min(least, least_quota_down_to(root / "sys/fs/cgroup/cpu", path));
    }
  }
  return least < kNoQuota ? std::optional(static_cast<int>(std::ceil(least))) : std::nullopt;
}

}  // namespace jsrin

#include "support/mechanisms.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <string>

#include "jsrin/error.hpp"
#include "support/string_literal.hpp"

namespace jsrin {
namespace {

/// In the order of the enumeration.
constexpr std::array kMechanismNames{
    "waypoint-branching", "link-branching",  "narrow-ranges",     "inherited-bounds",
    "heavy-nodes",        "early-paying",    "proof-dives",       "spare-columns",
    "column-refitting",   "thresholds",      "probes-below",      "cover-cuts",
    "reserve-rows",       "milp-handover",   "early-proof",       "long-waking-tree",
    "wide-gap-sets",      "short-proof",     "gap-glance",        "share-trials",
    "first-cooling",      "sampling",        "waking-dive",       "dive-settling",
    "rounding-down",      "spare-room",      "awake-sets",        "new-dives",
    "waking-tree",        "region-search",   "districts",         "count-branching",
    "node-fixing",        "packing",         "repacking",         "polish",
    "share-move",         "sleep-move",      "resource-move",     "thread-regions",
    "shortlists",         "best-buys",       "first-beacons",     "second-look",
    "more-users",         "share-gifts",     "discounted-bounds", "discounted-guide",
    "slice-counts",       "solo-dives",      "sleep-trials",      "fixed-shares",
    "whole-routes",       "route-dives",     "route-tree",        "cohort-splitting",
    "side-links",         "cutsets",         "price-caps",        "clearing",
    "making-way",         "late-relaxation", "lp-carry-over",     "crowds",
};
static_assert(kMechanismNames.size() == kMechanismCount);

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

class Switchboard {
 public:
  struct Entry {
    std::atomic<bool> is_on = true;
    std::atomic<std::int64_t> calls = 0;
    std::atomic<std::int64_t> gains = 0;
    std::atomic<std::int64_t> nanoseconds = 0;
  };

  Switchboard() : counts_file_(environment("JSRIN_COUNTS")) {
    std::istringstream names(environment("JSRIN_OFF"));
    for (std::string name; std::getline(names, name, ',');) {
      const auto* found = std::ranges::find(kMechanismNames, name);
      if (found == kMechanismNames.end()) {
        throw InputError(fmt::format("JSRIN_OFF names {}, and the mechanisms are {}",
                                     string_literal(name), fmt::join(kMechanismNames, ", ")));
      }
      entries_[found - kMechanismNames.begin()].is_on = false;
    }
  }

  ~Switchboard() {
    if (!is_counting()) {
      return;
    }
    std::ofstream file(counts_file_);
    file << "mechanism,calls,gains,seconds\n";
    for (std::size_t position = 0; position < entries_.size(); ++position) {
      const Entry& entry = entries_[position];
      file << kMechanismNames[position] << ',' << entry.calls << ',' << entry.gains << ','
           << 1e-9 * static_cast<double>(entry.nanoseconds) << '\n';
    }
  }

  [[nodiscard]] bool is_counting() const { return !counts_file_.empty(); }
  Entry& operator[](Mechanism mechanism) { return entries_[static_cast<std::size_t>(mechanism)]; }

 private:
  std::string counts_file_;
  std::array<Entry, kMechanismNames.size()> entries_;
};

Switchboard& switchboard() {
  static Switchboard board;
  return board;
}

}  // namespace

bool is_on(Mechanism mechanism) {
  return switchboard()[mechanism].is_on.load(std::memory_order_relaxed);
}

void switch_mechanism(Mechanism mechanism, bool on) {
  switchboard()[mechanism].is_on = on;
}

MechanismCall::MechanismCall(Mechanism mechanism)
    : mechanism_(mechanism), is_on_(is_on(mechanism)) {
  if (switchboard().is_counting()) {
    start_ = std::chrono::steady_clock::now();
  }
}

MechanismCall::~MechanismCall() {
  if (is_on_ && switchboard().is_counting()) {
    Switchboard::Entry& entry = switchboard()[mechanism_];
    ++entry.calls;
    entry.gains += has_gained_ ? 1 : 0;
    entry.nanoseconds +=
        std::chrono::nanoseconds(std::chrono::steady_clock::now() - start_).count();
  }
}

}  // namespace jsrin

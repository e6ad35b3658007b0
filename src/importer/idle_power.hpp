#pragma once

#include <string>
#include <vector>

#include "io/network/network.hpp"
#include "io/network/reading.hpp"
#include "jsrin/import.hpp"
#include "presets/preset.hpp"

// The power that links and routers save by sleeping (docs/radio.md).
namespace jsrin {

/// Throws InputError unless it is links, routers or all, in any letter case.
Sleep parse_sleep(const std::string& text);

/// Asks for the columns of what is to sleep.
void ask_for_idle_power(const ImportOptions& options, Naming& naming);

/// Gives what is to sleep the preset's figure, where no file has given one.
class IdlePower {
 public:
  IdlePower(const ImportOptions& options, const Preset& preset)
      : options_(options), preset_(preset) {}

  /// Before they are merged. A wireless link has only the power of its airtime.
  void give_to_links(std::vector<ListedLink>& links);
  /// For an instance, whose links cannot say whether an activation of 0 was meant.
  void give_to_links(InstanceData& data);

  /// Makes each router a resource, which all links of its node use.
  void add_routers(InstanceData& data, const Equipment& equipment);

  /// What came from the preset, as in "activation of 12 links".
  [[nodiscard]] std::vector<std::string> filled() const;

 private:
  void draw_for(Link& link);

  const ImportOptions& options_;
  const Preset& preset_;
  std::size_t links_ = 0;
  std::size_t routers_ = 0;
};

}  // namespace jsrin

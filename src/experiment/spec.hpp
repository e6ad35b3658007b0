#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/json.hpp"
#include "jsrin/generate.hpp"
#include "jsrin/import.hpp"
#include "jsrin/solve.hpp"

namespace jsrin::experiment {

inline constexpr std::string_view kSpecFormat = "jsrin-sweep/1";
inline constexpr std::size_t kMostRuns = 1'000'000;
inline constexpr std::size_t kMostSettings = 100'000;

/// In `vary`, before the name of something that only your own methods take.
inline constexpr std::string_view kParameterPrefix = "parameter.";

/// Parameters and measures have such names, which suit a keyword and a column.
bool is_identifier(std::string_view name);
inline constexpr std::string_view kIdentifierRule =
    "a name is a letter and then letters, digits or _, at most 64 in all";

/// Where instances come from. Files go by the names that the spec gives them.
struct Scenario {
  bool generated = true;
  GenerateOptions drawing;  ///< a network takes only the preset and `set` from it
  std::string network_file;
  std::string users_file;
  std::string nodes_file;
  std::string slices_file;
  std::vector<std::string> clouds;
  std::optional<std::size_t> draw_users;
  std::map<std::string, std::string> map;
  std::optional<Parallel> parallel;
  std::optional<Sharing> sharing;
  std::string quotas_file;
  bool duplex = false;
  bool whole = false;
  std::string chains_file;
  std::vector<std::string> kinds;
  bool round_trip = false;
  bool targets = false;
  std::optional<Radio> radio;
  std::optional<Sleep> sleep;
};

struct Effort {
  std::optional<double> time_limit;
  std::optional<double> gap;
  std::optional<int> threads;
};

/// One combination of the values that vary.
struct Setting {
  Scenario scenario;
  Effort effort;
  std::map<std::string, std::string> values;      ///< as they are written in a row
  std::map<std::string, std::string> parameters;  ///< as JSON, by their names without the prefix
};

/// Exactly one of `builtin`, `command` and `function` is given.
struct MethodSpec {
  std::string name;
  std::optional<Method> builtin;
  std::vector<std::string> command;
  std::string function;
  Effort effort;  ///< takes precedence over the setting's
};

/// The parts of one run, as positions in a Spec's lists.
struct RunKey {
  std::size_t setting = 0;
  std::size_t seed = 0;
  std::size_t method = 0;
};

struct Spec {
  std::vector<std::string> varied;  ///< the names of what varies, in the spec's order
  std::vector<Setting> settings;
  std::vector<std::size_t> grid_starts;  ///< the first setting of each grid in `vary`
  std::vector<std::uint64_t> seeds;
  std::vector<MethodSpec> methods;

  [[nodiscard]] std::size_t runs() const { return settings.size() * seeds.size() * methods.size(); }

  /// Methods change fastest, so that neighbouring runs share their instance.
  [[nodiscard]] RunKey key(std::size_t run) const;
  [[nodiscard]] SolveOptions solve_options(const RunKey& key) const;
  /// The names of those that no command takes, so that only a function can.
  [[nodiscard]] std::vector<std::string> parameters_for_functions() const;
  /// The most threads that any run takes, on a machine with this many cores.
  [[nodiscard]] int most_threads(int cores) const;
};

/// Throws InputError with the line, the place and the cause.
Spec read_spec(const Source& source, const Json& top);

}  // namespace jsrin::experiment

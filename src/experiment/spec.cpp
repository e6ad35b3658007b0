#include "experiment/spec.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "jsrin/error.hpp"

namespace jsrin::experiment {

bool is_identifier(std::string_view name) {
  constexpr std::size_t kLongest = 64;
  const auto is_letter = [](char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
  };
  return !name.empty() && name.size() <= kLongest && is_letter(name.front()) &&
         std::ranges::all_of(name, [&](char letter) {
           return is_letter(letter) || (letter >= '0' && letter <= '9') || letter == '_';
         });
}

RunKey Spec::key(std::size_t run) const {
  if (run >= runs()) {
    throw InputError(fmt::format("there is no run {}; the last is {}", run, runs() - 1));
  }
  const std::size_t instance = run / methods.size();
  return {instance / seeds.size(), instance % seeds.size(), run % methods.size()};
}

SolveOptions Spec::solve_options(const RunKey& key) const {
  const Effort& general = settings[key.setting].effort;
  const Effort& own = methods[key.method].effort;
  SolveOptions options;
  options.method = methods[key.method].builtin.value_or(Method::search);
  options.time_limit = own.time_limit ? own.time_limit : general.time_limit;
  options.gap = own.gap ? own.gap : general.gap;
  // One thread unless the spec says otherwise, so that rows do not depend on the machine.
  options.threads = own.threads.value_or(general.threads.value_or(1));
  options.seed = seeds[key.seed];
  return options;
}

std::vector<std::string> Spec::parameters_for_functions() const {
  std::vector<std::string> names;
  for (const auto& [name, value] : settings.front().parameters) {
    const std::string placeholder = fmt::format("{{{}{}}}", kParameterPrefix, name);
    const auto takes_it = [&](const MethodSpec& method) {
      return std::ranges::any_of(method.command, [&](const std::string& argument) {
        return argument.find(placeholder) != std::string::npos;
      });
    };
    if (std::ranges::none_of(methods, takes_it)) {
      names.push_back(name);
    }
  }
  return names;
}

int Spec::most_threads(int cores) const {
  int most = 1;
  for (std::size_t setting = 0; setting < settings.size(); ++setting) {
    for (std::size_t method = 0; method < methods.size(); ++method) {
      const int threads = solve_options({setting, 0, method}).threads;
      most = std::max(most, threads == 0 ? cores : threads);
    }
  }
  return most;
}

}  // namespace jsrin::experiment

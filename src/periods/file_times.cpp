#include "periods/file_times.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "io/text.hpp"

namespace jsrin {
namespace {

std::vector<std::string> digit_runs(std::string_view name) {
  constexpr std::string_view kNumerals = "0123456789";
  std::vector<std::string> runs;
  for (std::size_t start = name.find_first_of(kNumerals); start != std::string_view::npos;) {
    const std::size_t end = std::min(name.find_first_not_of(kNumerals, start), name.size());
    runs.emplace_back(name.substr(start, end - start));
    start = name.find_first_of(kNumerals, end);
  }
  return runs;
}

/// From a year on. A month alone, as SNDlib has for its monthly matrices, is its first day.
std::optional<FileTime> date_from(std::span<const std::string> runs) {
  constexpr std::size_t kToTheSecond = 14;
  std::string digits = runs.front();
  if (digits.size() < 4 || !(digits.starts_with("19") || digits.starts_with("20"))) {
    return std::nullopt;
  }
  for (const std::string& run : runs.subspan(1)) {
    digits += run.size() == 1 ? "0" + run : run;
  }
  digits.resize(std::min(digits.size(), kToTheSecond));
  const auto time = digits.size() < 6 || digits.size() % 2 != 0
                        ? std::nullopt
                        : read_written_time(digits.size() == 6 ? digits + "01" : digits);
  return time ? std::optional(FileTime{TimeKind::date, time->day_first}) : std::nullopt;
}

/// In "03-03-2026_0115", the year is not followed by a month and a day.
bool ends_a_date(std::string_view name, std::span<const std::string> runs) {
  const auto is_joined_by = [&](char mark) {
    return name.find(runs[0] + mark + runs[1] + mark + runs[2]) != std::string_view::npos;
  };
  return runs[0].size() <= 2 && runs[1].size() <= 2 && runs[2].size() == 4 &&
         (is_joined_by('-') || is_joined_by('.') || is_joined_by('_'));
}

}  // namespace

std::optional<FileTime> time_in_name(std::string_view name) {
  const std::vector<std::string> runs = digit_runs(name);
  if (runs.empty()) {
    return std::nullopt;
  }
  for (std::size_t first = 0; first < runs.size(); ++first) {
    if (first >= 2 && ends_a_date(name, std::span(runs).subspan(first - 2, 3))) {
      continue;
    }
    if (const auto date = date_from(std::span(runs).subspan(first))) {
      return date;
    }
  }
  // In "germany50-07" the first number is part of a word.
  constexpr std::size_t kClockSize = 5;
  const std::size_t end = name.find_last_of("0123456789") + 1;
  const bool stands_apart =
      end == kClockSize ||
      (end > kClockSize &&
       std::string_view("-_ .").find(name[end - kClockSize - 1]) != std::string_view::npos);
  if (stands_apart && runs.size() > 1 && runs.back().size() == 2 &&
      runs[runs.size() - 2].size() == 2) {
    if (const auto clock = read_written_time(runs[runs.size() - 2] + ':' + runs.back())) {
      return FileTime{TimeKind::clock, clock->day_first};
    }
  }
  const auto number = parse_number(runs.back());
  return number ? std::optional(FileTime{TimeKind::number, *number, runs.back().size()})
                : std::nullopt;
}

}  // namespace jsrin

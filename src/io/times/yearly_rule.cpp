#include "io/times/yearly_rule.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "jsrin/error.hpp"

namespace jsrin {
namespace {

constexpr int kSecondsPerHour = 3600;

void require_of_rule(bool holds) {
  if (!holds) {
    throw InputError("not a yearly rule of a time zone");
  }
}

bool take_sign(std::string_view& text, char sign) {
  const bool is_there = text.starts_with(sign);
  text.remove_prefix(is_there ? 1 : 0);
  return is_there;
}

int take_between(std::string_view& text, int least, int most) {
  int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  require_of_rule(error == std::errc() && least <= value && value <= most);
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return value;
}

/// As in "2", "-1" or "+5:45", in seconds.
int take_hours(std::string_view& text, int most_hours) {
  const bool is_negative = !take_sign(text, '+') && take_sign(text, '-');
  int seconds = kSecondsPerHour * take_between(text, 0, most_hours);
  for (const int unit : {60, 1}) {
    seconds += take_sign(text, ':') ? unit * take_between(text, 0, 59) : 0;
  }
  return is_negative ? -seconds : seconds;
}

/// POSIX counts westward.
int take_offset(std::string_view& text) {
  return -take_hours(text, 23);
}

/// As in "CET" or "<+03>".
void skip_abbreviation(std::string_view& text) {
  const bool is_bracketed = take_sign(text, '<');
  const std::size_t length = text.find_first_of(is_bracketed ? ">" : "+-,0123456789");
  require_of_rule(length > 0 && length != std::string_view::npos);
  text.remove_prefix(length + (is_bracketed ? 1 : 0));
}

}  // namespace

YearlyRule::Change YearlyRule::Change::take(std::string_view& text) {
  require_of_rule(take_sign(text, ','));
  Change change;
  if (take_sign(text, 'M')) {
    change.kind = Kind::weekday_of_month;
    change.month = take_between(text, 1, 12);
    require_of_rule(take_sign(text, '.'));
    change.week = take_between(text, 1, 5);
    require_of_rule(take_sign(text, '.'));
    change.day = take_between(text, 0, 6);
  } else if (take_sign(text, 'J')) {
    change.kind = Kind::day_of_common_year;
    change.day = take_between(text, 1, 365) - 1;
  } else {
    change.day = take_between(text, 0, 365);
  }
  change.seconds = take_sign(text, '/') ? take_hours(text, 167) : 2 * kSecondsPerHour;
  return change;
}

std::chrono::sys_days YearlyRule::Change::date_in(std::chrono::year year) const {
  using std::chrono::sys_days;
  if (kind == Kind::weekday_of_month) {
    const std::chrono::weekday weekday(day);
    return week == 5 ? sys_days(year / month / weekday[std::chrono::last])
                     : sys_days(year / month / weekday[week]);
  }
  constexpr int kDaysBeforeMarch = 59;
  const bool skips_leap_day =
      kind == Kind::day_of_common_year && year.is_leap() && day >= kDaysBeforeMarch;
  return sys_days(year / 1 / 1) + std::chrono::days(day + (skips_leap_day ? 1 : 0));
}

std::int64_t YearlyRule::Change::instant_in(std::chrono::year year, int offset_before) const {
  return std::chrono::sys_seconds(date_in(year)).time_since_epoch().count() + seconds -
         offset_before;
}

YearlyRule::YearlyRule(std::string_view text) {
  skip_abbreviation(text);
  standard_ = take_offset(text);
  if (text.empty()) {
    return;
  }
  skip_abbreviation(text);
  const int offset = text.starts_with(',') ? standard_ + kSecondsPerHour : take_offset(text);
  summer_ = {.offset = offset, .start = Change::take(text), .end = Change::take(text)};
  require_of_rule(text.empty());
}

int YearlyRule::offset_at(std::int64_t instant) const {
  if (!summer_) {
    return standard_;
  }
  const std::chrono::sys_seconds time{std::chrono::seconds(instant)};
  const std::chrono::year_month_day today(std::chrono::floor<std::chrono::days>(time));
  // A change may fall some days outside its year. Where summer ends as the next starts, it goes on.
  std::pair<std::int64_t, bool> latest{INT64_MIN, false};
  for (const int step : {-2, -1, 0, 1}) {
    const std::chrono::year year = today.year() + std::chrono::years(step);
    for (const auto& change : {std::pair(summer_->start.instant_in(year, standard_), true),
                               std::pair(summer_->end.instant_in(year, summer_->offset), false)}) {
      if (change.first <= instant) {
        latest = std::max(latest, change);
      }
    }
  }
  return latest.second ? summer_->offset : standard_;
}

}  // namespace jsrin

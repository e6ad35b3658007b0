#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "importer/doubts.hpp"
#include "importer/importer.hpp"
#include "io/instance_json.hpp"
#include "io/units.hpp"
#include "jsrin/error.hpp"
#include "jsrin/periods.hpp"
#include "periods/arrivals.hpp"
#include "periods/listed_users.hpp"
#include "periods/matrix_folder.hpp"
#include "periods/period_maker.hpp"
#include "periods/profile.hpp"
#include "presets/settings.hpp"

namespace jsrin {
namespace {

double midnight_before(double time) {
  return std::floor(time / kDay) * kDay;
}

/// Reads the inputs, puts them on one clock, and leaves a PeriodMaker.
class PeriodLoader {
 public:
  PeriodLoader(const ImportOptions& import, const PeriodOptions& options)
      : import_(import),
        options_(options),
        step_(option_duration("step", options.step)),
        duration_(option_duration("duration", options.duration)),
        arrivals_(read_arrival_options(options)),
        has_folder_(import.users && is_folder(*import.users)),
        timed_{.users_come_later = arrivals_ || has_folder_},
        importer_(import, &timed_) {}

  Periods load(const Input& network) && {
    importer_.read(network);
    read_changes();
    read_demand();
    complete_network();
    set_clock();
    divide_time();
    start_demand();
    Period first = maker_->make(0);
    if (!importer_.is_instance()) {
      const std::size_t position = maker_->busiest();
      const Period busiest = position == 0 ? first : maker_->make(position);
      warn_of_doubts(busiest.instance.data(), remarks_, "at " + busiest.time + ", ");
    }
    maker_->first = std::move(first);
    std::vector<std::string> notes = importer_.notes();
    notes.insert(notes.end(), notes_.begin(), notes_.end());
    return {count_, [maker = maker_](std::size_t position) { return maker->make(position); },
            maker_->kind != TimeKind::number, std::move(notes), std::move(remarks_.warnings)};
  }

 private:
  /// Links come first, so that a node's outage has the last word on its links.
  void read_changes() {
    if (options_.links) {
      const Document table = importer_.documents().open(*options_.links, ItemKind::link);
      changes_.emplace_back(
          ItemKind::link, read_link_changes(table.source(), importer_.data(), importer_.reading()));
    }
    if (timed_.nodes) {
      changes_.emplace_back(ItemKind::node, std::move(*timed_.nodes));
    }
  }

  [[nodiscard]] bool places_change() const {
    return std::any_of(changes_.begin(), changes_.end(), [](const auto& table) {
      return !table.second.schedule.moments.times.empty();
    });
  }

  void read_curve() {
    if (options_.profile && (options_.profile->bytes || options_.profile->file != "daily")) {
      const Document table = importer_.documents().open(*options_.profile, ItemKind::profile);
      curve_ = read_load_curve(table.source(), importer_.reading());
      remarks_.files.push_back(fmt::format("{}: read a curve of {}", table.name,
                                           counted(curve_->factors.size(), "point")));
    } else if (options_.profile || (!demand_times_ && !arrivals_ && !places_change())) {
      curve_ = daily_curve();
      notes_.push_back(
          fmt::format("{}the users follow the daily curve, that of a city's cellular network on a "
                      "Tuesday (Chen "
                      "et al., IEEE ICC 2015)",
                      options_.profile ? "" : "nothing in the input changes with time, so "));
    }
  }

  void read_demand() {
    if (has_folder_ && import_.users) {
      folder_ = std::make_unique<MatrixFolder>(import_.users->file, step_, importer_);
      demand_times_ = folder_->moments();
      folder_->survey(
          Grid::end_for(*demand_times_, length_of(duration_, "duration", *demand_times_)),
          importer_);
    } else if (timed_.users && !timed_.users->moments.times.empty()) {
      demand_times_ = timed_.users->moments;
    } else if (timed_.users) {
      throw InputError(timed_.users->moments.source + ": no row has a time");
    }
    if (demand_times_ && (arrivals_ || options_.profile)) {
      throw InputError(
          fmt::format("{}: its times say which users are there, so {} cannot say it too",
                      demand_times_->source, arrivals_ ? "--arrivals" : "--profile"));
    }
    read_curve();
    if (curve_) {
      demand_times_ = curve_->moments;
    }
    if (arrivals_) {
      const Moments own = arrivals_->usual_moments();
      demand_times_ = demand_times_.value_or(own);
      require_same_unit(own, *demand_times_);
      arrivals_->curve = std::exchange(curve_, std::nullopt);
      notes_.push_back(arrivals_->described());
    }
  }

  void complete_network() {
    InstanceData& data = importer_.data();
    importer_.choose_slices();
    if (timed_.users) {
      deal_slices_to_rows(data, *timed_.users, remarks_);
    }
    const bool draws_arrivals = arrivals_ && data.users.empty();
    if (draws_arrivals) {
      notes_.push_back(
          fmt::format("drew the arrivals at random nodes, with figures from the preset {}",
                      importer_.preset().name));
      importer_.require_units_of_preset();
    }
    importer_.fill_in();
    if (draws_arrivals || folder_) {
      data.users.clear();
      maker_->preset = importer_.preset();
    }
    // A fixed figure must not undo an outage, but a scale is for the changed figures too.
    std::map<std::string, double> at_once;
    for (const auto& [name, value] : import_.set) {
      (name.ends_with("_scale") || name.starts_with("user.") ? maker_->settings : at_once)[name] =
          value;
    }
    apply_settings(data, at_once);
    // The rows of a table with times repeat their ids, so only their periods can be judged.
    if (!timed_.users) {
      validated(data, importer_.name());
    }
    maker_->source = importer_.name();
    maker_->seed = import_.seed;
    maker_->zone = importer_.reading().zone;
  }

  static void require_same_unit(const Moments& one, const Moments& other) {
    if ((one.kind == TimeKind::number) != (other.kind == TimeKind::number)) {
      const bool is_first = one.kind == TimeKind::number;
      throw InputError(fmt::format(
          "the times of {} are plain numbers, but those of {} are not; state their unit, as in 2h "
          "or in a column \"time (h)\"",
          (is_first ? one : other).source, (is_first ? other : one).source));
    }
  }

  static std::optional<double> length_of(std::optional<Duration> duration, std::string_view option,
                                         const Moments& lead) {
    return duration ? std::optional(length_for(lead, option, *duration)) : std::nullopt;
  }

  /// Times without a date are on the first day of those that have one.
  void set_clock() {
    std::vector<const Moments*> all;
    if (demand_times_) {
      all.push_back(&*demand_times_);
    }
    for (const auto& [kind, table] : changes_) {
      if (!table.schedule.moments.times.empty()) {
        all.push_back(&table.schedule.moments);
      }
    }
    for (const Moments* moments : all) {
      require_same_unit(*all.front(), *moments);
      if (moments->kind == TimeKind::date && maker_->kind != TimeKind::date) {
        first_day_ = midnight_before(moments->times.front());
      }
      maker_->kind = std::max(maker_->kind, moments->kind);
    }
    Moments lead = on_the_clock(*all.front());
    maker_->demand_shift = shift_of(*all.front());
    // With users that never change, the changes of all places make the periods.
    for (std::size_t other = 1; !demand_times_ && other < all.size(); ++other) {
      const Moments more = on_the_clock(*all[other]);
      lead.ends_at_last =
          more.times.back() < lead.times.back() ? lead.ends_at_last : more.ends_at_last;
      lead.times.insert(lead.times.end(), more.times.begin(), more.times.end());
      std::sort(lead.times.begin(), lead.times.end());
      lead.times.erase(std::unique(lead.times.begin(), lead.times.end()), lead.times.end());
      lead.start_periods = lead.start_periods && more.start_periods;
      lead.source += " and " + more.source;
      lead.first_place = lead.last_place = "";
    }
    covered_times_ = std::move(lead);
  }

  [[nodiscard]] double shift_of(const Moments& moments) const {
    return moments.kind == TimeKind::date ? 0 : first_day_;
  }

  [[nodiscard]] Moments on_the_clock(Moments moments) const {
    const double shift = shift_of(moments);
    for (double& time : moments.times) {
      time = shift == 0 ? time : without_noise(time + shift);
    }
    moments.kind = maker_->kind;
    return moments;
  }

  /// Clock times hold on every day.
  [[nodiscard]] std::size_t days_for(const Moments& moments, double end) const {
    const bool repeats = comes_back_daily(moments);
    const double days = repeats ? std::ceil((end - first_day_ - moments.times.front()) / kDay) : 1;
    return static_cast<std::size_t>(std::clamp<double>(days, 1, kMostTimedRows + 1));
  }

  void divide_time() {
    const auto duration = length_of(duration_, "duration", covered_times_);
    const double end = Grid::end_for(covered_times_, duration);
    std::vector<double> times;
    for (auto& [kind, table] : changes_) {
      const Moments moments = table.schedule.moments;
      const ChangingPlaces& places = maker_->changes.emplace_back(
          kind, std::move(table), shift_of(moments), days_for(moments, end));
      times.insert(times.end(), places.times().begin(), places.times().end());
      if (!duration && !moments.times.empty() && moments.times.back() + shift_of(moments) > end) {
        remarks_.warnings.push_back(fmt::format(
            "{}: {}: its times go on after the timeline ends, at {}; --duration makes that longer",
            moments.source, moments.last_place, maker_->shown(end)));
      }
      if (places.weighs_energy()) {
        weigh_energy(moments.source);
      }
    }
    std::optional<double> step = length_of(step_, "step", covered_times_);
    if (!step && arrivals_ && !arrivals_->curve) {
      step = round_step(covered_times_.kind, end - covered_times_.times.front(), kPartsOfUsualDay);
    }
    describe(maker_->grid.emplace(covered_times_, times, step, duration));
  }

  void weigh_energy(const std::string& source) {
    std::string& unit = importer_.data().units.energy;
    if (!unit.empty() && !unit.starts_with("weighted ")) {
      unit = "weighted " + unit;
    }
    notes_.push_back(source +
                     ": energy and activation are multiplied by its factor, price or carbon");
  }

  void describe(const Grid& grid) {
    constexpr double kLongGap = 10;
    count_ = grid.count();
    whole_span_ = {grid.period(0).start, grid.period(count_ - 1).end};
    double longest_from = whole_span_.start;
    for (std::size_t position = 0; position < count_; ++position) {
      if (const Interval period = grid.period(position); period.end - period.start > longest_) {
        longest_ = period.end - period.start;
        longest_from = period.start;
      }
    }
    const auto step = grid.step();
    notes_.push_back(fmt::format("{} of {}{}, from {} to {}", counted(count_, "period"),
                                 step ? "" : "up to ",
                                 shown_duration(covered_times_.kind, step.value_or(longest_)),
                                 maker_->shown(whole_span_.start), maker_->shown(whole_span_.end)));
    if (!step && (folder_ || timed_.users) && longest_ > kLongGap * covered_times_.usual_gap()) {
      remarks_.warnings.push_back(
          fmt::format("{}: has nothing for {} after {}, so those users count for all that time",
                      covered_times_.source, shown_duration(covered_times_.kind, longest_),
                      maker_->shown(longest_from)));
    }
  }

  void start_demand() {
    InstanceData& data = importer_.data();
    if (folder_) {
      folder_->use_slices(data.slices);
      maker_->demand = std::move(folder_);
    } else if (timed_.users) {
      maker_->demand = listed_users(std::move(data.users), std::move(*timed_.users));
    } else if (arrivals_) {
      maker_->demand =
          arriving_users(std::move(*arrivals_), data, whole_span_.minus(maker_->demand_shift),
                         longest_, import_.seed);
    } else if (curve_) {
      maker_->demand = users_by_curve(std::move(data.users), std::move(*curve_), import_.seed);
    }
    if (maker_->demand) {
      data.users = std::vector<User>();
    }
    maker_->network = std::move(data);
  }

  const ImportOptions& import_;
  const PeriodOptions& options_;
  std::optional<Duration> step_;
  std::optional<Duration> duration_;
  std::optional<ArrivalProcess> arrivals_;
  bool has_folder_;
  TimedTables timed_;
  Importer importer_;
  Remarks& remarks_ = importer_.reading().remarks;
  std::vector<std::string> notes_;

  std::vector<std::pair<ItemKind, PlaceChanges>> changes_;
  std::unique_ptr<MatrixFolder> folder_;
  std::optional<LoadCurve> curve_;
  std::optional<Moments> demand_times_;  ///< if it has any
  double first_day_ = 0;
  Moments covered_times_;  ///< by the periods, on the one clock
  std::size_t count_ = 0;
  Interval whole_span_;
  double longest_ = 0;  ///< of the periods
  std::shared_ptr<PeriodMaker> maker_ = std::make_shared<PeriodMaker>();
};

}  // namespace

Periods load_periods(const Input& network, const ImportOptions& import,
                     const PeriodOptions& options) {
  return PeriodLoader(import, options).load(network);
}

}  // namespace jsrin

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "importer/doubts.hpp"
#include "importer/importer.hpp"
#include "io/instance_json.hpp"
#include "jsrin/error.hpp"
#include "jsrin/periods.hpp"
#include "periods/arrivals.hpp"
#include "periods/demand_doubts.hpp"
#include "periods/event_stream.hpp"
#include "periods/listed_users.hpp"
#include "periods/matrix_folder.hpp"
#include "periods/period_maker.hpp"
#include "periods/price_cover.hpp"
#include "periods/pricing.hpp"
#include "periods/profile.hpp"
#include "presets/settings.hpp"
#include "presets/user_chains.hpp"

namespace jsrin {
namespace {

std::optional<Zone> option_zone(const std::string& name) {
  auto zone = name.empty() ? std::nullopt : Zone::named(name);
  if (!zone && !name.empty()) {
    throw InputError(
        "zone: expected UTC, an offset such as UTC+2, or a name such as Europe/Berlin from the "
        "system's database of zones (tzdata), found " +
        in_quotes(name));
  }
  return zone;
}

/// A table of what changes at the nodes or at the links.
struct ChangeTable {
  ItemKind kind;
  PlaceChanges changes;
  bool is_tariff = false;

  /// A tariff is one table for the links and one for the nodes, and is spoken of once.
  [[nodiscard]] bool is_copy() const { return is_tariff && kind == ItemKind::link; }
};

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
    read_network(network);
    settle_demand();
    check_step();
    check_demand();
    start_demand(longest_);
    Period first = maker_->make(0);
    if (!importer_.is_instance()) {
      const std::size_t position = maker_->busiest();
      const Period busiest = position == 0 ? first : maker_->make(position);
      warn_of_doubts(busiest.instance.data(), remarks_, "at " + busiest.time + ", ");
    }
    maker_->first = std::move(first);
    return {count_,
            [maker = maker_](std::size_t position) { return maker->make(position); },
            clock_.kind() != TimeKind::number,
            all_notes(),
            std::move(remarks_.warnings),
            std::move(pricing_)};
  }

  LoadedDemand load_for_events(const Input& network) && {
    read_network(network);
    if (!changes_.empty()) {
      throw InputError(
          changes_.front().changes.schedule.moments.source +
          ": in a simulation only the users change; timeline also plans outages and prices");
    }
    settle_demand();
    check_demand();
    start_demand(0);
    const Period typical = arrivals_ ? maker_->make_with(whole_span_, maker_->demand->sample())
                                     : maker_->make(maker_->busiest());
    if (!importer_.is_instance()) {
      InstanceData judged = typical.instance.data();
      // A sample is no load.
      judged.users.resize(arrivals_ ? 0 : judged.users.size());
      warn_of_doubts(judged, remarks_, "at " + typical.time + ", ");
    }
    return {maker_, typical.instance, all_notes(), std::move(remarks_.warnings)};
  }

 private:
  void read_network(const Input& network) {
    Reading& reading = importer_.reading();
    reading.zone = option_zone(options_.zone);
    reading.lifetime = arrivals_ ? std::nullopt : option_duration("lifetime", options_.lifetime);
    importer_.read(network);
    read_changes();
  }

  void settle_demand() {
    read_demand();
    complete_network();
    set_clock();
    divide_time();
  }

  std::vector<std::string> all_notes() {
    std::vector<std::string> notes = importer_.notes();
    notes.insert(notes.end(), notes_.begin(), notes_.end());
    return notes;
  }

  /// Links come first, so that a node's outage has the last word on its links. A tariff comes after
  /// the figures that it multiplies.
  void read_changes() {
    std::optional<PlaceChanges> tariff;
    if (options_.tariff) {
      const Document table = importer_.documents().tariff(*options_.tariff);
      tariff = read_tariff(table.source(), importer_.data().nodes, importer_.reading());
    }
    const auto add = [&](ItemKind kind, std::optional<PlaceChanges> table) {
      if (table && tariff && !table->factor_name.empty()) {
        throw InputError(
            table->schedule.moments.source +
            ": has prices or factors on energy, and so has --tariff; give one of them");
      }
      if (table) {
        changes_.push_back({kind, std::move(*table)});
      }
      if (tariff) {
        changes_.push_back({kind, *tariff, true});
      }
    };
    std::optional<PlaceChanges> of_links;
    if (options_.links) {
      const Document table = importer_.documents().open(*options_.links, ItemKind::link);
      of_links = read_link_changes(table.source(), importer_.data(), importer_.reading());
    }
    add(ItemKind::link, std::move(of_links));
    add(ItemKind::node, std::move(timed_.nodes));
  }

  [[nodiscard]] bool places_change() const {
    return std::any_of(changes_.begin(), changes_.end(), [](const auto& table) {
      return !table.changes.schedule.moments.times.empty();
    });
  }

  void read_curve() {
    if (options_.profile && (options_.profile->bytes || options_.profile->file != "daily")) {
      const Document table = importer_.documents().open(*options_.profile, ItemKind::profile);
      importer_.choose_slices();
      curves_ = read_load_curves(table.source(), importer_.data().slices, importer_.reading());
      remarks_.files.push_back(fmt::format("{}: read a curve of {}", table.name,
                                           counted(curves_->usual.factors.size(), "point")));
    } else if (options_.profile ||
               (!demand_times_ && !arrivals_ && (!places_change() || options_.scale_rates))) {
      curves_ = {daily_curve()};
      notes_.push_back(fmt::format(
          "{}the users follow the daily curve, that of a city's cellular network on a "
          "Tuesday (Chen et al., IEEE ICC 2015)",
          options_.profile || places_change() ? ""
                                              : "nothing in the input changes with time, so "));
    }
  }

  void require_curve_for_users() const {
    if (options_.scale_rates && (arrivals_ || !curves_)) {
      throw InputError(
          "scale-rates: it has a load curve scale the demand of users who are always there, so it "
          "cannot go with --arrivals, or with users who have times");
    }
    if (arrivals_ && curves_ && !curves_->by_slice.empty()) {
      throw InputError(curves_->usual.moments.source +
                       ": arrivals follow one curve, and this has one for each slice; choose one "
                       "with --map profile.factor=NAME");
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
    if (const auto lifetime = importer_.reading().lifetime; lifetime && timed_.users) {
      length_for(timed_.users->moments, "lifetime", *lifetime);
    } else if (lifetime) {
      throw InputError(
          "lifetime: it is for a table of users with times, or for users who arrive at random; "
          "give --arrivals too");
    }
    if (demand_times_ && (arrivals_ || options_.profile)) {
      throw InputError(
          fmt::format("{}: its times say which users are there, so {} cannot say it too",
                      demand_times_->source, arrivals_ ? "--arrivals" : "--profile"));
    }
    read_curve();
    require_curve_for_users();
    if (curves_) {
      demand_times_ = curves_->usual.moments;
    }
    if (arrivals_) {
      const Moments own = arrivals_->usual_moments();
      demand_times_ = demand_times_.value_or(own);
      require_same_unit(own, *demand_times_);
      if (curves_) {
        arrivals_->curve = std::move(curves_->usual);
      }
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
      notes_.push_back(fmt::format("drew the arrivals {}, with figures from the preset {}",
                                   importer_.coverage() ? "around random cells" : "at random nodes",
                                   importer_.preset().name));
      importer_.require_units_of_preset();
    }
    importer_.fill_in();
    warn_of_unscaled_work(data, import_.set, remarks_.warnings);
    if (draws_arrivals || folder_) {
      data.users.clear();
      maker_->preset = importer_.preset();
    }
    // A fixed figure must not undo an outage, but a scale is for the changed figures too.
    std::map<std::string, double> at_once;
    for (const auto& [name, value] : importer_.settings()) {
      (name.ends_with("_scale") || name.starts_with("user.") ? maker_->settings : at_once)[name] =
          value;
    }
    apply_settings(data, at_once);
    maker_->chains = importer_.preset().chains;
    maker_->coverage = importer_.coverage();
    maker_->has_parallel_links = importer_.has_parallel_links();
    // The rows of a table with times repeat their ids, so only their periods can be judged.
    if (!timed_.users) {
      InstanceData whole = data;
      apply_settings_and_chains(whole, {}, maker_->chains);
      importer_.part_parallel_links(whole);
      validated(std::move(whole), importer_.name());
    }
    maker_->source = importer_.name();
    maker_->seed = import_.seed;
  }

  static std::optional<double> length_of(std::optional<Duration> duration, std::string_view option,
                                         const Moments& lead) {
    return duration ? std::optional(length_for(lead, option, *duration)) : std::nullopt;
  }

  void set_clock() {
    std::vector<const Moments*> all;
    if (demand_times_) {
      all.push_back(&*demand_times_);
    }
    for (const ChangeTable& table : changes_) {
      if (!table.changes.schedule.moments.times.empty() && !table.is_copy()) {
        all.push_back(&table.changes.schedule.moments);
      }
    }
    clock_ = TimelineClock(all, importer_.reading().zone, remarks_);
    covered_times_ = clock_.placed(*all.front());
    // With users that never change, the changes of all places make the periods.
    for (std::size_t other = 1; !demand_times_ && other < all.size(); ++other) {
      covered_times_.join(clock_.placed(*all[other]));
    }
    if (demand_times_) {
      set_clock_of_demand(*demand_times_);
    }
  }

  /// Arrivals go by elapsed time, and so know no summer time.
  void set_clock_of_demand(const Moments& demand) {
    if (arrivals_) {
      const double shift = covered_times_.times.front() - demand.times.front();
      maker_->in_demand_times = [shift](Interval period) { return period.minus(shift); };
      maker_->on_clock = [shift](double time) { return time + shift; };
    } else {
      const Moments own{.kind = demand.kind, .offset = demand.offset, .zone = demand.zone};
      maker_->in_demand_times = [clock = clock_, own](Interval period) {
        return clock.in_times_of(own, period);
      };
      maker_->on_clock = [clock = clock_, own](double time) { return clock.place(own, time); };
    }
  }

  void divide_time() {
    const auto duration = length_of(duration_, "duration", covered_times_);
    const double end = Grid::end_for(covered_times_, duration);
    std::vector<double> times;
    for (const ChangeTable& table : changes_) {
      const ChangingPlaces& places =
          maker_->changes.emplace_back(table.kind, table.changes, clock_, end);
      times.insert(times.end(), places.times().begin(), places.times().end());
      if (places.weighs_energy()) {
        weigh_energy(table);
      }
    }
    std::optional<double> step = length_of(step_, "step", covered_times_);
    if (!step && arrivals_ && !arrivals_->curve) {
      step = round_step(covered_times_.kind, end - covered_times_.times.front(), kPartsOfUsualDay);
    }
    describe(maker_->grid.emplace(covered_times_, times, step, duration));
    for (std::size_t table = 0; table < changes_.size(); ++table) {
      if (!changes_[table].is_copy()) {
        check_changes(changes_[table].kind, changes_[table].changes, maker_->changes[table], end);
      }
    }
    changes_.clear();
  }

  void check_changes(ItemKind kind, const PlaceChanges& table, const ChangingPlaces& places,
                     double end) {
    const Moments& moments = table.schedule.moments;
    if (table.has_prices) {
      warn_of_missing_prices(moments, kind, places.stays(), importer_.data(), whole_span_, clock_,
                             remarks_);
    }
    if (moments.times.empty()) {
      return;
    }
    const double last = clock_.place(moments, moments.times.back());
    // A single figure may well have held since long before, but not a series or an outage.
    const bool is_over =
        moments.ends_at_last || (places.weighs_energy() && moments.times.size() > 1);
    if (!duration_ && last > end) {
      remarks_.warnings.push_back(fmt::format(
          "{}: {}: its times go on after the timeline ends, at {}; --duration makes that longer",
          moments.source, moments.last_place, clock_.shown(end)));
    } else if (is_over && !table.has_prices && !comes_back_daily(moments) &&
               clock_.place(moments, end_of(moments)) <= whole_span_.start) {
      remarks_.warnings.push_back(fmt::format(
          "{}: {}: its times end at {}, before the timeline starts at {}; check their dates",
          moments.source, moments.last_place, clock_.shown(last), clock_.shown(whole_span_.start)));
    }
  }

  void weigh_energy(const ChangeTable& table) {
    std::string& unit = importer_.data().units.energy;
    maker_->unpriced_unit = maker_->unpriced_unit.value_or(unit);
    if (!unit.empty() && !unit.starts_with("weighted ")) {
      unit = "weighted " + unit;
    }
    if (table.is_copy()) {
      return;
    }
    add_to_pricing(pricing_, table.kind, table.changes, notes_);
    const std::string& source = table.changes.schedule.moments.source;
    if (table.is_tariff) {
      add_to_pricing(pricing_, ItemKind::link, table.changes, notes_);
      notes_.push_back(source + ": all energy is multiplied by its price or carbon");
      return;
    }
    const bool of_nodes = table.kind == ItemKind::node;
    notes_.push_back(fmt::format(
        "{}: {} multiplied by its factor, price or carbon{}", source,
        of_nodes ? "the nodes' energy and activation are" : "the links' energy is",
        of_nodes && !options_.links ? "; --links does the same for the links, and --tariff for both"
                                    : ""));
  }

  void describe(const Grid& grid) {
    count_ = grid.count();
    whole_span_ = maker_->span();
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
                                 clock_.shown(whole_span_.start), clock_.shown(whole_span_.end)));
    if (!step && (folder_ || timed_.users) && longest_ > kLongGap * covered_times_.usual_gap()) {
      remarks_.warnings.push_back(
          fmt::format("{}: has nothing for {} after {}, so those users count for all that time",
                      covered_times_.source, shown_duration(covered_times_.kind, longest_),
                      clock_.shown(longest_from)));
    }
  }

  void check_demand() {
    if (folder_) {
      check_against_snapshots(folder_->moments(), folder_->loads(), maker_->periods_of_demand(),
                              remarks_);
    } else if (timed_.users) {
      check_against_rows(importer_.data().users, *timed_.users, maker_->periods_of_demand(),
                         remarks_);
    }
  }

  /// A user counts for all of each period that it is in.
  void check_step() {
    if (timed_.users && !timed_.users->moments.start_periods) {
      check_against_stays(importer_.data().users, *timed_.users, maker_->periods_of_demand(),
                          remarks_);
    } else if (arrivals_) {
      check_against_lifetime(clock_.kind(), arrivals_->lifetime, longest_, remarks_);
    }
  }

  /// `step` is the longest time whose users are made together.
  void start_demand(double step) {
    InstanceData& data = importer_.data();
    if (folder_) {
      folder_->use_slices(data.slices);
      maker_->demand = std::move(folder_);
    } else if (timed_.users) {
      maker_->demand = listed_users(std::move(data.users), std::move(*timed_.users));
    } else if (arrivals_) {
      maker_->demand = arriving_users(std::move(*arrivals_), data, importer_.coverage(),
                                      maker_->in_demand_times(whole_span_), step, import_.seed);
    } else if (curves_) {
      maker_->demand = users_by_curves(std::move(data.users), std::move(*curves_),
                                       options_.scale_rates, import_.seed);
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

  std::vector<ChangeTable> changes_;
  std::optional<Pricing> pricing_;
  std::unique_ptr<MatrixFolder> folder_;
  std::optional<LoadCurves> curves_;
  std::optional<Moments> demand_times_;  ///< if it has any
  Moments covered_times_;                ///< by the periods, on the one clock
  std::size_t count_ = 0;
  Interval whole_span_;
  double longest_ = 0;  ///< of the periods
  std::shared_ptr<PeriodMaker> maker_ = std::make_shared<PeriodMaker>();
  TimelineClock& clock_ = maker_->clock;
};

}  // namespace

Periods load_periods(const Input& network, const ImportOptions& import,
                     const PeriodOptions& options) {
  return PeriodLoader(import, options).load(network);
}

LoadedDemand load_demand(const Input& network, const ImportOptions& import,
                         const PeriodOptions& options) {
  return PeriodLoader(import, options).load_for_events(network);
}

}  // namespace jsrin

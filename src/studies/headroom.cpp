#include "jsrin/headroom.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "io/network/link_names.hpp"
#include "io/text.hpp"
#include "jsrin/error.hpp"
#include "ledger/salvage.hpp"
#include "model/limits.hpp"
#include "solvers/finish/to_plan.hpp"
#include "solvers/replan/earlier_plan.hpp"
#include "studies/cut_off.hpp"
#include "studies/growth.hpp"
#include "studies/recovery.hpp"

namespace jsrin {
namespace {

constexpr std::size_t kMostBottlenecks = 5;
/// So many more candidates are tried than upgrades are wanted.
constexpr std::size_t kSpareCandidates = 1;
/// A smaller gain may be the search's luck.
constexpr double kLeastUpgradeGain = 1.005;

/// `users` are in order.
InstanceData without(InstanceData data, const std::vector<std::size_t>& users) {
  std::size_t position = 0;
  std::erase_if(data.users, [&](const User& /*user*/) {
    return std::ranges::binary_search(users, position++);
  });
  return data;
}

/// The instance without the users whom no factor would admit.
Instance servable_part(const Instance& instance, const HeadroomOptions& options) {
  const Instance hopeful(
      without(instance.data(), hopeless_users(instance, options.slice, options.solve)));
  const std::vector<std::size_t> too_many = users_past_supplies(hopeful, options.solve);
  return too_many.empty() ? hopeful : Instance(without(hopeful.data(), too_many));
}

/// The growth that survives every failure, and the case that holds it back.
struct Survey {
  Growth growth;
  Instance tightest;       ///< the network of that case, at a factor of 1
  Growth tightest_growth;  ///< with a plan of that network
  std::optional<std::size_t> failure;
  std::vector<CutOff> cut_off;
};

class Surveyor {
 public:
  explicit Surveyor(const HeadroomOptions& options)
      : options_(options), order_(options.failures.size()) {
    std::iota(order_.begin(), order_.end(), 0);
  }

  [[nodiscard]] bool is_stopped() const {
    return options_.solve.should_stop && options_.solve.should_stop();
  }

  /// `known` is a start. A quick survey proves less.
  Survey run(const Instance& instance, Growth known, bool quick) {
    GrowthSearch search(instance, options_, [&](const Growth& growth) { tell(growth, quick); });
    const Growth growth = search.run(std::move(known), quick);
    Survey survey{growth, instance, growth};
    // The plan at the factor so far survives most failures with a little mending.
    std::optional<Recovery> standing;
    for (std::size_t turn = 0; turn < order_.size() && survey.growth.factor > 0; ++turn) {
      if (!standing && !is_stopped()) {
        const Growth& best = survey.growth;
        standing.emplace(
            Instance(with_equal_worth(grown(instance.data(), options_.slice, best.factor))),
            best.plan, options_.solve, Recovery::Detail::routes);
      }
      const Effect effect = standing && !is_stopped()
                                ? try_failure(instance, order_[turn], *standing, quick, survey)
                                : Effect::unknown;
      if (effect == Effect::unknown) {
        unchecked_ = order_.size() - turn;
        break;
      }
      if (effect == Effect::lowers_factor) {
        standing.reset();
        tell(survey.growth, quick);
        // A failure that has lowered the factor goes first in the next survey.
        std::rotate(order_.begin(), order_.begin() + static_cast<std::ptrdiff_t>(turn),
                    order_.begin() + static_cast<std::ptrdiff_t>(turn) + 1);
      }
    }
    return survey;
  }

  /// The failures that an interrupt has left unchecked.
  [[nodiscard]] std::size_t unchecked() const { return unchecked_; }

 private:
  enum class Effect { none, lowers_factor, unknown };

  void tell(const Growth& growth, bool quick) const {
    if (options_.on_progress && !quick) {
      options_.on_progress(growth.factor, growth.limit);
    }
  }

  Effect try_failure(const Instance& instance, std::size_t position, const Recovery& standing,
                     bool quick, Survey& survey) const {
    const Failure& failure = options_.failures[position];
    if (standing.hit_by(failure).empty()) {
      return Effect::none;
    }
    Plan mended = standing.mend(failure, options_.solve).plan;
    if (mended.changes.value().dropped.empty()) {
      return Effect::none;
    }
    const Instance failed(under_failure(instance, failure));
    const Instance rest = servable_part(failed, options_);
    add_cut_off(survey.cut_off, failure, failed.data().users.size() - rest.data().users.size());
    if (mended.assignments.size() == rest.data().users.size()) {
      return Effect::none;
    }
    GrowthSearch search(rest, options_);
    const Growth start{.plan = std::move(mended)};
    const double enough = survey.growth.factor;
    Growth growth = search.run(start, quick, enough);
    survey.growth.limit = std::min(survey.growth.limit, growth.limit);
    if (growth.factor >= enough) {
      return Effect::none;
    }
    // A search that was cut short shows nothing by its factor, unless it has also proven a limit.
    if (is_stopped() && growth.limit >= enough) {
      return Effect::unknown;
    }
    survey.growth.factor = growth.factor;
    survey.tightest = rest;
    survey.tightest_growth = std::move(growth);
    survey.failure = position;
    return Effect::lowers_factor;
  }

  const HeadroomOptions& options_;
  std::vector<std::size_t> order_;  ///< of the failures
  std::size_t unchecked_ = 0;
};

/// An ordinary plan of the instance, with its bound, that admits whom `start` does for less energy.
Plan presentable_plan(const Instance& instance, const Plan& start, SolveOptions options) {
  const Run::Clock::time_point began = Run::Clock::now();
  const Problem problem = pose(instance, options.method);
  options.gap.reset();
  Run run(problem, options, began);
  Solution solution = salvage(problem, EarlierPlan(problem, start).solution);
  if (can_replan(options.method)) {
    SolveOptions saving = options;
    saving.start = start;
    const Plan better = solve(Instance(with_equal_worth(instance.data())), saving);
    if (better.assignments.size() >= start.assignments.size()) {
      solution = EarlierPlan(problem, better).solution;
    }
  }
  run.impose(std::move(solution));
  if (can_replan(options.method)) {
    // The bound of `better` is for other worths of the users.
    Experience none;
    bound_plan(run, none);
  }
  return to_plan(run);
}

/// The two halves of a parallel link are short as one.
std::vector<Shortage> with_whole_links(const Instance& instance,
                                       const std::vector<Shortage>& shortages) {
  const LinkNames names(instance.data());
  std::vector<bool> is_listed(instance.data().links.size());
  std::vector<Shortage> whole;
  for (Shortage shortage : shortages) {
    if (shortage.kind == Shortage::Kind::link) {
      shortage.position = static_cast<int>(names.first_half(shortage.position));
      if (is_listed[shortage.position]) {
        continue;
      }
      is_listed[shortage.position] = true;
    }
    whole.push_back(shortage);
  }
  return whole;
}

Bottleneck to_bottleneck(const Instance& instance, const Shortage& shortage) {
  const InstanceData& data = instance.data();
  switch (shortage.kind) {
    case Shortage::Kind::node:
      return {"node", data.nodes[shortage.position].id};
    case Shortage::Kind::link:
      return {"link", LinkNames(data).name(shortage.position)};
    case Shortage::Kind::resource:
      return {"resource", data.resources[shortage.position].id};
    case Shortage::Kind::min_share:
      return {"min_share", data.slices[shortage.position].id, shortage.place};
    case Shortage::Kind::max_share:
      return {"max_share", data.slices[shortage.position].id, shortage.place};
    default:
      return {"delay", data.users[shortage.position].id};
  }
}

std::vector<Bottleneck> name_bottlenecks(const Instance& instance,
                                         const std::vector<Shortage>& shortages) {
  std::vector<Bottleneck> bottlenecks;
  for (const Shortage& shortage : shortages) {
    if (bottlenecks.size() < kMostBottlenecks ||
        (shortage.kind == Shortage::Kind::min_share && shortage.place.empty())) {
      bottlenecks.push_back(to_bottleneck(instance, shortage));
    }
  }
  return bottlenecks;
}

double doubled(double figure) {
  return std::min(2 * figure, limits::kFigure);
}

void double_node(Node& node) {
  node.capacity = doubled(node.capacity);
  for (Amount& supply : node.has) {
    supply.amount = doubled(supply.amount);
  }
  if (node.servers > 1) {
    node.servers = std::min(2 * node.servers, limits::kServers);
    node.activation = doubled(node.activation);
  }
}

bool is_upgradable(const Shortage& shortage) {
  using enum Shortage::Kind;
  return shortage.kind == node || shortage.kind == link || shortage.kind == resource;
}

InstanceData with_doubled(InstanceData data, const LinkNames& names, const Shortage& shortage) {
  if (shortage.kind == Shortage::Kind::node) {
    double_node(data.nodes[shortage.position]);
  } else if (shortage.kind == Shortage::Kind::link) {
    for (const std::size_t half : names.halves(shortage.position)) {
      data.links[half].capacity = doubled(data.links[half].capacity);
    }
  } else if (std::optional<double>& capacity = data.resources[shortage.position].capacity) {
    capacity = doubled(*capacity);
  }
  return data;
}

std::vector<Upgrade> rank_upgrades(const Instance& instance, const Growth& growth,
                                   const std::vector<Shortage>& shortages, std::size_t wanted,
                                   Surveyor& surveyor) {
  const LinkNames names(instance.data());
  std::vector<Upgrade> upgrades;
  std::size_t tried = 0;
  for (const Shortage& shortage : shortages) {
    if (wanted == 0 || !is_upgradable(shortage) || tried++ >= wanted + kSpareCandidates ||
        surveyor.is_stopped()) {
      continue;
    }
    const Instance upgraded(with_doubled(instance.data(), names, shortage));
    const Survey survey = surveyor.run(upgraded, {growth.factor, growth.plan}, true);
    if (survey.growth.factor > kLeastUpgradeGain * growth.factor && !surveyor.is_stopped()) {
      const Bottleneck widened = to_bottleneck(instance, shortage);
      upgrades.push_back({widened.kind, widened.name, survey.growth.factor});
    }
  }
  std::ranges::stable_sort(upgrades, std::greater{}, &Upgrade::factor);
  upgrades.resize(std::min(upgrades.size(), wanted));
  return upgrades;
}

void validate(const Instance& instance, const HeadroomOptions& options) {
  validate_options(options.solve);
  for (const Failure& failure : options.failures) {
    require_known_places(instance, failure);
  }
  if (!options.slice.empty() && !instance.find_slice(options.slice)) {
    std::vector<std::string> slices;
    for (const Slice& slice : instance.data().slices) {
      slices.push_back(in_quotes(slice.id));
    }
    throw InputError(fmt::format("there is no slice {}; the slices are {}",
                                 in_quotes(options.slice), a_few_of(slices)));
  }
}

}  // namespace

Headroom headroom(const Instance& instance, const HeadroomOptions& given) {
  validate(instance, given);
  HeadroomOptions options = given;
  options.solve.on_progress = {};
  options.solve.move_cost.reset();
  options.solve.wake_cost = 0;
  const Plan start = std::exchange(options.solve.start, std::nullopt).value_or(Plan());

  const Instance served = servable_part(instance, options);
  if (std::ranges::none_of(served.data().users, [&](const User& user) {
        return grows_with(user.slice, options.slice);
      })) {
    throw InputError(fmt::format(
        "{} has no user whom any plan could admit, so nothing can grow",
        options.slice.empty() ? "the instance" : "the slice " + in_quotes(options.slice)));
  }
  Surveyor surveyor(options);
  const Survey survey = surveyor.run(served, {.plan = start}, false);
  const Growth& growth = survey.growth;

  // No rate may be 0, so a factor of 0 leaves out all who would grow.
  InstanceData shown =
      growth.factor > 0 ? grown(served.data(), options.slice, growth.factor) : served.data();
  std::erase_if(shown.users, [&](const User& user) {
    return growth.factor == 0 && grows_with(user.slice, options.slice);
  });
  Headroom result{.instance = Instance(std::move(shown)),
                  .factor = growth.factor,
                  .limit = growth.limit,
                  .slice = options.slice,
                  .cut_off = survey.cut_off};
  for (const User& user : instance.data().users) {
    if (!served.find_user(user.id)) {
      result.left_out.push_back(user.id);
    }
  }
  if (survey.failure) {
    const Failure& failure = options.failures[*survey.failure];
    result.failure = failure.kind + " " + failure.name;
  }
  if (surveyor.unchecked() > 0) {
    result.notes.push_back(fmt::format("the factor may not survive the {} left unchecked",
                                       counted(surveyor.unchecked(), "failure")));
  } else if (growth.factor == 0 && !surveyor.is_stopped()) {
    result.notes.emplace_back("no plan was found that admits everyone, however little the demand");
  }
  const Growth& tightest = survey.tightest_growth;
  if (!surveyor.is_stopped() && (tightest.limit < kInfinity || tightest.factor > 0)) {
    const std::vector<Shortage> shortages = with_whole_links(
        survey.tightest, GrowthSearch(survey.tightest, options).shortages(tightest));
    result.bottlenecks = name_bottlenecks(survey.tightest, shortages);
    result.upgrades = rank_upgrades(served, growth, shortages, options.upgrades, surveyor);
  }
  result.plan = presentable_plan(result.instance, growth.plan, options.solve);
  result.interrupted = surveyor.is_stopped();
  return result;
}

}  // namespace jsrin

#include <algorithm>
#include <climits>
#include <cmath>
#include <limits>
#include <utility>

#include "io/files.hpp"
#include "io/json_fields.hpp"
#include "io/plan_json.hpp"
#include "jsrin/io.hpp"
#include "model/limits.hpp"
#include "model/wider_keys.hpp"

namespace jsrin {
namespace {

constexpr double kNotStated = std::numeric_limits<double>::quiet_NaN();

// `changes`, `energy_gap`, `max_weight`, `weight_gap`, `held`, `prices`, `stats.version` and a
// rejection's `quota` and `kind` came after the format's release, so other programs' plans may use
// these keys for something else. They count only in the shape in which we write them.

bool read_later_ids(const Json& object, const char* key, std::vector<std::string>& ids) {
  const Json* list = object.find(key);
  if (list == nullptr || list->kind != Json::Kind::list) {
    return false;
  }
  for (const Json& item : list->items) {
    if (item.kind != Json::Kind::string && item.kind != Json::Kind::integer) {
      return false;
    }
    ids.push_back(item.text);
  }
  return true;
}

std::optional<double> read_later_figure(const Json& object, const char* key) {
  const Json* figure = object.find(key);
  return figure != nullptr && figure->is_number() ? std::optional(figure->number) : std::nullopt;
}

std::string read_later_text(const Json& object, const char* key) {
  const Json* given = object.find(key);
  return given != nullptr && given->kind == Json::Kind::string ? given->text : "";
}

/// Older plans of other programs may use the key for something else, so it counts only as a list of
/// positions.
std::optional<std::vector<std::size_t>> read_stages(const JsonFields& fields) {
  const Json* given = fields.find("stages");
  if (given == nullptr || given->kind != Json::Kind::list) {
    return std::nullopt;
  }
  std::vector<std::size_t> stages;
  for (const Json& item : given->items) {
    if (!item.is_number() || !(item.number >= 0 && item.number <= INT_MAX) ||
        item.number != std::floor(item.number)) {
      return std::nullopt;
    }
    stages.push_back(static_cast<std::size_t>(item.number));
  }
  return stages;
}

Assignment read_assignment(const JsonFields& fields) {
  Assignment assignment{.user = fields.id("user"),
                        .route = fields.as_ids(fields.required("route"), "route"),
                        .delay = fields.optional_number("delay").value_or(0),
                        .stages = read_stages(fields)};
  if (fields.find("compute") == nullptr) {
    if (fields.find("stages") == nullptr) {
      fields.fail(fields.required("route"), "",
                  "\"compute\" is missing; a user with a chain has \"stages\" instead, which is [] "
                  "for plain traffic");
    }
    if (!assignment.stages) {
      fields.fail(fields.required("stages"), "stages",
                  "expected a list of positions in the route, as whole numbers from 0");
    }
    return assignment;
  }
  const std::vector<Json>& amounts = fields.as_object(fields.required("compute"));
  assignment.compute.reserve(amounts.size());
  for (const Json& amount : amounts) {
    assignment.compute.push_back({amount.key, fields.as_number(amount)});
  }
  return assignment;
}

Rejection read_rejection(const Source& source, const Json& item, std::size_t index) {
  if (item.kind == Json::Kind::string || item.kind == Json::Kind::integer) {
    return {item.text, ""};
  }
  const JsonFields fields(source, item, "rejected", index);
  Rejection rejection{fields.id("user"), fields.text("reason"), read_later_text(item, "quota")};
  // Beside any other reason, the key is another program's own.
  if (rejection.reason == "needs") {
    rejection.kind = read_later_text(item, "kind");
  }
  return rejection;
}

Energy read_energy(const Source& source, const Json* energy) {
  if (energy == nullptr || energy->is_number()) {
    return {energy == nullptr ? kNotStated : energy->number, kNotStated, kNotStated, kNotStated};
  }
  const JsonFields fields(source, *energy, "energy");
  const auto stated = [&](const char* key) {
    return fields.optional_number(key).value_or(kNotStated);
  };
  return {stated("total"), stated("compute"), stated("activation"), stated("links")};
}

std::optional<Totals> read_totals(const Source& source, const JsonFields& top,
                                  std::size_t assignments) {
  const auto keys = {"alpha", "objective", "accepted", "bandwidth", "energy"};
  if (std::none_of(keys.begin(), keys.end(), [&](const char* key) { return top.find(key); })) {
    return std::nullopt;
  }
  return Totals{.alpha = top.optional_number("alpha").value_or(kNotStated),
                .objective = top.optional_number("objective").value_or(kNotStated),
                .accepted = top.optional_count("accepted").value_or(assignments),
                .bandwidth = top.optional_number("bandwidth").value_or(kNotStated),
                .energy = read_energy(source, top.find("energy"))};
}

Stats read_stats(const Source& source, const Json& stats) {
  const JsonFields fields(source, stats, "stats");
  const std::uint64_t threads = fields.optional_count("threads").value_or(0);
  return {.seconds = fields.optional_number("seconds").value_or(0),
          .seed = fields.optional_count("seed").value_or(0),
          .threads = static_cast<int>(std::min<std::uint64_t>(threads, INT_MAX)),
          .interrupted = fields.flag("interrupted"),
          .version = read_later_text(stats, "version")};
}

std::optional<Changes> read_changes(const JsonFields& top) {
  const Json* given = top.find("changes");
  if (given == nullptr || given->kind != Json::Kind::object) {
    return std::nullopt;
  }
  Changes changes;
  const bool is_ours = read_later_ids(*given, "moved", changes.moved) &&
                       read_later_ids(*given, "dropped", changes.dropped) &&
                       read_later_ids(*given, "woken", changes.woken);
  return is_ours ? std::optional(std::move(changes)) : std::nullopt;
}

std::optional<Held> read_held(const JsonFields& top) {
  const Json* given = top.find("held");
  const Json* shares = given == nullptr ? nullptr : given->find("shares");
  if (shares == nullptr || shares->kind != Json::Kind::boolean) {
    return std::nullopt;
  }
  Held held{.shares = shares->number != 0,
            .status = read_later_text(*given, "status"),
            .bound = read_later_figure(*given, "bound"),
            .gap = read_later_figure(*given, "gap"),
            .energy_gap = read_later_figure(*given, "energy_gap"),
            .max_weight = read_later_figure(*given, "max_weight"),
            .weight_gap = read_later_figure(*given, "weight_gap")};
  if (std::vector<std::string> awake; read_later_ids(*given, "awake", awake)) {
    held.awake = std::move(awake);
  }
  if (const auto most = read_later_figure(*given, "max_accepted"); most && *most >= 0) {
    held.max_accepted = static_cast<std::size_t>(std::min<double>(*most, limits::kUsers));
  }
  const bool is_ours = !held.status.empty() && (held.shares || held.awake);
  return is_ours ? std::optional(std::move(held)) : std::nullopt;
}

std::optional<std::vector<PlacePrice>> read_prices(const JsonFields& top) {
  const Json* given = top.find("prices");
  if (given == nullptr || given->kind != Json::Kind::list) {
    return std::nullopt;
  }
  std::vector<PlacePrice> places;
  for (const Json& item : given->items) {
    const std::optional<double> price = read_later_figure(item, "price");
    const Json* slices = item.find("slices");
    if (!price || slices == nullptr || slices->kind != Json::Kind::object ||
        !std::ranges::all_of(slices->items, &Json::is_number)) {
      return std::nullopt;
    }
    places.push_back({read_later_text(item, "node"), read_later_text(item, "from"),
                      read_later_text(item, "to"), read_later_text(item, "resource"), *price});
    for (const Json& slice : slices->items) {
      places.back().slices[slice.key] = slice.number;
    }
  }
  return places;
}

/// Other programs add keys of their own, and none of them can lift a rule, so they are passed over.
Plan parse_plan_text(const Source& source) {
  Plan plan;
  const auto read_item = [&](const Json& /*top*/, std::string_view list, std::size_t index,
                             const Json& item) {
    source.require_room(item.offset, list, index, limits::kUsers);
    if (list == "assignments") {
      plan.assignments.push_back(read_assignment(JsonFields(source, item, list, index)));
    } else if (list == "rejected") {
      plan.rejected.push_back(read_rejection(source, item, index));
    }
    return list != "notes" && list != "prices";
  };
  const Json top = parse_json(source, read_item);
  const JsonFields fields(source, top);
  plan.version = fields.format_version(kPlanFormat, kNewestFormatVersion);
  fields.refuse_repeated_keys();
  if (const Json* shares = fields.find("shares")) {
    for (const Json& share : fields.as_object(*shares)) {
      plan.shares.push_back({share.key, fields.as_number(share)});
    }
  }
  std::ignore = fields.as_list(fields.required("assignments"), "assignments");
  if (const Json* rejected = fields.find("rejected")) {
    std::ignore = fields.as_list(*rejected, "rejected");
  }
  plan.method = fields.text("method");
  plan.status = fields.text("status");
  plan.totals = read_totals(source, fields, plan.assignments.size());
  plan.bound = fields.optional_number("bound");
  plan.gap = fields.optional_number("gap");
  plan.max_accepted = fields.optional_count("max_accepted");
  plan.energy_gap = read_later_figure(top, "energy_gap");
  plan.max_weight = read_later_figure(top, "max_weight");
  plan.weight_gap = read_later_figure(top, "weight_gap");
  plan.moved = fields.optional_count("moved");
  plan.changes = read_changes(fields);
  plan.held = read_held(fields);
  plan.prices = read_prices(fields);
  if (const Json* notes = fields.find("notes")) {
    plan.notes = fields.as_ids(*notes, "notes");
  }
  if (const Json* stats = fields.find("stats")) {
    plan.stats = read_stats(source, *stats);
  }
  return plan;
}

}  // namespace

Plan parse_plan(std::string_view bytes, std::string_view source) {
  return parse_plan_text({source, decode_file(std::string(bytes), source)});
}

Plan read_plan(const std::filesystem::path& file) {
  return parse_plan_text({source_name(file), read_text(file)});
}

}  // namespace jsrin

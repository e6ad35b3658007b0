#include <fmt/format.h>

#include <utility>

#include "io/files.hpp"
#include "io/json_writer.hpp"
#include "io/plan_json.hpp"
#include "jsrin/io.hpp"

namespace jsrin {
namespace {

void write_totals(JsonWriter& json, const Totals& totals) {
  json.key("alpha").number(totals.alpha);
  json.key("objective").number(totals.objective);
  json.key("accepted").count(totals.accepted);
  json.key("bandwidth").number(totals.bandwidth);
  write_energy(json, totals.energy);
}

/// Of a Plan or of its Held.
template <class Claims>
void write_limits(JsonWriter& json, const Claims& claims) {
  json.key("bound").number(claims.bound);
  json.key("gap").number(claims.gap);
  if (claims.max_accepted) {
    json.key("max_accepted").count(*claims.max_accepted);
  }
  for (const auto& [key, figure] :
       {std::pair("energy_gap", claims.energy_gap), std::pair("max_weight", claims.max_weight),
        std::pair("weight_gap", claims.weight_gap)}) {
    if (figure) {
      json.key(key).number(figure);
    }
  }
}

void write_held(JsonWriter& json, const Held& held) {
  json.key("held").open_object(JsonWriter::Layout::line_each);
  json.key("shares").boolean(held.shares);
  if (held.awake) {
    json.key("awake").strings(*held.awake);
  }
  json.key("status").string(held.status);
  write_limits(json, held);
  json.close();
}

void write_prices(JsonWriter& json, const std::vector<PlacePrice>& places) {
  json.key("prices").open_list(JsonWriter::Layout::line_each);
  for (const PlacePrice& place : places) {
    json.open_object();
    for (const auto& [key, id] :
         {std::pair("node", &place.node), std::pair("from", &place.from),
          std::pair("to", &place.to), std::pair("resource", &place.resource)}) {
      if (!id->empty()) {
        json.key(key).string(*id);
      }
    }
    json.key("price").number(place.price);
    json.key("slices").open_object();
    for (const auto& [slice, price] : place.slices) {
      json.key(slice).number(price);
    }
    json.close();
    json.close();
  }
  json.close();
}

void write_claims(JsonWriter& json, const Plan& plan) {
  json.key("format").string(fmt::format("{}/{}", kPlanFormat, plan.version));
  json.key("method").string(plan.method);
  json.key("status").string(plan.status);
  if (plan.totals) {
    write_totals(json, *plan.totals);
  }
  write_limits(json, plan);
  if (plan.held) {
    write_held(json, *plan.held);
  }
  if (plan.moved) {
    json.key("moved").count(*plan.moved);
  }
  if (plan.changes) {
    json.key("changes").open_object(JsonWriter::Layout::line_each);
    json.key("moved").strings(plan.changes->moved);
    json.key("dropped").strings(plan.changes->dropped);
    json.key("woken").strings(plan.changes->woken);
    json.close();
  }
  if (!plan.notes.empty()) {
    json.key("notes").strings(plan.notes);
  }
}

void write_assignment(JsonWriter& json, const Assignment& assignment) {
  json.open_object();
  json.key("user").string(assignment.user);
  json.key("route").strings(assignment.route);
  if (assignment.stages) {
    json.key("stages").open_list();
    for (const std::size_t position : *assignment.stages) {
      json.count(position);
    }
    json.close();
  }
  json.key("compute").open_object();
  for (const Compute& amount : assignment.compute) {
    json.key(amount.node).number(amount.work);
  }
  json.close();
  json.key("delay").number(assignment.delay);
  json.close();
}

void write_stats(JsonWriter& json, const Stats& stats) {
  json.key("stats").open_object();
  json.key("seconds").number(stats.seconds);
  json.key("seed").count(stats.seed);
  json.key("threads").number(stats.threads);
  if (stats.interrupted) {
    json.key("interrupted").boolean(true);
  }
  if (!stats.version.empty()) {
    json.key("version").string(stats.version);
  }
  json.close();
}

std::string write_plan_text(const Plan& plan, OutputFile* file) {
  JsonWriter json(file);
  json.open_object(JsonWriter::Layout::line_each);
  write_claims(json, plan);
  if (plan.version == 1 || !plan.shares.empty()) {
    json.key("shares").open_object();
    for (const Share& share : plan.shares) {
      json.key(share.slice).number(share.share);
    }
    json.close();
  }
  json.key("assignments").open_list(JsonWriter::Layout::line_each);
  for (const Assignment& assignment : plan.assignments) {
    write_assignment(json, assignment);
  }
  json.close();
  json.key("rejected").open_list(JsonWriter::Layout::line_each);
  for (const Rejection& rejection : plan.rejected) {
    json.open_object();
    json.key("user").string(rejection.user);
    json.key("reason").string(rejection.reason);
    if (!rejection.quota.empty()) {
      json.key("quota").string(rejection.quota);
    }
    if (!rejection.kind.empty()) {
      json.key("kind").string(rejection.kind);
    }
    json.close();
  }
  json.close();
  if (plan.prices) {
    write_prices(json, *plan.prices);
  }
  write_stats(json, plan.stats);
  json.close();
  return json.finish();
}

}  // namespace

void write_energy(JsonWriter& json, const Energy& energy) {
  json.key("energy").open_object();
  json.key("total").number(energy.total);
  json.key("compute").number(energy.compute);
  json.key("activation").number(energy.activation);
  json.key("links").number(energy.links);
  json.close();
}

std::string to_json(const Plan& plan) {
  return write_plan_text(plan, nullptr);
}

void write_plan(const std::filesystem::path& file, const Plan& plan) {
  OutputFile output(file);
  write_plan_text(plan, &output);
}

}  // namespace jsrin

#include "io/tables/quota_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "io/network/items.hpp"
#include "io/tables/header.hpp"
#include "io/tables/quota_places.hpp"
#include "io/unfilled.hpp"
#include "model/tolerances.hpp"

namespace jsrin {
namespace {

constexpr std::string_view kQuotaColumns =
    "a column slice, a column min_share or max_share, and the place: a column place, node or link, "
    "the columns from and to, or a column that the table of --nodes has too";

/// A node, a link, or all places without a quota of their own.
struct Spot {
  enum class Kind : std::uint8_t { everywhere, node, link };

  Kind kind = Kind::everywhere;
  std::size_t position = 0;

  bool operator<(const Spot& other) const {
    return std::tie(kind, position) < std::tie(other.kind, other.position);
  }
};

/// The share that holds at a spot so far, and the row that gave it.
struct Claim {
  double share = 0;
  QuotaPlace::Reach reach{};
  std::size_t offset = 0;
  std::optional<std::size_t> rival_offset;  ///< of a row as narrow, with another share
};

/// By the slice's position, and then by min_share or max_share.
using Claims = std::map<std::pair<std::size_t, Key>, Claim>;

std::size_t last_offset(const Claims& claims) {
  std::size_t last = 0;
  for (const auto& [subject, claim] : claims) {
    last = std::max(last, claim.offset);
  }
  return last;
}

/// Collects all rows before it changes anything, so that their order does not matter.
class QuotaReader {
 public:
  QuotaReader(const Source& source, InstanceData& data)
      : source_(source), data_(data), names_(data) {
    for (Resource& resource : data.resources) {
      resources_.emplace(resource.id, &resource);
    }
  }

  void read(const NodeTraits& traits, Reading& reading) {
    Table table(source_, ItemKind::quota, kQuotaColumns, reading);
    Record& row = table.row();
    const QuotaPlaces places(table, data_, names_, traits);
    const bool has_shares = row.has(Key::min_share) || row.has(Key::max_share);
    if (!row.has(Key::slice) || !has_shares || !places.has_columns()) {
      refuse_header(source_, ItemKind::quota, reading.naming, kQuotaColumns,
                    !row.has(Key::slice) ? "slice"
                    : has_shares         ? "place"
                                         : "min_share");
    }
    std::size_t rows = 0;
    while (table.next()) {
      if (row.text(Key::min_share).empty() && row.text(Key::max_share).empty()) {
        table.pass_over_row("without a share");
      } else {
        read_row(row, places);
        ++rows;
      }
    }
    if (rows == 0) {
      reading.remarks.warnings.push_back(fmt::format("{}: the table has no quotas", source_.name));
    }
    for (const auto& [spot, claims] : claims_) {
      apply(spot, claims);
    }
    for (const auto& [spot, claims] : claims_) {
      require_room(spot, last_offset(claims));
    }
    const auto count = [&](Spot::Kind kind) {
      return std::ranges::count_if(claims_, [&](const auto& at) { return at.first.kind == kind; });
    };
    reading.remarks.files.push_back(fmt::format(
        "{}: read {}, for {} and {}", source_.name, counted(rows, "quota"),
        counted(count(Spot::Kind::node), "node"), counted(count(Spot::Kind::link), "link")));
  }

 private:
  [[nodiscard]] std::size_t slice_of(const Record& row) const {
    const std::string& id = row.required_text(Key::slice);
    const auto found = std::ranges::find(data_.slices, id, &Slice::id);
    if (found == data_.slices.end()) {
      std::vector<std::string> known;
      std::ranges::transform(data_.slices, std::back_inserter(known), in_quotes, &Slice::id);
      row.fail(Key::slice, fmt::format("there is no slice {}, only {}; --slices gives others",
                                       in_quotes(id), a_few_of(known)));
    }
    return static_cast<std::size_t>(found - data_.slices.begin());
  }

  void read_row(Record& row, const QuotaPlaces& places) {
    const std::size_t slice = slice_of(row);
    const QuotaPlace place = places.of_row();
    const auto least = read_share(row, Key::min_share);
    const auto most = read_share(row, Key::max_share);
    require_ordered_shares(row, least.value_or(0), most.value_or(1));
    const auto claim_at = [&](Spot spot) {
      if (least) {
        add_claim(spot, {slice, Key::min_share}, {*least, place.reach, row.offset()});
      }
      if (most) {
        add_claim(spot, {slice, Key::max_share}, {*most, place.reach, row.offset()});
      }
    };
    if (place.reach == QuotaPlace::Reach::everywhere) {
      claim_at({});
    }
    for (const std::size_t node : place.nodes) {
      claim_at({Spot::Kind::node, node});
    }
    for (const std::size_t link : place.links) {
      claim_at({Spot::Kind::link, link});
    }
  }

  void add_claim(Spot spot, Claims::key_type subject, const Claim& claim) {
    Claim& held = claims_[spot].try_emplace(subject, claim).first->second;
    if (claim.reach > held.reach) {
      held = claim;
    } else if (claim.reach == held.reach && claim.share != held.share && !held.rival_offset) {
      held.rival_offset = claim.offset;
    }
  }

  [[nodiscard]] std::string where(Spot spot) const {
    return spot.kind == Spot::Kind::node ? "at the node " + in_quotes(data_.nodes[spot.position].id)
           : spot.kind == Spot::Kind::link ? "on the link " + in_quotes(names_.name(spot.position))
                                           : "everywhere";
  }

  /// Not for everywhere, where the slices have the figures.
  std::vector<Quota>& quotas_at(Spot spot) {
    return spot.kind == Spot::Kind::node ? data_.nodes[spot.position].quotas
                                         : data_.links[spot.position].quotas;
  }

  void set_share(Spot spot, Slice& slice, Key key, double share) {
    if (key == Key::min_share && is_unfilled(slice.min_share)) {
      slice.min_share = 0;
    }
    if (spot.kind == Spot::Kind::everywhere) {
      (key == Key::min_share ? slice.min_share : slice.max_share) = share;
      return;
    }
    const auto set_in = [&](std::vector<Quota>& quotas) {
      const auto found = std::ranges::find(quotas, slice.id, &Quota::slice);
      Quota& quota = found == quotas.end() ? quotas.emplace_back(Quota{slice.id}) : *found;
      (key == Key::min_share ? quota.min_share : quota.max_share) = share;
    };
    set_in(quotas_at(spot));
    // A site's quota holds for its cell too.
    if (spot.kind == Spot::Kind::node) {
      const auto airtime = resources_.find(airtime_id(data_.nodes[spot.position].id));
      if (airtime != resources_.end()) {
        set_in(airtime->second->quotas);
      }
    }
  }

  void apply(Spot spot, const Claims& claims) {
    for (const auto& [subject, claim] : claims) {
      Slice& slice = data_.slices[subject.first];
      if (claim.rival_offset) {
        source_.fail(
            *claim.rival_offset,
            fmt::format("line {} gives the slice {} another {} {}; {}", source_.line(claim.offset),
                        in_quotes(slice.id), key_name(ItemKind::quota, subject.second), where(spot),
                        claim.reach == QuotaPlace::Reach::selected
                            ? "make them agree, or give that place a row of its own"
                            : "keep one of the two rows"));
      }
      set_share(spot, slice, subject.second, claim.share);
    }
    if (spot.kind == Spot::Kind::link) {
      data_.links[names_.halves(spot.position).back()].quotas = quotas_at(spot);
    }
  }

  /// The instance would refuse the same, but could not name a line.
  void require_room(Spot spot, std::size_t offset) {
    const std::vector<Quota> quotas =
        spot.kind == Spot::Kind::everywhere ? std::vector<Quota>() : quotas_at(spot);
    double sum = 0;
    std::vector<std::string> minimums;
    for (const Slice& slice : data_.slices) {
      const auto found = std::ranges::find(quotas, slice.id, &Quota::slice);
      const Quota quota = found == quotas.end() ? Quota() : *found;
      const double least = quota.min_share.value_or(slice.min_share);
      const double most = quota.max_share.value_or(slice.max_share);
      if (least > most) {
        source_.fail(offset, fmt::format("{}, the slice {} has a min_share of {:g} above its "
                                         "max_share of {:g}; give it both in one row",
                                         where(spot), in_quotes(slice.id), least, most));
      }
      if (least > 0) {
        sum += least;
        minimums.push_back(fmt::format("{} {:g}", in_quotes(slice.id), least));
      }
    }
    if (sum > 1 + kMinimumsMargin) {
      source_.fail(
          offset,
          fmt::format(
              "{}, the min_share values sum to {:.10g}, above 1: {}; lower some of them there",
              where(spot), sum, a_few_of(minimums)));
    }
  }

  const Source& source_;
  InstanceData& data_;
  LinkNames names_;
  std::map<std::string, Resource*> resources_;
  std::map<Spot, Claims> claims_;
};

}  // namespace

void read_quota_table(const Source& source, InstanceData& data, const NodeTraits& traits,
                      Reading& reading) {
  QuotaReader(source, data).read(traits, reading);
}

}  // namespace jsrin

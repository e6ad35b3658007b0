#include "io/network/link_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "io/network/duplex_pairs.hpp"
#include "io/network/junctions.hpp"
#include "io/own_names.hpp"

namespace jsrin {

LinkNames::LinkNames(const InstanceData& data) : data_(&data), nodes_(data.nodes) {
  for (std::size_t position = 0; position < data.links.size(); ++position) {
    const auto from = nodes_.find(data.links[position].from);
    if (from && is_junction(data.nodes[*from])) {
      second_halves_.emplace(data.nodes[*from].id, position);
    }
  }
  for (std::size_t position = 0; position < data.links.size(); ++position) {
    const Link& link = data.links[position];
    for (const std::string& id : own_ids(link)) {
      by_own_id_[id].push_back(position);
    }
    if (second_halves_.contains(link.to)) {
      first_halves_.emplace(link.to, position);
    }
    const auto from = nodes_.find(link.from);
    const auto to = nodes_.find(data.links[halves(position).back()].to);
    if (from && to) {
      arcs_[{*from, *to}].push_back(position);
      if (!link.directed) {
        arcs_[{*to, *from}].push_back(position);
      }
    }
  }
  find_duplex_pairs();
}

/// Of parallel pairs, the second one way goes with the second the other way.
void LinkNames::find_duplex_pairs() {
  const auto of_pairs = [&](std::vector<std::size_t> links) {
    std::erase_if(links, [&](std::size_t link) { return !is_of_duplex_pair(data_->links[link]); });
    return links;
  };
  for (const auto& [ends, links] : arcs_) {
    const std::vector<std::size_t> ahead = of_pairs(links);
    const auto other = ahead.empty() ? arcs_.end() : arcs_.find({ends.second, ends.first});
    if (other != arcs_.end()) {
      const std::vector<std::size_t> back = of_pairs(other->second);
      for (std::size_t pair = 0; pair < std::min(ahead.size(), back.size()); ++pair) {
        ways_back_.emplace(ahead[pair], back[pair]);
      }
    }
  }
}

std::optional<std::size_t> LinkNames::way_back(std::size_t link) const {
  const auto back = ways_back_.find(link);
  return back == ways_back_.end() ? std::nullopt : std::optional(back->second);
}

std::vector<std::size_t> LinkNames::without_ways_back(const std::vector<std::size_t>& links) const {
  std::vector<std::size_t> kept;
  std::set<std::size_t> backs;
  for (const std::size_t link : links) {
    if (!backs.contains(link)) {
      kept.push_back(link);
      backs.insert(way_back(link).value_or(link));
    }
  }
  return kept;
}

std::vector<std::size_t> LinkNames::halves(std::size_t link) const {
  const auto second = second_halves_.find(data_->links[link].to);
  return second == second_halves_.end() ? std::vector{link} : std::vector{link, second->second};
}

std::size_t LinkNames::first_half(std::size_t link) const {
  const auto first = first_halves_.find(data_->links[link].from);
  return first == first_halves_.end() ? link : first->second;
}

std::vector<std::size_t> LinkNames::beside(std::size_t link) const {
  const Link& first = data_->links[link];
  return between(first.from, data_->links[halves(link).back()].to, first.directed).links;
}

std::string LinkNames::name(std::size_t link) const {
  return name(link, data_->links[link].directed);
}

std::string LinkNames::name_of_pair(std::size_t link) const {
  return name(link, false);
}

std::string LinkNames::name(std::size_t link, bool one_way) const {
  const std::string& from = data_->links[link].from;
  const std::string& to = data_->links[halves(link).back()].to;
  const std::string ends = from + (one_way ? '>' : '-') + to;
  const std::vector<std::size_t> all = without_ways_back(between(from, to, one_way).links);
  return all.size() < 2
             ? ends
             : fmt::format("{}#{}", ends, std::ranges::find(all, link) - all.begin() + 1);
}

LinkNames::Found LinkNames::between(const std::string& from, const std::string& to,
                                    bool one_way) const {
  const auto start = nodes_.find(from);
  const auto end = nodes_.find(to);
  if (!start || !end) {
    return {{}, nodes_.why_not(start ? to : from)};
  }
  Found found;
  if (const auto ahead = arcs_.find({*start, *end}); ahead != arcs_.end()) {
    found.links = ahead->second;
  }
  if (const auto back = arcs_.find({*end, *start}); !one_way && back != arcs_.end()) {
    std::ranges::copy_if(back->second, std::back_inserter(found.links),
                         [&](std::size_t link) { return data_->links[link].directed; });
  }
  if (found.links.empty()) {
    found.why_not = one_way
                        ? fmt::format("no link leads from {} to {}", in_quotes(from), in_quotes(to))
                        : fmt::format("no link joins {} and {}", in_quotes(from), in_quotes(to));
  }
  return found;
}

std::vector<std::size_t> LinkNames::with_own_id(std::string_view id) const {
  const auto found = by_own_id_.find(id);
  return found == by_own_id_.end() ? std::vector<std::size_t>() : found->second;
}

LinkNames::Found LinkNames::find(std::string_view name) const {
  Found found = find_by_number(name);
  if (found.links.empty()) {
    found.links = with_own_id(name);
  }
  if (found.links.empty() && !found.names_a_node) {
    found.why_not += by_own_id_.empty()
                         ? ", or by its own id if the network was read with --keep-ids"
                         : ", or by its own id, such as " + in_quotes(by_own_id_.begin()->first);
  }
  return found;
}

LinkNames::Found LinkNames::find_by_number(std::string_view name) const {
  Found found = find_by_ends(name);
  const std::size_t mark = name.rfind('#');
  if (!found.links.empty() || mark == std::string_view::npos) {
    return found;
  }
  const double number = parse_number(name.substr(mark + 1)).value_or(0);
  const std::vector<std::size_t> named = find_by_ends(trim(name.substr(0, mark))).links;
  const std::vector<std::size_t> all = without_ways_back(named);
  if (number >= 1 && number <= static_cast<double>(all.size())) {
    const std::size_t link = all[static_cast<std::size_t>(number) - 1];
    const auto back = way_back(link);
    return {back && all.size() < named.size() ? std::vector{link, *back} : std::vector{link}};
  }
  if (!all.empty()) {
    found.why_not =
        fmt::format("{} has only {}", in_quotes(name.substr(0, mark)), counted(all.size(), "link"));
  }
  return found;
}

LinkNames::Found LinkNames::find_by_ends(std::string_view name) const {
  constexpr std::size_t kLongestName = 1000;
  constexpr auto kMarks = std::to_array<std::pair<std::string_view, bool>>({{"-", false},
                                                                            {">", true},
                                                                            {"\u2013", false},
                                                                            {"\u2014", false},
                                                                            {"--", false},
                                                                            {"<->", false},
                                                                            {"->", true},
                                                                            {"\u2192", true},
                                                                            {"\u2194", false},
                                                                            {"_", false},
                                                                            {"/", false}});
  Found best;
  std::array<std::string, 2> likeliest;
  int most_known = 0;
  // Ids may hold these marks too, so each is tried as the one between the ends.
  for (const auto& [mark, one_way] : kMarks) {
    for (std::size_t at = name.find(mark); at < kLongestName; at = name.find(mark, at + 1)) {
      const std::string from(trim(name.substr(0, at)));
      const std::string to(trim(name.substr(at + mark.size())));
      const int known = (nodes_.find(from) ? 1 : 0) + (nodes_.find(to) ? 1 : 0);
      if (known == 1 && most_known == 0) {
        likeliest = {from, to};
      }
      most_known = std::max(most_known, known);
      if (known < 2) {
        continue;
      }
      Found found = between(from, to, one_way);
      if (best.links.empty()) {
        best = std::move(found);
      } else if (!found.links.empty() && found.links != best.links) {
        return {{}, in_quotes(name) + " may be either of two links; write A<->B to part its ends"};
      }
    }
  }
  if (most_known == 0) {
    best.names_a_node = false;
    best.why_not =
        fmt::format("{} is no link; one is written as A-B, with the ids or labels of its ends",
                    in_quotes(name));
  }
  return most_known == 1 ? between(likeliest[0], likeliest[1]) : best;
}

std::vector<std::size_t> LinkNames::between_ends(const Record& row) const {
  if (row.text(Key::from).empty() || row.text(Key::to).empty()) {
    row.fail("the link lacks one of its two ends");
  }
  Found found =
      between(row.text(Key::from), row.text(Key::to), row.flag(Key::directed).value_or(false));
  if (found.links.empty()) {
    row.fail(found.why_not);
  }
  return std::move(found.links);
}

}  // namespace jsrin

#include "io/network/link_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace jsrin {

std::string link_name(const Link& link) {
  return link.from + (link.directed ? '>' : '-') + link.to;
}

LinkNames::LinkNames(const InstanceData& data) : nodes_(data.nodes) {
  for (std::size_t position = 0; position < data.links.size(); ++position) {
    const Link& link = data.links[position];
    const auto from = nodes_.find(link.from);
    const auto to = nodes_.find(link.to);
    if (from && to) {
      arcs_.emplace(std::pair(*from, *to), position);
      if (!link.directed) {
        arcs_.emplace(std::pair(*to, *from), position);
      }
    }
  }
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
    found.links.push_back(ahead->second);
  }
  const auto back = arcs_.find({*end, *start});
  if (!one_way && back != arcs_.end() && (found.links.empty() || found.links[0] != back->second)) {
    found.links.push_back(back->second);
  }
  if (found.links.empty()) {
    found.why_not = one_way
                        ? fmt::format("no link leads from {} to {}", in_quotes(from), in_quotes(to))
                        : fmt::format("no link joins {} and {}", in_quotes(from), in_quotes(to));
  }
  return found;
}

LinkNames::Found LinkNames::find(std::string_view name) const {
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

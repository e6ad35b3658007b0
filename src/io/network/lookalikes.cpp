#include "io/network/lookalikes.hpp"

#include <fmt/format.h>

#include <string>
#include <vector>

#include "io/text.hpp"
#include "model/id_index.hpp"

namespace jsrin {

void warn_of_lookalikes(std::span<const std::string_view> ids, std::string_view subject,
                        Remarks& remarks) {
  struct Look {
    std::string id;
  };
  std::vector<Look> looks(ids.size());
  IdIndex<Look> index(looks);
  std::vector<std::string> pairs;
  for (std::size_t position = 0; position < ids.size(); ++position) {
    const std::string_view id = ids[position];
    std::string& look = looks[position].id;
    look = lower_case(narrowed(id));
    look.erase(look.find_last_not_of(". ") + 1);
    if (const auto first = index.insert(position)) {
      pairs.push_back(fmt::format("{} and {}{}", in_quotes(ids[*first]), in_quotes(id),
                                  composed(ids[*first]) == composed(id)
                                      ? " (which differ only in how an accent is encoded)"
                                      : ""));
    }
  }
  if (!pairs.empty()) {
    remarks.warnings.push_back(
        fmt::format("{} look alike, but are kept apart: {}", subject, a_few_of(pairs)));
  }
}

}  // namespace jsrin

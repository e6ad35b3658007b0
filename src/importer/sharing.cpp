#include "importer/sharing.hpp"

#include "io/files.hpp"
#include "io/text.hpp"
#include "jsrin/error.hpp"

namespace jsrin {

Sharing parse_sharing(const std::string& text) {
  const std::string word = lower_case(text);
  if (word != "global" && word != "local") {
    throw InputError("expected global or local, found " + in_quotes(text));
  }
  return word == "local" ? Sharing::local : Sharing::global;
}

std::optional<Sharing> sharing_asked_by(const ImportOptions& options) {
  if (options.quotas && options.sharing == Sharing::global) {
    throw InputError(source_name(options.quotas->file) +
                     ": under global sharing a slice has one share of everything, so it can have "
                     "no quotas; give --sharing local, or leave out --quotas");
  }
  return options.quotas ? Sharing::local : options.sharing;
}

}  // namespace jsrin

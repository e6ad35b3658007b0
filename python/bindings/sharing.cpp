#include "importer/sharing.hpp"

#include "bindings.hpp"
#include "jsrin/error.hpp"

namespace jsrin::python {

void bind_sharing(nb::module_& module) {
  module.def(
      "set_sharing",
      [](ImportOptions& options, const std::optional<std::string>& sharing,
         const std::optional<Input>& quotas, bool duplex) {
        try {
          options.sharing = sharing ? std::optional(parse_sharing(*sharing)) : std::nullopt;
        } catch (const InputError& error) {
          throw InputError(std::string("sharing: ") + error.what());
        }
        options.quotas = quotas;
        options.duplex = duplex;
      },
      nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg());
}

}  // namespace jsrin::python

#include "io/network/reading.hpp"

#include "io/network/numbers.hpp"

namespace jsrin {

void Reading::note_real_names(const InstanceData& data) {
  const auto note = [&](const std::string& name) {
    if (is_missing_name(name)) {
      real_names.insert(name);
    }
  };
  for (const Node& node : data.nodes) {
    note(node.id);
    note(node.label);
  }
  for (const Slice& slice : data.slices) {
    note(slice.id);
  }
}

}  // namespace jsrin

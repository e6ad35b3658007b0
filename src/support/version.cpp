#include "support/version.hpp"

namespace jsrin {

const char* release_version() {
  return JSRIN_VERSION;
}

}  // namespace jsrin

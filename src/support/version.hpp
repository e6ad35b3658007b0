#pragma once

namespace jsrin {

/// This release of jsrin, such as "1.2.3".
const char* release_version();

}  // namespace jsrin

#pragma once

// Inlines all that a hot search calls. A sanitizer's checks would make that a function of
// megabytes, which takes minutes to compile.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define JSRIN_FLATTEN
#else
#define JSRIN_FLATTEN [[gnu::flatten]]
#endif

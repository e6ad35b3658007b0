#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

// A stream is an output that is written to and never replaced: a descriptor, a pipe or a device.
// Failures leave their cause in errno.
namespace jsrin {

/// The name itself, and then what each symbolic link on the way points to.
std::vector<std::filesystem::path> chain_of_links(const std::filesystem::path& file);

bool is_stream(const std::filesystem::path& file);

/// Which of this process's descriptors the name stands for, as "-", /dev/stdout and /dev/fd/3 do.
std::optional<int> own_descriptor(const std::filesystem::path& file);

/// A new descriptor that writes after what the stream holds, or -1.
int open_stream(const std::filesystem::path& file);

/// Without opening it, since closing a pipe would end its reader.
bool is_writable_stream(const std::filesystem::path& file);

/// Both wait for a descriptor that is non-blocking. read_some() returns what read() does.
bool write_all(int descriptor, std::string_view bytes);
/// Whether a write failed because a pipe was closed or a terminal hung up.
bool means_reader_left(int descriptor, int error);
ssize_t read_some(int descriptor, std::span<char> block);

}  // namespace jsrin

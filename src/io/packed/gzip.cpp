#include "io/packed/gzip.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <array>
#include <functional>
#include <memory>
#include <new>

#include "io/packed/unpacked_size.hpp"

namespace jsrin {
namespace {

constexpr std::string_view kGzipMark = "\x1F\x8B";

void inflate_members(std::string& packed, std::string_view source,
                     const std::function<void(std::string_view)>& take) {
  constexpr int kGzipOnly = 16 + MAX_WBITS;
  z_stream stream{.next_in = reinterpret_cast<Bytef*>(packed.data()),
                  .avail_in = static_cast<uInt>(packed.size())};
  if (inflateInit2(&stream, kGzipOnly) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, inflateEnd);
  std::array<char, 65536> block{};
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError(fmt::format("{}: the gzip file is {}", source,
                                   status == Z_BUF_ERROR ? "cut short" : "damaged"));
    }
    take({block.data(), block.size() - stream.avail_out});
    if (status == Z_STREAM_END) {
      // Files joined with cat are one file, and tapes pad theirs with zeros.
      if (packed.find_first_not_of('\0', packed.size() - stream.avail_in) == std::string::npos) {
        return;
      }
      inflateReset(&stream);
    }
  }
}

}  // namespace

std::string without_gzip(std::string bytes, std::string_view source) {
  if (!bytes.starts_with(kGzipMark)) {
    return bytes;
  }
  // Counting first takes no memory from a file that is refused, and no more than it needs
  // otherwise.
  std::size_t size = 0;
  inflate_members(bytes, source, [&](std::string_view block) {
    size += block.size();
    require_unpacked_size(source, bytes.size(), size);
  });
  std::string unpacked;
  unpacked.reserve(size);
  inflate_members(bytes, source, [&](std::string_view block) { unpacked += block; });
  return unpacked;
}

}  // namespace jsrin

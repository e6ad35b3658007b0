#include "io/packed/zip.hpp"

#include <minizip/unzip.h>

#include <algorithm>
#include <array>
#include <utility>

#include "io/packed/unpacked_size.hpp"
#include "io/text.hpp"

namespace jsrin {
namespace {

/// Some forks of minizip open what is left of an archive that was cut short.
bool has_end_record(std::string_view bytes) {
  constexpr std::size_t kRecord = 22;
  constexpr std::size_t kLongestComment = 65535;
  bytes.remove_prefix(bytes.size() - std::min(bytes.size(), kRecord + kLongestComment));
  const std::size_t start = bytes.find("PK\x05\x06");
  return start != std::string_view::npos && start + kRecord <= bytes.size();
}

std::string current_name(unzFile archive) {
  std::array<char, 256> name{};
  unzGetCurrentFileInfo64(archive, nullptr, name.data(), name.size() - 1, nullptr, 0, nullptr, 0);
  return name.data();
}

/// In any letter case. minizip's forks do not agree on the arguments of unzLocateFile.
bool go_to_member(unzFile archive, std::string_view name) {
  const std::string wanted = lower_case(name);
  int status = unzGoToFirstFile(archive);
  while (status == UNZ_OK && lower_case(current_name(archive)) != wanted) {
    status = unzGoToNextFile(archive);
  }
  return status == UNZ_OK;
}

}  // namespace

/// The bytes as minizip wants to see a file. Each function's first argument is the Stream.
/// Its forks, which systems ship under the one name, differ in their types of integers.
struct ZipArchive::Stream {
  using Offset = decltype(unz_file_info64::uncompressed_size);

  std::string bytes;
  std::size_t position = 0;

  template <class Size>
  static Size read(void* opaque, void* /*file*/, void* buffer, Size size) {
    auto& self = *static_cast<Stream*>(opaque);
    const std::size_t copied = self.bytes.copy(static_cast<char*>(buffer), size, self.position);
    self.position += copied;
    return static_cast<Size>(copied);
  }

  static long seek(void* opaque, void* /*file*/, Offset offset, int origin) {
    auto& self = *static_cast<Stream*>(opaque);
    const std::size_t start = origin == ZLIB_FILEFUNC_SEEK_END   ? self.bytes.size()
                              : origin == ZLIB_FILEFUNC_SEEK_CUR ? self.position
                                                                 : 0;
    if (offset > self.bytes.size() - start) {
      return -1;
    }
    self.position = start + offset;
    return 0;
  }

  unzFile open() {
    const auto succeed = [](void* /*opaque*/, void* /*file*/) { return 0; };
    zlib_filefunc64_def functions{
        .zopen64_file = [](void* opaque, const void* /*name*/, int /*mode*/) { return opaque; },
        .zread_file = read,
        .ztell64_file = [](void* opaque, void* /*file*/) -> Offset {
          return static_cast<Stream*>(opaque)->position;
        },
        .zseek64_file = seek,
        .zclose_file = succeed,
        .zerror_file = succeed,
        .opaque = this};
    return unzOpen2_64("", &functions);
  }
};

ZipArchive::ZipArchive(std::string bytes, std::string source)
    : source_(std::move(source)),
      stream_(std::make_unique<Stream>(Stream{std::move(bytes)})),
      archive_(stream_->open(), unzClose) {
  if (!archive_ || !has_end_record(stream_->bytes)) {
    fail();
  }
}

ZipArchive::~ZipArchive() = default;

void ZipArchive::fail() const {
  throw InputError(source_ + ": the workbook or zip archive is damaged, encrypted or cut short; " +
                   "save it again, or save the sheet as CSV");
}

std::size_t ZipArchive::size() const {
  return stream_->bytes.size();
}

std::vector<std::string> ZipArchive::first_names(std::size_t count) {
  std::vector<std::string> names;
  for (int status = unzGoToFirstFile(archive_.get()); status == UNZ_OK && names.size() < count;
       status = unzGoToNextFile(archive_.get())) {
    names.push_back(current_name(archive_.get()));
  }
  return names;
}

std::optional<std::string> ZipArchive::read(const std::string& name) {
  if (!go_to_member(archive_.get(), name)) {
    return std::nullopt;
  }
  unz_file_info64 member{};
  if (unzGetCurrentFileInfo64(archive_.get(), &member, nullptr, 0, nullptr, 0, nullptr, 0) !=
      UNZ_OK) {
    fail();
  }
  // minizip gives no more than the stated size, so that size can be trusted as a limit.
  unpacked_ += std::min<std::size_t>(member.uncompressed_size, limits::kFileBytes + 1);
  require_unpacked_size(source_, size(), unpacked_);
  if (unzOpenCurrentFile(archive_.get()) != UNZ_OK) {
    fail();
  }
  std::string bytes;
  bytes.reserve(member.uncompressed_size);
  std::array<char, 65536> block{};
  for (int got = 1; got > 0;) {
    got = unzReadCurrentFile(archive_.get(), block.data(), block.size());
    bytes.append(block.data(), static_cast<std::size_t>(std::max(got, 0)));
  }
  if (unzCloseCurrentFile(archive_.get()) != UNZ_OK || bytes.size() != member.uncompressed_size) {
    fail();
  }
  return bytes;
}

}  // namespace jsrin

#include "experiment/packed_sweep.hpp"

#include <charconv>

#include "io/json_fields.hpp"
#include "io/json_writer.hpp"

// Files and the folder's name travel as hexadecimal, since their bytes need not be UTF-8.
namespace jsrin::experiment {
namespace {

constexpr std::string_view kPackedFormat = "jsrin-packed-sweep/1";

std::string to_hex(std::string_view bytes) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string hex;
  hex.reserve(2 * bytes.size());
  for (const char byte : bytes) {
    hex += kDigits[static_cast<unsigned char>(byte) / 16];
    hex += kDigits[static_cast<unsigned char>(byte) % 16];
  }
  return hex;
}

std::string from_hex(const JsonFields& fields, const Json& value) {
  std::string bytes;
  for (std::size_t offset = 0; offset < value.text.size(); offset += 2) {
    const std::string_view digits = std::string_view(value.text).substr(offset, 2);
    unsigned char byte = 0;
    if (std::from_chars(digits.begin(), digits.end(), byte, 16).ptr - digits.begin() != 2) {
      fields.fail(value, value.key, "expected hexadecimal digits");
    }
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

}  // namespace

std::string pack_sweep(const Sweep::State& sweep) {
  JsonWriter json;
  json.open_object();
  json.key("format").string(kPackedFormat);
  json.key("spec").string(sweep.text);
  json.key("folder").string(to_hex(sweep.folder.string()));
  json.key("files").open_object();
  for (const auto& [name, bytes] : sweep.files) {
    json.key(name).string(to_hex(bytes));
  }
  json.close();
  json.close();
  return json.finish();
}

bool is_packed(const Json& top) {
  const Json* format = top.find("format");
  return format != nullptr && format->text == kPackedFormat;
}

void unpack_sweep(const Source& source, const Json& top, Sweep::State& sweep) {
  const JsonFields fields(source, top);
  sweep.text = fields.id("spec");
  sweep.folder = from_hex(fields, fields.required("folder"));
  for (const Json& file : fields.as_object(fields.required("files"))) {
    sweep.files[file.key] = from_hex(fields, file);
  }
}

}  // namespace jsrin::experiment

#include "tdesign/designs/io/formats/source.hpp"

#include <fstream>
#include <sstream>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/files/input_file.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/text/encoding.hpp"
#include "tdesign/designs/io/text/labels.hpp"

namespace tdesign {
namespace {

constexpr std::size_t head_bytes = 1 << 14;

}  // namespace

Source::Source(const std::filesystem::path& path) : name_(input_name(path)) {
  if (std::error_code error; path != "-" && std::filesystem::is_regular_file(path, error)) {
    path_ = path;
    head_ = read_bytes(path, head_bytes);
  } else {
    head_ = content_.emplace(read_bytes(path)).substr(0, head_bytes);
  }
}

Source::Source(std::string bytes, std::string name)
    : name_(std::move(name)), head_(bytes.substr(0, head_bytes)), content_(std::move(bytes)) {
  if (head_.empty()) throw InputError(name_ + " is empty");
}

std::string Source::extension() const {
  return lower_case(std::filesystem::path(name_).extension().string());
}

const std::filesystem::path& Source::regular_file(std::string_view format) const {
  if (is_regular_file()) return path_;
  throw InputError(name_ + " is " + std::string(format) +
                   " data, which can only be read from a regular file");
}

const std::string& Source::bytes() {
  return content_ ? *content_ : content_.emplace(read_bytes(path_));
}

std::unique_ptr<std::istream> Source::stream() {
  if (is_regular_file()) return std::make_unique<std::ifstream>(path_, std::ios::binary);
  return std::make_unique<std::istringstream>(bytes());
}

const std::string& Source::text() {
  if (head_.starts_with("\x1f\x8b"))
    throw InputError(name_ + " is a compressed archive; unpack it");
  bytes();
  if (!decoded_) {
    content_ = decode_text(std::move(content_.value()), name_, format_titles());
    blank_markdown(content_.value(), name_);
  }
  decoded_ = true;
  return content_.value();
}

void Source::release() { content_.emplace(); }

}  // namespace tdesign

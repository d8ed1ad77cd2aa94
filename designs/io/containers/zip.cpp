#include "tdesign/designs/io/containers/zip.hpp"

#include <algorithm>

#include "tdesign/designs/errors.hpp"

namespace tdesign {
namespace {

struct ZipError : zip_error_t {
  ZipError() { zip_error_init(this); }
  ~ZipError() { zip_error_fini(this); }
  ZipError(const ZipError&) = delete;
  ZipError& operator=(const ZipError&) = delete;
};

/// The archive and `source` each hold a reference.
ZipArchive open_archive(const ZipSource& source, int flags, ZipError& error) {
  if (!source) throw std::bad_alloc();
  ZipArchive archive(zip_open_from_source(source.get(), flags, &error), zip_discard);
  if (archive) zip_source_keep(source.get());
  return archive;
}

}  // namespace

void ZipReader::fail(const std::string& cause) const {
  throw InputError(file_ + " is a truncated, damaged or encrypted archive (" + cause + ")");
}

ZipReader::ZipReader(std::string_view bytes, std::string file) : file_(std::move(file)) {
  ZipError error;
  source_.reset(zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error));
  archive_ = open_archive(source_, ZIP_RDONLY, error);
  zip_t* const archive = archive_.get();
  if (archive == nullptr) fail(zip_error_strerror(&error));
  for (zip_int64_t k = 0; k < zip_get_num_entries(archive, 0); ++k) {
    zip_stat_t facts{};
    if (zip_stat_index(archive, k, 0, &facts) != 0) fail(zip_strerror(archive));
    members_.push_back({facts.name, facts.size});
  }
}

std::string ZipReader::unpack(std::size_t index, std::size_t limit) const {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> member(
      zip_fopen_index(archive_.get(), index, 0), zip_fclose);
  if (!member) fail(zip_strerror(archive_.get()));
  const std::size_t size = std::min(limit, members_[index].size);
  // The checksum is tested by a read beyond the end.
  const bool whole = size == members_[index].size;
  std::string bytes(size + (whole ? 1 : 0), '\0');
  std::size_t done = 0;
  for (zip_int64_t got = 1; got > 0 && done < bytes.size(); done += got) {
    got = zip_fread(member.get(), &bytes[done], bytes.size() - done);
    if (got < 0) fail(zip_file_strerror(member.get()));
  }
  if (done != size) fail("a member does not have its stated size");
  bytes.resize(size);
  return bytes;
}

std::string zip_archive(const std::vector<std::pair<std::string, std::string>>& members) {
  const auto require = [](bool done) {
    if (!done) throw MemoryError("the archive could not be built in memory");
  };
  ZipError error;
  const ZipSource image(zip_source_buffer_create(nullptr, 0, 0, &error), zip_source_free);
  ZipArchive archive = open_archive(image, ZIP_TRUNCATE, error);
  require(archive != nullptr);
  for (const auto& [name, content] : members) {
    const ZipSource source(zip_source_buffer(archive.get(), content.data(), content.size(), 0),
                           zip_source_free);
    const zip_int64_t index = zip_file_add(archive.get(), name.c_str(), source.get(), 0);
    require(index >= 0);
    zip_source_keep(source.get());
    constexpr zip_uint16_t first_day_of_1980 = 33;
    require(zip_set_file_compression(archive.get(), index, ZIP_CM_STORE, 0) == 0 &&
            zip_file_set_dostime(archive.get(), index, 0, first_day_of_1980, 0) == 0);
  }
  zip_t* const closing = archive.release();
  if (zip_close(closing) != 0) archive.reset(closing);
  zip_stat_t facts{};
  require(!archive && zip_source_stat(image.get(), &facts) == 0 &&
          zip_source_open(image.get()) == 0);
  std::string bytes(facts.size, '\0');
  require(zip_source_read(image.get(), bytes.data(), bytes.size()) ==
          static_cast<zip_int64_t>(bytes.size()));
  return bytes;
}

}  // namespace tdesign

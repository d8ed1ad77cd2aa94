// Zip archives in memory, by libzip.
#pragma once

#include <zip.h>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace tdesign {

using ZipArchive = std::unique_ptr<zip_t, void (*)(zip_t*)>;
using ZipSource = std::unique_ptr<zip_source_t, void (*)(zip_source_t*)>;

/// Every failure throws InputError.
class ZipReader {
 public:
  struct Member {
    std::string name;
    std::size_t size = 0;  ///< Unpacked, as the archive claims.
  };

  /// `bytes` outlive this object.
  ZipReader(std::string_view bytes, std::string file);

  const std::vector<Member>& members() const { return members_; }

  /// Up to `limit` bytes. A whole member is tested against its checksum.
  std::string unpack(std::size_t index, std::size_t limit) const;

 private:
  [[noreturn]] void fail(const std::string& cause) const;

  std::string file_;
  ZipSource source_{nullptr, zip_source_free};
  ZipArchive archive_{nullptr, zip_discard};
  std::vector<Member> members_;
};

/// An archive of these names and contents, not compressed. The same input gives the same bytes.
std::string zip_archive(const std::vector<std::pair<std::string, std::string>>& members);

}  // namespace tdesign
